namespace BoundedChoice.Tests.Language;

/// <summary>The text of a random well-typed model, with few enough values on three items to try them all.</summary>
internal sealed class RandomModel
{
    private const int MostValues = 6000;

    private static readonly (string Type, int Values)[] Types =
    [
        ("relation", 64),
        ("asymmetric relation", 27),
        ("acyclic relation", 25),
        ("tournament", 8),
        ("partial order", 19),
        ("linear order", 6),
        ("weak order", 13),
        ("set", 8),
        ("set", 8),
        ("filter", 189),
        ("filter", 189),
        ("choice", 24),
    ];

    private readonly Random random;
    private readonly List<string> lines = [];
    private readonly List<string> relations = [];
    private readonly List<string> filters = [];
    private readonly List<string> sets = ["X"];
    private readonly List<string> items = [];
    private readonly List<string> measures = [];
    private bool hasAbbreviations;

    /// <param name="seed">The seed.</param>
    /// <param name="isGiven">Whether it has given facts, numbers, and an abbreviation that stands for a relation.</param>
    /// <param name="readsOrder">Whether the order shown is among those facts.</param>
    public RandomModel(int seed, bool isGiven = false, bool readsOrder = false)
    {
        random = new Random(seed);
        lines.Add(Pick("", "", "answers sets", "answers deferral", "answers all"));
        lines.Add($"param k = {random.Next(-1, 3)}");
        Declare(isGiven ? 27 : 1);
        if (isGiven)
            DeclareNumbers();
        lines.Add($"let pick(p, S, T) = if p then S else T & {Set(1)}");
        lines.Add($"let count(S, n) = size(S - {Set(1)}) + n");
        lines.Add("let apply(f, S) = f(S)");
        hasAbbreviations = true;
        for (var left = random.Next(3); left > 0; left--)
            lines.Add($"require {Truth(3)}");

        if (readsOrder)
        {
            lines.Add("given earlier : order shown");
            relations.AddRange(["earlier", "earlier"]);
        }
        var readsDefaults = random.Next(4) == 0;
        sets.AddRange(readsDefaults ? ["A", "A", "A", "D"] : ["A", "A", "A"]);
        var chosen = Pick($"A & {Set(3)}", Set(3), Applied($"(A - {Set(2)})"), Applied(Applied("A")));
        lines.Add($"choose({(readsDefaults ? "A, D" : "A")}) = {chosen}");
    }

    public string Text => string.Join('\n', lines);

