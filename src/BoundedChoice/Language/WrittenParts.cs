using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>
/// The column, the prose and the facts of each part that a model's text declares. They carry its name.
/// </summary>
internal static class WrittenParts
{
    public static Part Of(Unknown unknown, bool isPreference)
    {
        if (isPreference)
            return Preference(unknown);

        var part = unknown switch
        {
            { IsRelation: true } => Relation(unknown),
            { IsFilter: true } => Filter(unknown),
            { Type: UnknownType.Number } => Number(unknown),
            _ => Set(unknown),
        };
        return part with { Column = Part.SharedColumn };
    }

    private static Valuation ValuesOf(Primitive primitive) => ((WrittenPrimitive)primitive).Values;

    private static bool IsTransitive(Unknown relation) =>
        relation.Type is UnknownType.Linear or UnknownType.Partial or UnknownType.Weak;

    private static Part Preference(Unknown relation)
    {
        var part = relation.Type is UnknownType.Linear or UnknownType.Weak
            ? Part.Preference with
            {
                Cell = (primitive, text) => text.WeakOrder(primitive),
                Describe = (primitive, text) => [$"preference, best first: {text.WeakOrder(primitive)}"],
            }
            : Part.Strict with
            {
                Column = Part.Preference.Column,
            };
        return part with { Facts = [FactType.Prefers with { IsTransitive = IsTransitive(relation) }] };
    }

    private static Part Relation(Unknown relation)
    {
        var name = relation.Name;
        var beats = new FactType(FactKind.Related, name, FactShape.Pair, (primitive, x, y) =>
            Value(primitive).Beats(x, y)
        )
        {
            Words = new(name, $"{{0}} beats {{1}} under {name}", $"{{0}} beats {{1}} under {name}"),
            IsTransitive = IsTransitive(relation),
            Part = name,
        };
        var part = Part.OfRelation(name, name, Value, beats);
        return relation.Type != UnknownType.Linear
            ? part
            : part with
            {
                Cell = (primitive, text) => text.Order(Value(primitive)),
                Describe = (primitive, text) => [$"{name}: {text.Order(Value(primitive))}"],
            };

        Relation Value(Primitive primitive) => ValuesOf(primitive).Relations[relation.Number]!;
    }

    private static Part Number(Unknown number)
    {
        return new Part(
            number.Name,
            (primitive, text) => Values(primitive, text),
            (primitive, text) => [$"{number.Name}: {Values(primitive, text)}"]
        );

        string Values(Primitive primitive, PrimitiveText text) =>
            text.Numbers(ValuesOf(primitive).Numbers[number.Number]!);
    }

    private static Part Set(Unknown set)
    {
        var name = set.Name;
        var member = new FactType(FactKind.Member, name, FactShape.Item, (primitive, item, _) =>
            Value(primitive).Contains(item)
        )
        {
            Words = new($"In {name}", $"{{0}} is in {name}", $"{{0}} is in {name}"),
            Part = name,
        };
        var absent = member.Negated(
            FactKind.NotMember,
            $"not {name}",
            new($"Not in {name}", $"{{0}} is not in {name}", $"{{0}} is not in {name}")
        );
        return Part.OfSet(name, name, Value, member, absent);

        ItemSet Value(Primitive primitive) => ValuesOf(primitive).Sets[set.Number];
    }

    private static Part Filter(Unknown filter)
    {
        var name = filter.Name;
        var kept = new FactType(FactKind.Member, name, FactShape.MenuItem, (primitive, menu, item) =>
            Value(primitive, menu).Contains(item)
        )
        {
            Words = new(name, $"{name} keeps {{1}} in {{0}}", $"{name} keeps {{1}} in {{0}}"),
            Part = name,
        };
        var dropped = kept.Negated(
            FactKind.NotMember,
            $"not {name}",
            new(name, $"{name} drops {{1}} from {{0}}", $"{name} drops {{1}} from {{0}}")
        );
        var part = Part.OfFilter(name, $"{name} keeps", Value, kept, dropped);
        return filter.Type == UnknownType.Choice ? part with { Describe = EachChoice } : part;

        IEnumerable<string> EachChoice(Primitive primitive, PrimitiveText text) =>
            text.Menus.Select(
                (menu, index) => $"{name} keeps {text.Show(Value(primitive, index))} in {text.Show(menu)}"
            );

        ItemSet Value(Primitive primitive, int menu) => ((WrittenPrimitive)primitive).KeptAt(filter, menu);
    }
}
