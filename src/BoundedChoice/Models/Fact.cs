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

    /// <summary>The first item beats the second under a relation that the model's text names.</summary>
    Related,

    /// <summary>The item is in a set that the text names, or such a filter keeps it in the menu.</summary>
    Member,

    /// <summary>It is not.</summary>
    NotMember,
}

/// <summary>A statement about a primitive.</summary>
internal readonly record struct Fact(FactType Type, int First, int Second = 0)
{
    public FactKind Kind => Type.Kind;
    public FactShape Shape => Type.Shape;
    public bool HasSecond => Shape is not (FactShape.Item or FactShape.Size);

    /// <summary>Every fact of these kinds that could be true on a domain.</summary>
    public static IEnumerable<Fact> Candidates(IEnumerable<FactType> types, Domain domain) =>
        types.SelectMany(type => Candidates(type, domain));

    public static int Compare(Fact left, Fact right) =>
        FactType.Compare(left.Type, right.Type) is not 0 and var order
            ? order
            : (left.First, left.Second).CompareTo((right.First, right.Second));

    public bool HoldsIn(Primitive primitive) => Type.Holds(primitive, First, Second);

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
            FactShape.Pair => new(Type, map.Items[First], map.Items[Second]),
            FactShape.UnorderedPair => new(
                Type,
                Math.Min(map.Items[First], map.Items[Second]),
                Math.Max(map.Items[First], map.Items[Second])
            ),
            FactShape.MenuItem => new(Type, map.Menus[First], map.Items[Second]),
            FactShape.Item => new(Type, map.Items[First]),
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

    private static IEnumerable<Fact> Candidates(FactType type, Domain domain)
    {
        var items = Enumerable.Range(0, domain.Items);
        var pairs = items.SelectMany(_ => items, (x, y) => new Fact(type, x, y));
        return type.Shape switch
        {
            FactShape.Pair => pairs.Where(fact => fact.First != fact.Second),
            FactShape.UnorderedPair => pairs.Where(fact => fact.First < fact.Second),
            FactShape.MenuItem => domain.AllCells().Select(cell => new Fact(type, cell.Menu, cell.Item)),
            FactShape.Item => items.Select(item => new Fact(type, item)),
            _ => items.Select(item => new Fact(type, item + 1)),
        };
    }
}
