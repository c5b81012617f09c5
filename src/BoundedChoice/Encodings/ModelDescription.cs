using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>What a model says of itself, so that tables, prose and figures need to know no model.</summary>
/// <param name="Title">Its name in words, to stand inside a sentence.</param>
/// <param name="Source">The work to cite, if there is one.</param>
internal sealed record ModelDescription(string Title, string? Source = null)
{
    /// <summary>The parts of its primitives.</summary>
    public Part[] Parts { get; init; } = [];

    /// <summary>What can be revealed about its primitives.</summary>
    public FactType[] Facts =>
        field ??= [.. Parts.SelectMany(part => part.Facts).Order(Comparer<FactType>.Create(FactType.Compare))];

    /// <summary>Those that say nothing of a particular menu. A subject's diagrams show them.</summary>
    public FactType[] Relations => Array.FindAll(Facts, type => type.Shape != FactShape.MenuItem);

    /// <summary>What it chooses, in one plain sentence.</summary>
    public string Summary { get; init; } = "";

    /// <summary>What the terms in its title mean, where the summary does not say.</summary>
    public string? Terms { get; init; }

    /// <summary>Its text, if it is written in the language of models.</summary>
    public string? Text { get; init; }

    /// <summary>What it and its near relatives are called together, if it has any.</summary>
    public string? Family { get; init; }

    /// <summary>The kinds of answer that its primitives give.</summary>
    public AnswerKinds Answers { get; init; }

    /// <summary>Whether any answer to a menu of one item is allowed.</summary>
    public bool ExcusesOneItem { get; init; }

    /// <summary>False where the score is an index of another kind, which cannot be set beside the others.</summary>
    public bool CountsMistakes { get; init; } = true;
}
