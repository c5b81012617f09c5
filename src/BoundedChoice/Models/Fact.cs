namespace BoundedChoice.Models;

/// <summary>What a fact about a primitive says.</summary>
public enum FactKind
{
    /// <summary>The first item is strictly preferred to the second.</summary>
    Prefers,

    /// <summary>The first item beats the second under the first rationale.</summary>
    Rationale1,

    /// <summary>The first item beats the second under the second rationale.</summary>
    Rationale2,

    /// <summary>The item is considered in the menu.</summary>
    Attends,

    /// <summary>The item is not considered in the menu.</summary>
    Ignores,

    /// <summary>The two items tie.</summary>
    Indifferent,

    /// <summary>Neither item is as good as the other.</summary>
    Incomparable,

    /// <summary>The item is better than choosing nothing.</summary>
    Acceptable,

    /// <summary>Choosing nothing is better than the item.</summary>
    Unacceptable,

    /// <summary>Menus of this size are not deferred.</summary>
    Decides,

    /// <summary>Menus of this size are deferred.</summary>
    Overloaded,
}

/// <summary>What the two numbers of a fact stand for.</summary>
internal enum FactShape
{
    /// <summary>An item, and one that it beats.</summary>
    Pair,

    /// <summary>Two items, the lower number first.</summary>
    UnorderedPair,

    /// <summary>The position of a menu, and an item.</summary>
    MenuItem,

    /// <summary>An item, and nothing.</summary>
    Item,

    /// <summary>The size of a menu, and nothing.</summary>
    Size,
}

/// <summary>A statement about a primitive.</summary>
internal readonly record struct Fact(FactKind Kind, int First, int Second = 0)
{
    public FactShape Shape =>
        Kind switch
        {
            FactKind.Attends or FactKind.Ignores => FactShape.MenuItem,
            FactKind.Indifferent or FactKind.Incomparable => FactShape.UnorderedPair,
            FactKind.Acceptable or FactKind.Unacceptable => FactShape.Item,
            FactKind.Decides or FactKind.Overloaded => FactShape.Size,
            _ => FactShape.Pair,
        };

    public bool HasSecond => Shape is not (FactShape.Item or FactShape.Size);

    /// <summary>Every fact of these kinds that could be true on a domain.</summary>
    public static IEnumerable<Fact> Candidates(IEnumerable<FactKind> kinds, Domain domain) =>
        kinds.SelectMany(kind => Candidates(kind, domain));

    public static int Compare(Fact left, Fact right) =>
        ((int)left.Kind, left.First, left.Second).CompareTo(((int)right.Kind, right.First, right.Second));

    public bool HoldsIn(Primitive primitive) =>
        Kind switch
        {
            FactKind.Prefers => primitive.Preference!.Beats(First, Second),
            FactKind.Rationale1 => primitive.Rationale1!.Beats(First, Second),
            FactKind.Rationale2 => primitive.Rationale2!.Beats(First, Second),
            FactKind.Attends => ((AttentionPrimitive)primitive).Considered[First].Contains(Second),
            FactKind.Ignores => !((AttentionPrimitive)primitive).Considered[First].Contains(Second),
            FactKind.Indifferent => primitive.Indifference!.Beats(First, Second),
            FactKind.Incomparable => !IsCompared(primitive),
            FactKind.Acceptable => primitive.Acceptable!.Value.Contains(First),
            FactKind.Unacceptable => !primitive.Acceptable!.Value.Contains(First),
            FactKind.Decides => First <= primitive.Threshold,
            _ => First > primitive.Threshold,
        };

    /// <summary>Removes the facts that a primitive lacks. This is called for millions of primitives.</summary>
    public static void KeepHolding(List<Fact> facts, Primitive primitive)
    {
        for (var place = facts.Count - 1; place >= 0; place--)
        {
            if (!facts[place].HoldsIn(primitive))
                facts.RemoveAt(place);
        }
    }

    public Fact Relabel(Relabelling map) =>
        Shape switch
        {
            FactShape.Pair => new(Kind, map.Items[First], map.Items[Second]),
            FactShape.UnorderedPair => new(
                Kind,
                Math.Min(map.Items[First], map.Items[Second]),
                Math.Max(map.Items[First], map.Items[Second])
            ),
            FactShape.MenuItem => new(Kind, map.Menus[First], map.Items[Second]),
            FactShape.Item => new(Kind, map.Items[First]),
            _ => this,
        };

    /// <summary>What comes first, given how to name an item and a menu's position.</summary>
    public string NameFirst(Func<int, string> item, Func<int, string> menu) =>
        Shape switch
        {
            FactShape.MenuItem => menu(First),
            FactShape.Size => $"{First}",
            _ => item(First),
        };

    private static IEnumerable<Fact> Candidates(FactKind kind, Domain domain)
    {
        var items = Enumerable.Range(0, domain.Items);
        var pairs = items.SelectMany(_ => items, (x, y) => new Fact(kind, x, y));
        return new Fact(kind, 0).Shape switch
        {
            FactShape.Pair => pairs.Where(fact => fact.First != fact.Second),
            FactShape.UnorderedPair => pairs.Where(fact => fact.First < fact.Second),
            FactShape.MenuItem => domain.AllCells().Select(cell => new Fact(kind, cell.Menu, cell.Item)),
            FactShape.Item => items.Select(item => new Fact(kind, item)),
            _ => items.Select(item => new Fact(kind, item + 1)),
        };
    }

    private bool IsCompared(Primitive primitive) =>
        primitive.Preference!.Beats(First, Second)
        || primitive.Preference.Beats(Second, First)
        || primitive.Indifference!.Beats(First, Second);
}
