using BoundedChoice.Language;
using BoundedChoice.Reading;

namespace BoundedChoice.Tests.Language;

/// <summary>Brute force for written models on three items.</summary>
internal static class AllValues
{
    public const int Items = 3;

    public static readonly ItemSet[] Parts =
    [
        .. Enumerable.Range(0, 1 << Items).Select(bits => new ItemSet((ulong)bits)),
    ];

    public static int Scale => int.Parse(Environment.GetEnvironmentVariable("BOUNDEDCHOICE_MODELS") ?? "1");

    /// <summary>Random ones of the items a, b and c, for the facts that a random model is given.</summary>
    public static Attributes AttributesFor(int seed)
    {
        var random = new Random(seed);
        var rows = "abc".Select(item =>
            $"{item},{random.GetItems<string>(["0.25", "1", "1", "-1.5"], 1)[0]},{random.Next(3)},{random.Next(2)}\n"
        );
        Given[] columns =
        [
            new("price", GivenKind.Number),
            new("size_", GivenKind.Number),
            new("marked", GivenKind.Set),
        ];
        return AttributeFile.Parse($"item,price,size_,marked\n{string.Concat(rows)}", "", columns);
    }

    public static IEnumerable<WrittenPrimitive> Admitted(ModelTree tree, Domain domain)
    {
        var valuations = tree.Unknowns.Aggregate((IEnumerable<Valuation>)[Valuation.For(tree)], (some, unknown) =>
        {
            var values = ValuesOf(unknown, tree, domain);
            return some.SelectMany(_ => values, (valuation, set) => With(valuation, set));
        });
        return valuations
            .Select(values => new WrittenPrimitive(tree, domain, values))
            .Where(primitive => primitive.IsAdmitted);
    }

    private static Valuation With(Valuation values, Action<Valuation> set)
    {
        var copy = new Valuation([.. values.Relations], [.. values.Sets], [.. values.Filters], [.. values.Numbers]);
        set(copy);
        return copy;
    }

    /// <summary>Every relation, set or filter that the interpreter takes to be of the unknown's type.</summary>
    private static List<Action<Valuation>> ValuesOf(Unknown unknown, ModelTree tree, Domain domain)
    {
        var relations = Enumerable
            .Range(0, 1 << (Items * Items))
            .Where(bits => (bits & 0b100010001) == 0)
            .Select(bits => Relation.From(Items, (x, y) => (bits >> (x * Items + y) & 1) == 1));
        var filters = Parts
            .Where(menu => menu.Count > 1)
            .Aggregate(
                (IEnumerable<Dictionary<ItemSet, ItemSet>>)
                    [
                        [],
                    ],
                (some, menu) =>
                    some.SelectMany(
                        _ => Parts.Where(part => part.IsSubsetOf(menu)),
                        (filter, kept) => new Dictionary<ItemSet, ItemSet>(filter) { [menu] = kept }
                    )
            );
        var all = unknown switch
        {
            { IsRelation: true } => relations.Select(relation =>
                (Action<Valuation>)(values => values.Relations[unknown.Number] = relation)
            ),
            { IsFilter: true } => filters.Select(filter =>
                (Action<Valuation>)(values => values.Filters[unknown.Number] = filter)
            ),
            { Type: UnknownType.Number } => Enumerable
                .Range(0, 64)
                .Select(code =>
                    (Action<Valuation>)(
                        values => values.Numbers[unknown.Number] = [code % 4 - 1, code / 4 % 4 - 1, code / 16 - 1]
                    )
                ),
            _ => Parts.Select(set => (Action<Valuation>)(values => values.Sets[unknown.Number] = set)),
        };
        var alone = new ModelTree { Unknowns = { unknown } };
        return [.. all.Where(set => new Interpreter(alone, domain, With(Valuation.For(tree), set)).Admits())];
    }
}
