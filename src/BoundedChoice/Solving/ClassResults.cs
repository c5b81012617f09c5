using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>Finished results for the representatives of classes of subjects. Nothing that timed out is kept.</summary>
internal sealed class ClassResults
{
    private const int Megabyte = 1 << 20;

    public ResultCache<Profile, ClassScores> Scores { get; } = new(64 * Megabyte);

    public ResultCache<InquiryKey, KnownAnswers> Answers { get; } = new(64 * Megabyte);
}

/// <summary>The scores of one class under the models asked so far.</summary>
internal sealed class ClassScores
{
    // Replaced whole, never changed, so threads can share it; a lost update only costs a second solve.
    public (ChoiceModel Model, Score Score)[] Known { get; set; } = [];
}

/// <summary>A finished inquiry, with the primitives that it passed on.</summary>
internal sealed record KnownAnswers(ModelResult Result, List<Primitive> Primitives);

internal readonly record struct InquiryKey(Problem Problem, Inquiry Inquiry, bool PassesOn);
