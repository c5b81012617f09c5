using System.Security.Cryptography;

namespace BoundedChoice.Cp.MiniZinc;

/// <summary>The MiniZinc models that the program carries, and the data that they take.</summary>
internal static partial class MiniZincFiles
{
    /// <param name="models">Those of these that are written in the language get a file too.</param>
    public static IEnumerable<(string Name, string Text)> Models(IEnumerable<ChoiceModel> models)
    {
        foreach (var model in models.OfType<WrittenModel>())
            yield return (ModelFile(model), new MiniZincWriter(model.Tree).Text());

        var assembly = typeof(MiniZincFiles).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return (name, reader.ReadToEnd());
        }
    }

    /// <summary>
    /// Whether a file is an unedited model of an earlier version, and so may be replaced by this text.
    /// </summary>
    public static bool IsEarlierVersion(string path, string text)
    {
        var bytes = File.ReadAllBytes(path);
        var earlier = OffDiagonal().Replace(text, "array1d($1)").Replace(", int: row)", ")", StringComparison.Ordinal);
        return bytes.SequenceEqual(Encoding.UTF8.GetBytes(earlier))
            || Convert.ToHexStringLower(SHA256.HashData(bytes))
                is "835572d2fa7ab3493c6260f56bf0236bdf05ecdefb49a776ec632ad98abc767c" // subject.mzn of 1.0.0
                    or "a362d850abe78f900325a2eadff74895b7f968db8f6333fd7e98e3c6a03ae641"; // language.mzn of 1.2.0
    }

    public static string ModelFile(ChoiceModel model) =>
        model switch
        {
            WrittenModel =>
                $"{string.Concat(model.Name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'))}.choice.mzn",
            PreferenceModel { Rule: ChoiceRule.Rational } => "rc-ties.mzn",
            RationalChoice or Shortlisting or LimitedConsideration or PreferenceModel or Swaps =>
                $"{model.Name.Split(':')[0]}.mzn",
            _ => throw new SolverException($"{model.Name} has no MiniZinc model. Use --backend z3."),
        };

    public static string Data(Problem problem) =>
        problem.Model switch
        {
            WrittenModel written => WrittenData(written, problem),
            { ChoosesSets: true } => AnswerData(problem),
            _ => ChoiceData(problem),
        };

    /// <summary>
    /// The sets to which a written model applies some filter. Finding them also keeps to the limits on its size.
    /// </summary>
    public static ItemSet[] FilteredMenus(Problem problem)
    {
        var encoding = (WrittenEncoding)problem.Encode();
        problem.Softs(encoding);
        return [.. encoding.FilteredMenus];
    }

    /// <summary>For language.mzn.</summary>
    private static string WrittenData(WrittenModel model, Problem problem)
    {
        var rows = Array.FindAll(problem.Demands, row => model.CanGive(row.Observation));
        return $"""
            n = {problem.Domain.Items};
            observed = {List(problem.Domain.Menus.Select(Set))};
            filtered = {List(FilteredMenus(problem).Select(Set))};
            k = {rows.Length};
            menu = {List(rows.Select(row => Set(row.Observation.Menu)))};
            chosen = {List(rows.Select(row => Set(row.Observation.Chosen)))};
            status_quo = {List(rows.Select(row => $"{{{row.Observation.Default + 1}}}"))};
            times = {List(rows.Select(row => row.Count))};
            lost = {problem.Lost + problem.Demands.Except(rows).Sum(row => row.Count)};
            {GivenData(model.Tree, problem.Domain, rows)}
            """;
    }

    /// <summary>For given.mzn.</summary>
    private static string GivenData(ModelTree tree, Domain domain, Tally[] rows)
    {
        if (tree.Given is [] && tree.Places == 0)
            return "";
        var items = ItemSet.All(domain.Items).ToArray();
        var values = tree
            .Given.SelectMany(given =>
                given.Kind == GivenKind.Order ? new decimal[items.Length] : domain.Givens![given]
            )
            .ToList();
        var unit = (decimal)Math.Pow(10, values.Aggregate(tree.Places, (most, value) => Math.Max(most, value.Scale)));
        var places = rows.Select(row => domain.Givens?.Shown(row.Observation.Question) ?? [])
            .SelectMany(_ => items, (shown, item) => shown.IndexOf(item) + 1);
        return $"""
            unit = {unit};
            given = array2d(1..{tree.Given.Count}, Item, {List(
                values.Select(value => decimal.Truncate(value * unit))
            )});
            place = array2d(Observation, Item, {List(places)});

            """;
    }

    /// <summary>For subject.mzn.</summary>
    private static string ChoiceData(Problem problem)
    {
        var choices = problem.Profile.Choices().ToList();
        var variant = problem.Model as LimitedConsideration;
        return $"""
            semantics = {problem.Model.Semantics};
            n = {problem.Domain.Items};
            m = {problem.Domain.Menus.Length};
            menu = {List(problem.Domain.Menus.Select(Set))};
            k = {choices.Count};
            shown = {List(choices.Select(choice => choice.Menu + 1))};
            choice = {List(choices.Select(choice => choice.Item + 1))};
            times = {List(choices.Select(choice => choice.Count))};
            attention_floor = {variant?.Floor ?? 0};
            wide_menus = {variant?.Wide ?? 0};
            {(problem.Lost > 0 ? $"not_single = {problem.Lost};\n" : "")}
            """;
    }

    /// <summary>For answers.mzn.</summary>
    private static string AnswerData(Problem problem)
    {
        var rows = problem.Profile.Tallies;
        var variant = problem.Model as PreferenceModel;
        return $"""
            n = {problem.Domain.Items};
            k = {rows.Length};
            menu = {List(rows.Select(row => Set(row.Observation.Menu)))};
            chosen = {List(rows.Select(row => Set(row.Observation.Chosen)))};
            status_quo = {List(rows.Select(row => row.Observation.Default + 1 ?? 0))};
            times = {List(rows.Select(row => row.Count))};
            ties = {Truth(variant?.HasTies == true)};
            forced = {Truth(variant?.Rule == ChoiceRule.PartialForced)};
            proper = {Truth(variant?.IsProper == true)};

            """;
    }

    private static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";

    private static string Set(ItemSet items) => $"{{{string.Join(',', items.Select(item => item + 1))}}}";

    private static string Truth(bool value) => value ? "true" : "false";

    [GeneratedRegex(@"\[(\w+)\[x, y\] \| x, y in Item where x != y\]")]
    private static partial Regex OffDiagonal();
}
