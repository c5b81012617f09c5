using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>What a model says of itself, so that tables, prose and figures need to know no model.</summary>
/// <param name="Title">Its name in words, to stand inside a sentence.</param>
/// <param name="Source">The work to cite, if there is one.</param>
internal sealed record ModelDescription(string Title, string? Source = null)
{
    /// <summary>The parts of its primitives.</summary>
    public PrimitiveField[] Fields { get; init; } = [];

    /// <summary>What can be revealed about its primitives.</summary>
    public FactKind[] Facts { get; init; } = [];

    /// <summary>Those kinds that say nothing of a particular menu. A subject's diagrams show them.</summary>
    public FactKind[] Relations => Array.FindAll(Facts, kind => new Fact(kind, 0).Shape != FactShape.MenuItem);

    /// <summary>The kinds of answer that its primitives give.</summary>
    public AnswerKinds Answers { get; init; }

    /// <summary>Whether any answer to a menu of one item is allowed.</summary>
    public bool ExcusesOneItem { get; init; }

    /// <summary>False where the score is an index of another kind, which cannot be set beside the others.</summary>
    public bool CountsMistakes { get; init; } = true;
}
