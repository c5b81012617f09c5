using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>A statement that holds in every compatible primitive. What its kind does not use is null.</summary>
/// <param name="Kind">What it says.</param>
/// <param name="Item">The item that it is about, or the first of two.</param>
/// <param name="Other">The second of two items.</param>
/// <param name="Menu">The menu in which the item is considered or ignored.</param>
/// <param name="Size">The size of the menus that are decided or deferred.</param>
public sealed record RevealedFact(
    FactKind Kind,
    int? Item = null,
    int? Other = null,
    ItemSet? Menu = null,
    int? Size = null
)
{
    /// <summary>The part that it is about, where a model's text names that.</summary>
    public string? Part { get; init; }

    internal static RevealedFact Of(Fact fact, Domain domain) => Unnamed(fact, domain) with { Part = fact.Type.Part };

    private static RevealedFact Unnamed(Fact fact, Domain domain) =>
        fact.Shape switch
        {
            FactShape.MenuItem => new(fact.Kind, fact.Second, Menu: domain.Menus[fact.First]),
            FactShape.Item => new(fact.Kind, fact.First),
            FactShape.Size => new(fact.Kind, Size: fact.First),
            _ => new(fact.Kind, fact.First, fact.Second),
        };
}

/// <summary>What a subject's choices reveal under one model.</summary>
public sealed class Revelation
{
    internal Revelation(SearchStatus status, IReadOnlyList<RevealedFact> facts)
    {
        Status = status;
        Facts = facts;
    }

    /// <summary>Unless it is complete, there are no facts, and that does not mean that nothing is revealed.</summary>
    public SearchStatus Status { get; }

    /// <summary>The facts, by kind.</summary>
    public IReadOnlyList<RevealedFact> Facts { get; }
}
