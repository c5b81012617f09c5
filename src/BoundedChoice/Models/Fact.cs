using BoundedChoice.Data;

namespace BoundedChoice.Models;

internal enum FactKind
{
    Prefers,
    Rationale1,
    Rationale2,
    Attends,
    Ignores,
}

/// <summary>
/// A statement about a primitive. <c>First</c> is an item that beats <c>Second</c> or, for attention, the position of a
/// menu.
/// </summary>
internal readonly record struct Fact(FactKind Kind, int First, int Second)
{
    public bool IsAboutMenu => Kind >= FactKind.Attends;

    /// <summary>Every fact that could be true of a primitive with the same parts as this one.</summary>
    public static IEnumerable<Fact> Candidates(Primitive primitive, Domain domain)
    {
        foreach (var kind in Enum.GetValues<FactKind>())
        {
            foreach (var (first, second) in Arguments(kind, primitive, domain))
                yield return new Fact(kind, first, second);
        }
    }

    public bool HoldsIn(Primitive primitive) =>
        IsAboutMenu
            ? ((AttentionPrimitive)primitive).Considered[First].Contains(Second) == (Kind == FactKind.Attends)
            : RelationOf(Kind, primitive)!.Beats(First, Second);

    public Fact Relabel(Relabelling map) =>
        new(Kind, IsAboutMenu ? map.Menus[First] : map.Items[First], map.Items[Second]);

    private static IEnumerable<(int First, int Second)> Arguments(FactKind kind, Primitive primitive, Domain domain)
    {
        if (kind >= FactKind.Attends)
            return primitive is AttentionPrimitive ? domain.AllCells() : [];
        if (RelationOf(kind, primitive) is null)
            return [];
        return Enumerable
            .Range(0, domain.Items)
            .SelectMany(x => ItemSet.All(domain.Items).Without(x).ToArray(), (x, y) => (x, y));
    }

    private static Relation? RelationOf(FactKind kind, Primitive primitive) =>
        kind switch
        {
            FactKind.Prefers => primitive.Preference,
            FactKind.Rationale1 => primitive.Rationale1,
            _ => primitive.Rationale2,
        };
}
