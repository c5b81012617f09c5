namespace BoundedChoice.Models;

/// <summary>
/// One part of a model's primitives: a relation, a set, a filter or a number. A model declares its parts, and its
/// columns, its facts and their diagrams follow.
/// </summary>
/// <param name="Cell">Writes it for a table. The text is valid until the writer is used again.</param>
/// <param name="Describe">Says it in lines of prose.</param>
/// <param name="Facts">What can be revealed about it.</param>
internal sealed record Part(
    string Name,
    Part.Writer Cell,
    Func<Primitive, PrimitiveText, IEnumerable<string>> Describe,
    params FactType[] Facts
)
{
    /// <summary>It holds every part that has no column of its own name.</summary>
    public const string SharedColumn = "parts";

    public static readonly Part Class = new("class", (primitive, _) => primitive.Class, (_, _) => []);
    public static readonly Part Preference = new(
        "preference",
        Ranking,
        (primitive, text) =>
            primitive.Acceptable is { IsEmpty: true } ? [] : [$"preference, best first: {Ranking(primitive, text)}"],
        FactType.Prefers
    );
    public static readonly Part Rationale1 = OfRelation(
        "rationale1",
        "shortlists by",
        primitive => primitive.Rationale1!,
        FactType.Rationale1
    );
    public static readonly Part Rationale2 = OfRelation(
        "rationale2",
        "then decides by",
        primitive => primitive.Rationale2!,
        FactType.Rationale2
    );
    public static readonly Part Attention = OfFilter(
        "attention",
        "considers",
        (primitive, menu) => primitive.ConsiderAt(menu),
        FactType.Attends,
        FactType.Ignores
    );
    public static readonly Part Strict = OfRelation(
        "strict",
        "strictly prefers",
        primitive => primitive.Preference!,
        FactType.Prefers,
        FactType.Incomparable
    );
    public static readonly Part Ties = new(
        "ties",
        (primitive, text) => text.Ties(primitive.Indifference!),
        (primitive, text) =>
            primitive.Indifference!.IsEmpty ? [] : [$"is indifferent within: {text.Ties(primitive.Indifference)}"],
        FactType.Indifferent
    );
    public static readonly Part Acceptable = OfSet(
        "acceptable",
        "finds acceptable",
        primitive => primitive.Acceptable!.Value,
        FactType.Acceptable,
        FactType.Unacceptable
    );
    public static readonly Part Threshold = new(
        "threshold",
        (primitive, _) => $"{primitive.Threshold}",
        (primitive, _) => [$"defers from any menu of more than {primitive.Threshold}"],
        FactType.Decides,
        FactType.Overloaded
    );

    /// <summary>In their order in the table of primitives, where each keeps its place for good.</summary>
    public static readonly string[] Columns =
    [
        .. ((Part[])[Class, Preference, Rationale1, Rationale2, Attention, Strict, Ties, Acceptable, Threshold]).Select(
            part => part.Name
        ),
    ];

    public delegate ReadOnlySpan<char> Writer(Primitive primitive, PrimitiveText text);

    public string Column { get; init; } = Name;

    public static Part OfRelation(
        string name,
        string verb,
        Func<Primitive, Relation> relation,
        params FactType[] facts
    ) =>
        new(
            name,
            (primitive, text) => text.Pairs(relation(primitive)),
            (primitive, text) =>
                [relation(primitive).IsEmpty ? $"{verb}: nothing" : $"{verb}: {text.Pairs(relation(primitive))}"],
            facts
        );

    public static Part OfSet(string name, string verb, Func<Primitive, ItemSet> set, params FactType[] facts) =>
        new(
            name,
            (primitive, text) => text.Show(set(primitive)),
            (primitive, text) => [$"{verb}: {text.Show(set(primitive))}"],
            facts
        );

    /// <param name="verb">What it does with the items that it keeps.</param>
    /// <param name="kept">What it keeps of the observed menu at a position.</param>
    /// <param name="facts">What can be revealed about it.</param>
    public static Part OfFilter(string name, string verb, Func<Primitive, int, ItemSet> kept, params FactType[] facts)
    {
        return new(name, (primitive, text) => text.Filter(primitive, kept), Describe, facts);

        IEnumerable<string> Describe(Primitive primitive, PrimitiveText text)
        {
            var narrowed = text.Menus.Index().Where(menu => kept(primitive, menu.Index) != menu.Item).ToList();
            foreach (var (index, menu) in narrowed)
                yield return $"in {text.Show(menu)}, {verb} only {text.Show(kept(primitive, index))}";

            yield return $"{verb} everything in {(narrowed.Count == 0 ? "every menu" : "any other observed menu")}";
        }
    }

    private static ReadOnlySpan<char> Ranking(Primitive primitive, PrimitiveText text) =>
        primitive.Indifference is null ? text.Order(primitive.Preference!) : text.WeakOrder(primitive);
}
