using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>Figures, models and semantics as a reader would name them.</summary>
internal static class Phrases
{
    public static string Capital(string text) => text is "" ? "" : $"{char.ToUpperInvariant(text[0])}{text[1..]}";

    /// <summary>As a figure names it: "Limited attention (cla)".</summary>
    public static string TitleOf(this AnalysisOptions options, int model) =>
        Words.Harmless($"{Capital(options.Models[model].Description.Title)} ({options.NameOf(model)})");

    /// <summary>
    /// In words, with titles that are alike joined: "shortlisting with transitive or acyclic rationales".
    /// </summary>
    public static string TitlesOf(this AnalysisOptions options, IEnumerable<int> models) =>
        Words.List(Families(options, models).Select(Joined));

    /// <summary>The same, for a headline: "shortlisting (2 kinds)".</summary>
    public static string ShortTitlesOf(this AnalysisOptions options, IEnumerable<int> models) =>
        Words.List(
            Families(options, models)
                .Select(all =>
                    all is [[.. var family, "with", _, _], _, ..]
                        ? $"{string.Join(' ', family)} ({all.Count} kinds)"
                        : Joined(all)
                )
        );

    /// <summary>"limited attention (cla)", for sentences that stand beside tables of codes.</summary>
    public static string TitlesWithNames(this AnalysisOptions options, List<int> models) =>
        models is [var only] && options.Distinctive(only).EndsWith(')')
            ? options.Distinctive(only)
            : $"{options.TitlesOf(models)} ({string.Join(", ", models.Select(options.NameOf))})";

    public static string TitleOf(this AnalysisOptions options, TypeShare type) =>
        type.Models is [] ? "Rational, with slips" : Capital(options.ShortTitlesOf(type.Models));

    public static string NamesOf(this AnalysisOptions options, IEnumerable<int> models) =>
        Words.List(models.Select(options.NameOf));

    public static string Meaning(Semantics semantics) =>
        semantics switch
        {
            Semantics.Definition => "each model's conditions must hold on the observed menus",
            Semantics.Essence => "the conditions are those of the models that Akgün and Gerasimou (2026) ran",
            _ => "each model's conditions must hold on every menu, observed or not",
        };

    /// <summary>The words of the titles. Those that differ only in their last word but one are together.</summary>
    private static IEnumerable<List<string[]>> Families(AnalysisOptions options, IEnumerable<int> models) =>
        models
            .Select(model => options.Distinctive(model).Split(' '))
            .GroupBy(
                words => string.Join(' ', words.Length < 4 ? words : [.. words[..^2], "", words[^1]]),
                (_, alike) => alike.ToList()
            );

    private static string Joined(List<string[]> all)
    {
        if (all is [var only])
            return string.Join(' ', only);
        var kinds = all.ConvertAll(words => words[^2]);
        return string.Join(' ', [.. all[0][..^2], string.Join(", ", kinds[..^1]), "or", kinds[^1], all[0][^1]]);
    }

    /// <summary>With its code, where the title alone does not say which model it is.</summary>
    private static string Distinctive(this AnalysisOptions options, int model)
    {
        var (title, name) = (options.Models[model].Description.Title, options.NameOf(model));
        var isShared = options.Models.Count(other => other.Description.Title == title) > 1;
        var plain = title.Replace(", with", " with", StringComparison.Ordinal);
        return isShared || name.AsSpan().ContainsAny("=+") ? $"{plain} ({name})" : plain;
    }
}
