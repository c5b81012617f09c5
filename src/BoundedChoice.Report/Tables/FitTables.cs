using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>What a fit is evidence of: more than the floor, and which preferences.</summary>
internal sealed class FitTables(DatasetResults results)
{
    private readonly AnalysisOptions options = results.Options;

    public ReportTable Floor() =>
        new(
            "Scores net of the floor",
            "No model explains two answers to one menu. A subject's floor is the number of choices that differ from "
                + $"the most frequent answer to their menu{results.WithItsDefault()}, so no score is below it. "
                + $"Means and shares are over all {Words.Count(results.Study.Scored.Count, "subject")}.",
            [
                new("model", "Model"),
                new("mean_score", "Mean score"),
                new("mean_floor", "Mean floor"),
                new("mean_net_score", "Mean score above the floor"),
                new("at_floor", "Subjects at their floor"),
            ],
            [.. results.Comparable().Select(FloorRow)]
        );

    public ReportTable Preferences()
    {
        return new ReportTable(
            "What the fits reveal",
            $"Over the subjects whom the model fits perfectly. {results.Approximate()}"
                + "A pair is ranked if all the best primitives rank it alike, by the model's preference or a rationale of shortlisting. "
                + "A best item is revealed preferred to all others. "
                + "Refined figures take only the undominated primitives. "
                + Refinement()
                + "A figure that rests on an unfinished search, or does not apply, is left out. "
                + results.Basis(),
            [
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("pairs_revealed", "Pairs ranked"),
                new("pairs_refined", "Pairs ranked, refined"),
                new("single_undominated", "With one undominated primitive"),
                new("best_revealed", "With a best item"),
                new("best_refined", "With a best item, refined"),
            ],
            [.. options.EachModel().Where(model => options.Models[model].HasPrimitives).Select(WelfareRow)]
        );
    }

    private static Cell Count(IEnumerable<bool?> verdicts)
    {
        var all = verdicts.ToList();
        return all.Count == 0 || all.Contains(null) ? "" : Cell.Of(all.Count(verdict => verdict == true), "N0");
    }

    private static bool? IsSingle(Listing? listing) =>
        listing is { } found && (found.Count > 1 || found.Stop == StopReason.None) ? found.Count == 1 : null;

    private static bool HoldsPreferenceFixed(ChoiceModel model) =>
        model is { HasDominance: true, ChoosesSets: false } && model.Description.Relations.Contains(FactType.Prefers);

    private string Refinement()
    {
        var models = options.EachModel().Where(model => HoldsPreferenceFixed(options.Models[model])).ToList();
        if (options.Selection != Selection.Undominated || models.Count == 0)
            return "";
        return $"Under {options.NamesOf(models)}, primitives with different preferences are not compared, so only "
            + "--across-orders can refine a preference. ";
    }

    /// <summary>Empty, or sentences and a space.</summary>
    public string Disagreements()
    {
        var verdicts = results.Study.Members.ConvertAll(Welfare.DoModelsDisagree);
        var disagreeing = verdicts.Count(verdict => verdict == true);
        var isOpen = verdicts.Contains(null);
        if (!Welfare.CanDisagree(options.Models) || (isOpen && disagreeing == 0))
            return "";
        if (disagreeing == 0)
            return $"No two models reveal opposite preferences for any of {results.Whom()}. ";
        return "Two models reveal opposite preferences for "
            + $"{(isOpen ? "at least " : "")}{disagreeing:N0} "
            + $"({Words.Percent(disagreeing / (double)verdicts.Count)}) of {results.Whom()}, "
            + $"counting approximate fits. {ByNoiseAlone()}";
    }

    private Cell[] FloorRow(int model) =>
        [
            options.NameOf(model),
            Cell.Of(
                Findings.Mean(results.Study.Scored.Select(subject => (double?)subject.Models[model].Score.Value)),
                "0.00"
            ),
            Cell.Of(results.Study.Scored.Average(subject => subject.Floor), "0.00"),
            Cell.Of(results.MeanAboveFloor(model), "0.00"),
            Cell.Share(results.ShareAtFloor(model)),
        ];

    private Cell[] WelfareRow(int model)
    {
        var subjects = results.FittedSubjects(model);
        var hasPreference = options.Models[model].Description.Relations.Contains(FactType.Prefers);
        var ranksPairs = hasPreference || options.Models[model].Description.Text is null;
        return
        [
            options.NameOf(model),
            Cell.Of(subjects.Count, "N0"),
            ranksPairs ? Pairs(result => result.Revealed) : "",
            ranksPairs ? Pairs(result => result.Refined) : "",
            Count(subjects.Select(subject => IsSingle(subject.Models[model].Undominated))),
            hasPreference ? Best(result => result.Revealed) : "",
            hasPreference ? Best(result => result.Refined) : "",
        ];

        Cell Pairs(Func<ModelResult, Answer<Fact[]>?> factsOf) =>
            Cell.Share(
                Findings.Mean(subjects.Select(subject => Welfare.ShareOfPairs(subject, factsOf(subject.Models[model]))))
            );

        Cell Best(Func<ModelResult, Answer<Fact[]>?> factsOf) =>
            Count(
                subjects.Select(subject =>
                    factsOf(subject.Models[model]) is { IsKnown: true } facts
                        ? Welfare.HasBestItem(subject, facts.Value)
                        : (bool?)null
                )
            );
    }

    private string ByNoiseAlone() =>
        results.Noise?.Benchmark is { } twins
            ? $"They do so for {Words.Percent(twins.Disagreeing / (double)twins.People)} of the non-rational "
                + "subjects' twins, from noise alone. "
            : "It is not known here how often noise alone would do that. ";
}
