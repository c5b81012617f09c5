using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>The scores of one class under the models asked so far.</summary>
internal sealed class ClassScores
{
    // Replaced whole, never changed, so threads can share it; a lost update only costs a second solve.
    public (ChoiceModel Model, Score Score)[] Known { get; set; } = [];
}

/// <summary>A finished inquiry, with the primitives that it passed on.</summary>
internal sealed record KnownAnswers(ModelResult Result, List<Primitive> Primitives);

internal sealed record InquiryKey(Problem Problem, Inquiry Inquiry, bool PassesOn);