    /// <summary>A condition on a filter c, which is the choice.</summary>
    public static string Axiom(int seed, bool isGiven)
    {
        var own = new RandomModel(seed);
        own.relations.Clear();
        own.filters.Clear();
        own.sets.Clear();
        own.hasAbbreviations = false;
        own.filters.Add("c");
        own.sets.AddRange(isGiven ? ["X", "marked", "M"] : ["X", "M"]);
        own.items.AddRange(["x", "y"]);
        own.measures.AddRange(isGiven ? ["price"] : []);
        var condition = own.Pick(
            own.Truth(1),
            "x in c({x, y}) -> x in c(X)",
            "c({x, y}) = {x, y}",
            "c({x, y}) = {x} -> y notin c(X)",
            "c({x, y}) != {x, y}"
        );
        return $"answers sets param k = 1 {(isGiven ? "given price : number given marked : set" : "")} find c : filter "
            + $"require {own.Pick("forall", "forall", "exists")} menu M, x in X, y in X - {{x}} : {condition} choose(A) = c(A)";
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string OneOf(params Func<string>[] makers) => Pick(makers)();

    private void DeclareNumbers()
    {
        lines.Add("given price, size_ : number given marked : set");
        lines.Add($"{Pick("find", "helper")} u : number from {Pick("0 to 2", "-1 to 0", "k to 2", "1 to 1")}");
        sets.Add("marked");
        measures.AddRange(["price", "size_", "u"]);
        items.AddRange(["a", "b"]);
        lines.Add($"let above(a, b) = {Pick("u(a) > u(b)", "u(a) + price(a) > u(b) * 1.5", Comparison(1))}");
        items.Clear();
        relations.Add("above");
        if (!lines.Exists(line => line.StartsWith("preference", StringComparison.Ordinal)) && random.Next(3) == 0)
            lines.Add("preference above");
    }

    private void Declare(int values)
    {
        var hasPreference = false;
        foreach (var name in (string[])["P", "Q", "R"])
        {
            var (type, count) = Pick(Types);
            if (values * count > MostValues)
                continue;

            values *= count;
            var kind = type switch
            {
                "set" => sets,
                "filter" or "choice" => filters,
                _ => relations,
            };
            kind.Add(name);
            var isPart = random.Next(4) > 0;
            lines.Add($"{(isPart ? "find" : "helper")} {name} : {type}");
            if (isPart && random.Next(2) == 0)
                lines.Add($"grow {name}");
            if (!isPart || kind != relations || hasPreference || random.Next(2) == 0)
                continue;

            lines.Add($"preference {name}");
            hasPreference = true;
        }
    }

    private string Bound(List<string> names, Func<string, string> body)
    {
        // Few names, so that some hide others.
        var name = (names == items ? "x" : "M") + random.Next(3);
        names.Add(name);
        var text = body(name);
        names.RemoveAt(names.Count - 1);
        return text;
    }

    private string Applied(string set)
    {
        string[] unknowns = [.. relations, .. filters];
        if (unknowns is [])
            return set;

        var name = Pick(unknowns);
        return relations.Contains(name)
            ? $"max({name}, {set})"
            : Pick($"{name}({set})", hasAbbreviations ? $"apply({name}, {set})" : $"{name}({set})");
    }

    private string Item(int depth) =>
        depth > 0 && random.Next(4) == 0 ? $"(if {Truth(depth - 1)} then {Item(0)} else {Item(0)})" : Pick([.. items]);

    private string Set(int depth)
    {
        if (depth <= 0)
        {
            return items is not [] && random.Next(3) == 0
                ? $"{{{Item(0)}, {Item(0)}}}"
                : Pick([.. sets, .. sets, "{}"]);
        }

        var range = Set(depth - 1);
        return OneOf(
            () => Applied(range),
            () => Applied(range),
            () => $"({range} {Pick("+", "-", "&")} {Set(depth - 1)})",
            () => Bound(items, x => $"{{{x} in {range} : {Truth(depth - 1)}}}"),
            () => items is [] ? range : $"{{{Item(depth)}}}",
            () => hasAbbreviations ? $"pick({Truth(depth - 1)}, {range}, {Set(depth - 1)})" : range,
            () => $"(if {Truth(depth - 1)} then {range} else {Set(depth - 1)})"
        );
    }

    private string Number(int depth) =>
        measures is [] || items is [] || random.Next(3) == 0
            ? Count(depth)
            : Pick(
                $"{Pick([.. measures])}({Item(depth)})",
                $"({Pick("0.5", "-2", $"price({Pick([.. items])})")} * {Number(depth - 1)})"
            );

    private string Count(int depth) =>
        OneOf(
            () => Pick("k", "1", "2"),
            () => $"size({Set(depth)})",
            () => depth <= 0 ? "1" : $"({Number(depth - 1)} {Pick("+", "-")} {Number(depth - 1)})",
            () => depth <= 0 || !hasAbbreviations ? "0" : $"count({Set(depth - 1)}, {Number(depth - 1)})",
            () => depth <= 0 ? "2" : $"(if {Truth(depth - 1)} then {Number(depth - 1)} else {Number(depth - 1)})"
        );

    private string Truth(int depth)
    {
        if (depth <= 0 || random.Next(5) == 0)
            return $"({Comparison(depth)})";

        var (quantifier, range) = (Pick("forall", "exists"), Set(depth - 2));
        return OneOf(
            () => $"(not {Truth(depth - 1)})",
            () => $"({Truth(depth - 1)} {Pick("and", "or", "->", "<->", "=")} {Truth(depth - 1)})",
            () => $"(if {Truth(depth - 1)} then {Truth(depth - 1)} else {Truth(0)})",
            () => Bound(items, x => $"({quantifier} {x} in {range} : {Truth(depth - 1)})"),
            () => Bound(items, x => Bound(items, y => $"({quantifier} {x} in {range}, {y} in X : {Truth(depth - 1)})")),
            () =>
                Bound(sets, menu =>
                    $"({quantifier} {Pick($"observed {menu}", $"menu {menu}", $"menu {menu} subset {range}")} : {Truth(depth - 1)})"
                )
        );
    }

    private string Comparison(int depth) =>
        random.Next(items is [] ? 2 : 6) switch
        {
            0 => $"{Applied(Set(depth - 1))} {Pick("=", "!=", "subset")} {Set(depth - 1)}",
            1 => $"{Number(depth)} {Pick("=", "!=", "<", "<=", ">", ">=")} {Number(depth - 1)}",
            2 => $"{Item(depth)} {Pick("=", "!=")} {Item(depth)}",
            3 or 4 when relations is not [] => $"{Pick([.. relations])}({Item(depth)}, {Item(depth)})",
            _ => $"{Item(depth)} {Pick("in", "notin")} {Applied(Set(depth - 1))}",
        };
}
