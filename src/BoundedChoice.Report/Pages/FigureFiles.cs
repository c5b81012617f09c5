using BoundedChoice.Report.Figures;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Pages;

/// <summary>One dataset's figures: saved as files, and shown in the page or linked from it.</summary>
/// <param name="stem">What its files' names begin with.</param>
/// <param name="pageId">What makes its ids unique in the page; null to link the figures instead.</param>
/// <param name="files">Where to save them, if anywhere.</param>
internal sealed class FigureFiles(DatasetResults results, string stem, string? pageId, FigureWriter? files)
{
    private const string HitRatesName = "hit-rates";
    private const string NetScoresName = "net-scores";
    private const string PrimitivesName = "primitives";
    private const string TypesName = "types";
    private const string WelfareName = "welfare";
    private const string FrequenciesName = "frequencies";
    private const int MostPanels = 5;

    private readonly Dictionary<string, string> labels = [];

    public static IEnumerable<string> Paths(AnalysisOptions options, string stem)
    {
        string[] names =
        [
            FrequenciesName,
            TypesName,
            WelfareName,
            HitRatesName,
            NetScoresName,
            PrimitivesName,
            .. Enumerable.Range(0, MostPanels).Select(PanelName),
            .. ScoreNames(options),
            .. ScoreNames(options.For(new DataShape(AnswerKinds.All, HasDefaults: true))),
        ];
        return names.Distinct().SelectMany(name => new[] { $"{PathOf(stem, name)}.svg", $"{PathOf(stem, name)}.pdf" });
    }

    public string Types(TypeResult types) =>
        Html.Figure(
            "The shares as a figure",
            Show(TypesName, LeadPlots.Types(results, types), "The share of each type"),
            "Only a model that is named is shown to be followed."
        );

    public string Frequencies(FittedCell[] cells) =>
        cells is []
            ? ""
            : Html.Figure(
                "Observed against fitted frequencies",
                Show(FrequenciesName, LeadPlots.Frequencies(cells), "Observed against fitted frequencies"),
                "Each dot is one item of one menu. On the line, a mixture of rankings gives its frequency exactly."
            );

    /// <summary>With few subjects the intervals would fill the picture.</summary>
    public string Welfare() =>
        results.Study.Scored.Count >= TypeResult.LeastSubjects && LeadPlots.Margins(results) is { } margins
            ? Html.Figure(
                "The margins as a figure",
                Show(WelfareName, margins, "Each item's margin over the others"),
                "Further right is better liked. At most 16 items are shown."
            )
            : "";

    /// <summary>Links to the few figures that a paper is likely to need, once those have been shown.</summary>
    public IEnumerable<string> ForPaper() =>
        from name in (string[])[FrequenciesName, TypesName, WelfareName, HitRatesName, NetScoresName]
        where labels.ContainsKey(name) && (name == FrequenciesName) == results.IsOfFrequencies
        select Html.Links(labels[name], PathOf(stem, name), "pdf", "svg");

    public string Lead()
    {
        var net =
            results.HasRepeats() && LeadPlots.NetScores(results) is { } scores
                ? Show(NetScoresName, scores, "Mean scores above the floor")
                : "";
        var hits = LeadPlots.HitRates(results) is { } rates
            ? Show(HitRatesName, rates, "Non-rational subjects fitted perfectly")
            : "";
        return Html.Figure(
            "Figures of the fits, for a paper",
            net + hits,
            "Further right is better. A more permissive model does better for anyone."
        );
    }

    public string Scores()
    {
        var panels = ScoreNames(results.Options)
            .Select(
                (name, model) =>
                    Show(name, Plots.Scores(results, model), $"Scores under {results.Options.NameOf(model)}")
            );
        return Html.Figure(
            "Figures of the scores",
            string.Concat(panels),
            $"The known scores of {results.Whom()}"
                + (
                    results.Areas is not null
                        ? ", and, where they are known, those of uniform random subjects on the same menus."
                        : "."
                )
        );
    }

    public string Primitives()
    {
        if (!results.HasLists || Plots.Primitives(results) is not { } whole)
            return "";
        var parts = results
            .FitSets()
            .Select(part => Plots.Primitives(results.Options, part))
            .OfType<Drawing>()
            .Take(MostPanels);
        var panels = parts.Select((panel, place) => Show(PanelName(place), panel, panel.Plot.Title)).ToList();
        var isShort = results
            .Options.EachModel()
            .SelectMany(results.Fitted)
            .Any(result => result.Undominated is { Stop: not StopReason.None });
        return Html.Figure(
            "Figures of the primitives",
            Show(PrimitivesName, whole, "Undominated primitives by subject") + string.Concat(panels),
            "Each subject's undominated primitives on a logarithmic scale: "
                + "for the subjects of the table of primitives"
                + (panels.Count > 0 ? ", and then for the commonest sets of fitting models. " : ". ")
                + "Lines differ in width, so that none hides another."
                + (isShort ? " A count that stopped short is drawn where it stopped." : "")
        );
    }

    private static string PanelName(int place) => $"{PrimitivesName}-{place + 1}";

    private static List<string> ScoreNames(AnalysisOptions options)
    {
        var names = new FileNames();
        return [.. options.EachModel().Select(model => names.Take($"scores-{options.NameOf(model)}"))];
    }

    private static string PathOf(string stem, string name) => $"figures/{stem}.{name}";

    private string Show(string name, Drawing drawing, string label)
    {
        labels[name] = label;
        var picture = files?.Add(PathOf(stem, name), drawing);
        if (pageId is null)
            return $"<a href=\"{PathOf(stem, name)}.svg\">{Html.Escape(label)}</a> ";
        var svg = Html.InlineSvg(picture?.GetAwaiter().GetResult().Svg ?? drawing.Svg(), $"{pageId}-{name}", label);
        var pdf = SystemFonts.AreMissing ? "" : Html.Link(PathOf(stem, name), "pdf");
        return $"<div>{svg}<p class=\"take\">{pdf}{Html.Link(PathOf(stem, name), "svg")}</p></div>";
    }
}
