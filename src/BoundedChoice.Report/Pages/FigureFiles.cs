using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Report.Figures;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>One dataset's figures: saved as files, and shown in the page or linked from it.</summary>
/// <param name="results">The dataset.</param>
/// <param name="stem">What its files' names begin with.</param>
/// <param name="pageId">What makes its ids unique in the page; null to link the figures instead.</param>
/// <param name="files">Where to save them.</param>
internal sealed class FigureFiles(DatasetResults results, string stem, string? pageId, OwnedFiles files)
{
    private const string PrimitivesName = "primitives";

    public static IEnumerable<string> Paths(AnalysisOptions options, string stem) =>
        ScoreNames(options).Append(PrimitivesName).Select(name => PathOf(stem, name));

    public string Scores()
    {
        var panels = ScoreNames(results.Options)
            .Select(
                (name, model) =>
                    Show(name, Plots.Scores(results, model), $"Scores under {results.Options.NameOf(model)}")
            );
        return Html.Figure(
            "panels",
            string.Concat(panels),
            "The population's known scores, and those of uniform random subjects on the same menus where they were "
                + "scored. A model is informative where the bars lie to the left of the line."
        );
    }

    public string Primitives(PaperTables tables)
    {
        if (Plots.Primitives(results.Options, tables) is not { } svg)
            return "";
        return Html.Figure(
            "scroll wide",
            Show(PrimitivesName, svg, "Undominated primitives by subject"),
            "Undominated primitives of each subject in the table above, on a logarithmic scale. "
                + "A lower line says more about each subject. A count that stopped short is drawn where it stopped."
        );
    }

    private static List<string> ScoreNames(AnalysisOptions options)
    {
        var names = new FileNames();
        return [.. options.EachModel().Select(model => names.Take($"scores-{options.NameOf(model)}"))];
    }

    private static string PathOf(string stem, string name) => $"figures/{stem}.{name}.svg";

    private string Show(string name, string svg, string label)
    {
        var path = PathOf(stem, name);
        files.Write(path, svg);
        return pageId is null
            ? $"<a href=\"{path}\">{Html.Escape(label)}</a> "
            : Html.InlineSvg(svg, $"{pageId}-{name}", label);
    }
}
