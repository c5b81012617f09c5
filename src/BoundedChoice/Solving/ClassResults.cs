using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>Finished results for the representatives of classes of subjects. Nothing that timed out is kept.</summary>
internal sealed class ClassResults
{
    private const int Megabyte = 1 << 20;

    public ResultCache<Profile, ClassScores> Scores { get; } = new(64 * Megabyte);

    public ResultCache<ListingRequest, KnownListing> Listings { get; } = new(48 * Megabyte);

    public ResultCache<Problem, IReadOnlyList<Fact>> Facts { get; } = new(16 * Megabyte);
}

/// <summary>The scores of one class under the models asked so far.</summary>
internal sealed class ClassScores
{
    // Replaced whole, never changed, so threads can share it; a lost update only costs a second solve.
    public (ChoiceModel Model, Score Score)[] Known { get; set; } = [];
}

/// <summary>A finished enumeration, with its primitives if they were listed and fit in the cache.</summary>
internal sealed record KnownListing(Listing Listing, List<Primitive>? Primitives);

/// <summary>What an enumeration was asked.</summary>
internal readonly record struct ListingRequest(Problem Problem, Selection Selection, long Limit);
