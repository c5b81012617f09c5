using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>
/// The variables of a model's unknowns on one domain. A filter gets those of a menu when it is first applied.
/// </summary>
internal sealed class UnknownVariables
{
    private readonly ModelTree tree;
    private readonly Domain domain;
    private readonly Logic logic;
    private readonly Func<int, int, Literal>?[] relations;
    private readonly OpenSet[] sets;
    private readonly OpenNumber[]?[] numbers;
    private readonly Dictionary<ItemSet, OpenSet>?[] filters;

    public UnknownVariables(ModelTree tree, Domain domain, Logic logic)
    {
        (this.tree, this.domain, this.logic) = (tree, domain, logic);
        if (domain.Givens is null && tree.Given is [var given, ..])
            throw new InputException($"a model is given '{given.Name}', which these subjects or menus do not have.");
        if ((long)tree.Unknowns.Count * domain.Items * domain.Items > Formula.MostLiterals / 10)
            throw new FormulaTooLargeException();

        relations =
        [
            .. tree.Unknowns.Select(unknown => unknown.IsRelation ? logic.NewRelation(unknown, domain.Items) : null),
        ];
        sets =
        [
            .. tree.Unknowns.Select(unknown =>
                unknown.Type == UnknownType.Set ? logic.NewPart(unknown, ItemSet.All(domain.Items)) : default
            ),
        ];
        numbers = [.. tree.Unknowns.Select(unknown => unknown.Type == UnknownType.Number ? NewNumbers(unknown) : null)];
        filters = [.. tree.Unknowns.Select(unknown => unknown.IsFilter ? new Dictionary<ItemSet, OpenSet>() : null)];

        var grown = tree.Grown.Where(part => !part.IsTotal).Distinct().ToList();
        Held = VariablesOf(tree.Unknowns.Where(unknown => unknown.IsPart).Except(grown));
        Grown = VariablesOf(grown);
    }

    public Literal[] Held { get; }
    public Literal[] Grown { get; }

    /// <summary>Those of every unknown, as far as they have been made.</summary>
    public IEnumerable<Literal> All =>
        VariablesOf(tree.Unknowns.Where(unknown => !unknown.IsFilter))
            .Concat(
                filters
                    .OfType<Dictionary<ItemSet, OpenSet>>()
                    .SelectMany(filter => filter.Values)
                    .SelectMany(kept => kept.Open.Select(item => kept[item]))
            );

    /// <summary>Those of the rankings, tournaments, sets and numbers.</summary>
    public IEnumerable<Literal> Small =>
        VariablesOf(
            tree.Unknowns.Where(unknown =>
                unknown.Type
                    is UnknownType.Linear
                        or UnknownType.Weak
                        or UnknownType.Tournament
                        or UnknownType.Set
                        or UnknownType.Number
            )
        );

    public IEnumerable<(int X, int Y, Literal Beats)> Relations =>
        from relation in tree.Unknowns.Where(unknown => unknown.IsRelation)
        from x in Enumerable.Range(0, domain.Items)
        from y in Enumerable.Range(0, domain.Items)
        where x != y
        select (x, y, Beats(relation, x, y));

    /// <summary>Those to which some filter has been applied.</summary>
    public IEnumerable<ItemSet> FilteredMenus =>
        filters.OfType<Dictionary<ItemSet, OpenSet>>().SelectMany(filter => filter.Keys).Distinct();

    public Literal Beats(Unknown relation, int x, int y) => x == y ? Literal.False : relations[relation.Number]!(x, y);

    public OpenSet Set(Unknown set) => sets[set.Number];

    public OpenNumber Number(Unknown number, int item) => numbers[number.Number]![item];

    public OpenSet Kept(Unknown filter, ItemSet menu)
    {
        if (menu.Count < 2)
            return new OpenSet(menu);

        var known = filters[filter.Number]!;
        return known.TryGetValue(menu, out var kept) ? kept : known[menu] = logic.NewPart(filter, menu);
    }

    public Literal LiteralOf(Fact fact)
    {
        var part =
            fact.Kind == FactKind.Prefers
                ? tree.Preference!
                : tree.Unknowns.Find(unknown => unknown.Name == fact.Type.Part)!;
        var holds = fact.Shape switch
        {
            FactShape.Pair => Beats(part, fact.First, fact.Second),
            FactShape.Item => Set(part)[fact.First],
            _ => Kept(part, domain.Menus[fact.First])[fact.Second],
        };
        return fact.Kind == FactKind.NotMember ? !holds : holds;
    }

    public Func<Primitive, bool> DigitOf(Literal variable)
    {
        var (unknown, item, weight) = (
            from number in tree.Unknowns.Where(each => each.Type == UnknownType.Number)
            from own in numbers[number.Number]!.Index()
            from term in own.Item.Terms
            where term.Literal == variable
            select (number, own.Index, (int)term.Weight)
        ).Single();
        return primitive =>
            ((((WrittenPrimitive)primitive).Values.Numbers[unknown.Number]![item] - unknown.Range.Least) & weight) != 0;
    }

    public WrittenPrimitive Decode(IAssignment assignment)
    {
        var values = Valuation.For(tree);
        foreach (var (number, relation) in relations.Index())
        {
            values.Relations[number] = relation is null
                ? null
                : Relation.From(domain.Items, (x, y) => assignment.Holds(relation(x, y)));
            values.Sets[number] = sets[number].Decode(assignment);
            values.Numbers[number] = numbers[number]
                ?.Select(own =>
                    (int)(own.Constant + own.Terms.Sum(term => assignment.Holds(term.Literal) ? term.Weight : 0))
                )
                .ToArray();
            if (filters[number] is not { } filter)
                continue;

            var decoded = values.Filters[number] = new(filter.Count);
            foreach (var (menu, kept) in filter)
                decoded[menu] = kept.Decode(assignment);
        }

        return new WrittenPrimitive(tree, domain, values);
    }

    /// <summary>By item. Each binary digit is a set: the items whose value, less the least, has it.</summary>
    private OpenNumber[] NewNumbers(Unknown unknown)
    {
        var ((least, most), all) = (unknown.Range, ItemSet.All(domain.Items));
        var digits = new OpenSet[32 - int.LeadingZeroCount(most - least)];
        for (var digit = 0; digit < digits.Length; digit++)
            digits[digit] = logic.NewPart(unknown, all);
        var values = all.Select(item => new OpenNumber(
            least,
            [.. digits.Select((set, digit) => (set[item], (decimal)(1 << digit)))]
        ));
        foreach (
            var excess in values.Select(value => value.Plus(new OpenNumber(most), -1)).Where(excess => excess.Most > 0)
        )
        {
            logic.Require([!logic.IsPositive(excess.Whole())]);
        }
        return values;
    }

    private Literal[] VariablesOf(IEnumerable<Unknown> some) =>
        [
            .. some.SelectMany(LiteralsOf)
                .Where(literal => literal.Variable != 0)
                .DistinctBy(literal => literal.Variable),
        ];

    private IEnumerable<Literal> LiteralsOf(Unknown unknown)
    {
        var items = Enumerable.Range(0, domain.Items);
        if (unknown.IsRelation)
            return items.SelectMany(_ => items, (x, y) => Beats(unknown, x, y));

        if (unknown.Type == UnknownType.Number)
            return items.SelectMany(item => Number(unknown, item).Terms, (_, term) => term.Literal);
        return unknown.IsFilter
            ? domain.AllCells().Select(cell => Kept(unknown, domain.Menus[cell.Menu])[cell.Item])
            : items.Select(item => Set(unknown)[item]);
    }
}
