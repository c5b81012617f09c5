using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>Finished results for the representatives of classes of subjects. Nothing that timed out is kept.</summary>
internal sealed class ClassResults
{
    private const int Megabyte = 1 << 20;

    public ResultCache<Profile, ClassScores> Scores { get; } = new(64 * Megabyte);

    public ResultCache<
        (Problem, Selection, long Limit),
        (Listing Listing, List<Primitive>? Primitives)
    > Listings { get; } = new(48 * Megabyte);

    public ResultCache<Problem, IReadOnlyList<Fact>> Facts { get; } = new(16 * Megabyte);
}

/// <summary>The scores of one class under the models asked so far.</summary>
internal sealed class ClassScores
{
    // Replaced whole, never changed, so threads can share it; a lost update only costs a second solve.
    public (ChoiceModel Model, Score Score)[] Known { get; set; } = [];
}

/// <summary>How many primitives were found. Unless the status is complete, there may be more.</summary>
/// <param name="Status">How the enumeration ended.</param>
/// <param name="Count">The number found.</param>
public readonly record struct Listing(SearchStatus Status, long Count);
