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
        var pairs = Enumerable
            .Range(0, domain.Items)
            .SelectMany(x => ItemSet.All(domain.Items).Without(x).ToArray(), (x, y) => (x, y));
        return Enum.GetValues<FactKind>()
            .SelectMany(
                kind =>
                    kind >= FactKind.Attends
                        ? primitive is AttentionPrimitive
                            ? domain.AllCells()
                            : []
                        : RelationOf(kind, primitive) is null
                            ? []
                            : pairs,
                (kind, pair) => new Fact(kind, pair.Item1, pair.Item2)
            );
    }

    public bool HoldsIn(Primitive primitive) =>
        IsAboutMenu
            ? ((AttentionPrimitive)primitive).Considered[First].Contains(Second) == (Kind == FactKind.Attends)
            : RelationOf(Kind, primitive)!.Beats(First, Second);

    public Fact Relabel(Relabelling map) =>
        new(Kind, IsAboutMenu ? map.Menus[First] : map.Items[First], map.Items[Second]);

    private static Relation? RelationOf(FactKind kind, Primitive primitive) =>
        kind switch
        {
            FactKind.Prefers => primitive.Preference,
            FactKind.Rationale1 => primitive.Rationale1,
            _ => primitive.Rationale2,
        };
}
