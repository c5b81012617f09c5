using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Text;
using BoundedChoice.Models;

namespace BoundedChoice.Report.Prose;

/// <summary>Figures, models and semantics as a reader would name them.</summary>
internal static class Phrases
{
    /// <summary>Rounding never turns "few" into "none", or "most" into "all".</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "under 0.1%",
            > 0.9995 and < 1 => "over 99.9%",
            _ => $"{share * 100:0.#}%",
        };

    public static string NameOf(this AnalysisOptions options, int model) => options.NameOf(options.Models[model]);

    /// <summary>As a figure names it: "Limited attention (cla)".</summary>
    public static string TitleOf(this AnalysisOptions options, int model)
    {
        var title = options.Models[model].Description.Title;
        return $"{char.ToUpperInvariant(title[0])}{title[1..]} ({options.NameOf(model)})";
    }

    public static string NamesOf(this AnalysisOptions options, IEnumerable<int> models) =>
        Words.List(models.Select(options.NameOf));

    public static IEnumerable<int> EachModel(this AnalysisOptions options) =>
        Enumerable.Range(0, options.Models.Length);

    public static string Meaning(Semantics semantics) =>
        semantics switch
        {
            Semantics.Definition => "each model's conditions must hold on the observed menus",
            Semantics.Essence => "the conditions are those of the models that Akgün and Gerasimou (2026) ran",
            _ => "each model's conditions must hold on every menu, observed or not",
        };
}
