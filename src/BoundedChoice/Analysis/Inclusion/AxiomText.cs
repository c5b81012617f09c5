using BoundedChoice.Encodings;
using MathNet.Numerics;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>A model's forbidden patterns, in words and in the language of models.</summary>
internal sealed class AxiomText(ChoiceModel model, Design design)
{
    private readonly Given[] givens = [.. model.Given.DistinctBy(given => given.Name)];

    // Where some relabelling leaves the design, a pattern says nothing of the menus that are not shown.
    private readonly bool isPartial = design
        .Domain.Menus.CountBy(menu => menu.Count)
        .Any(size => size.Value != SpecialFunctions.Binomial(design.Domain.Items, size.Key));

    /// <summary>"x from {x, y} and y from {x, y, z}".</summary>
    public string InWords(Pattern pattern)
    {
        var names = Names(pattern);
        var claims = pattern
            .Claims.Select(claim =>
                $"{(claim.IsChosen ? "" : "not ")}{names[claim.Item]} from {Menu(claim.Menu, names)}"
            )
            .ToList();
        var facts = givens is [] ? "" : $", where {string.Join(" and ", Facts(pattern, names))}";
        return claims switch
        {
            [] => "anything",
            [var only] => only + facts,
            _ => $"{string.Join(", ", claims[..^1])} and {claims[^1]}{facts}",
        };
    }

    /// <param name="heading">The opening comment.</param>
    /// <param name="patterns">What is forbidden.</param>
    public string File(string heading, List<Pattern> patterns)
    {
        var (c, shown) = (Free("c"), Free("shown"));
        string[] lines =
        [
            $"# {heading}",
            .. design.Answers == AnswerKinds.Sets ? ["answers sets"] : (string[])[],
            .. givens.Select(given => $"given {given.Name} : {given.Kind.ToString().ToLowerInvariant()}"),
            $"find {c} : {(design.Answers == AnswerKinds.Sets ? "filter" : "choice")}",
            .. isPartial ? [$"let {shown}(S) = exists observed A : A = S"] : (string[])[],
            .. patterns.Select(pattern =>
                $"\n# Nobody chooses {InWords(pattern)}.\nrequire {Axiom(pattern, c, shown)}"
            ),
            $"\nchoose({Free("A")}) = {c}({Free("A")})\n",
        ];
        return string.Join('\n', lines);
    }

    private static string Menu(ItemSet menu, Dictionary<int, string> names) =>
        $"{{{string.Join(", ", names.Where(name => menu.Contains(name.Key)).Select(name => name.Value))}}}";

    private string Axiom(Pattern pattern, string c, string shown)
    {
        if (pattern.Claims is [])
            return "X != X";
        var names = Names(pattern);
        var binders = names.Values.Select(
            (name, place) =>
                place == 0 ? $"{name} in X" : $"{name} in X - {{{string.Join(", ", names.Values.Take(place))}}}"
        );
        string[] conditions =
        [
            .. Facts(pattern, names),
            .. pattern.Claims.Where(_ => isPartial).Select(claim => $"{shown}({Menu(claim.Menu, names)})").Distinct(),
            .. pattern.Claims.Select(claim =>
                $"{names[claim.Item]} {(claim.IsChosen ? "in" : "notin")} {c}({Menu(claim.Menu, names)})"
            ),
        ];
        return $"forall {string.Join(", ", binders)} :\n    not ({string.Join(" and ", conditions)})";
    }

    private IEnumerable<string> Facts(Pattern pattern, Dictionary<int, string> names) =>
        from item in pattern.Items.ToArray()
        from given in givens
        let value = design.Domain.Givens![given][item]
        select given.Kind == GivenKind.Set
            ? $"{names[item]} {(value == 0 ? "notin" : "in")} {given.Name}"
            : $"{given.Name}({names[item]}) = {value.ToString(CultureInfo.InvariantCulture)}";

    private Dictionary<int, string> Names(Pattern pattern) =>
        pattern.Items.ToArray().Zip("xyzuvw").ToDictionary(named => named.First, named => Free($"{named.Second}"));

    /// <summary>A name that hides nothing which is given.</summary>
    private string Free(string name) => Array.Exists(givens, given => given.Name == name) ? Free(name + "_") : name;
}
