using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>What a fit is evidence of: more than the floor, and which preferences.</summary>
internal sealed class FitTables(DatasetResults results)
{
    private readonly AnalysisOptions options = results.Options;

    public ReportTable Floor() =>
        ReportTable.Of(
            "Scores net of the floor",
            "No model explains two answers to one menu. A subject's floor is the number of choices that differ from "
                + $"the most frequent answer to their menu{results.WithItsDefault()}, so no score is below it. "
                + $"Means and shares are over all {Words.Count(results.Study.Scored.Count, "subject")}.",
            results.Comparable(),
            [
                new("model", "Model", model => options.NameOf(model)),
                new("mean_score", "Mean score", model => Cell.Mean(results.Study.Scored.MeanScore(model))),
                new("mean_floor", "Mean floor", _ => Cell.Mean(results.Study.Scored.Average(subject => subject.Floor))),
                new("mean_net_score", "Mean score above the floor", model => Cell.Mean(results.MeanAboveFloor(model))),
                new("at_floor", "Subjects at their floor", model => Cell.Share(results.ShareAtFloor(model))),
            ]
        );

    public ReportTable Preferences() =>
        ReportTable.Of(
            "What the fits reveal",
            $"Over the subjects whom the model fits perfectly. {results.Approximate()}"
                + "A pair is ranked if all the best primitives rank it alike, by the model's preference or a rationale of shortlisting. "
                + "A best item is revealed preferred to all others. "
                + "Refined figures take only the undominated primitives. "
                + Refinement()
                + "A figure that rests on an unfinished search, or does not apply, is left out. "
                + results.Basis(),
            options.ModelsThat(model => model.HasPrimitives),
            [
                new("model", "Model", model => options.NameOf(model)),
                new("subjects", "Subjects", model => Cell.Count(results.Fitted(model).Count)),
                new("pairs_revealed", "Pairs ranked", model => Pairs(model, result => result.Revealed)),
                new("pairs_refined", "Pairs ranked, refined", model => Pairs(model, result => result.Refined)),
                new("single_undominated", "With one undominated primitive", model =>
                    Count(results.Fitted(model).Select(IsSingle))
                ),
                new("best_revealed", "With a best item", model => Best(model, result => result.Revealed)),
                new("best_refined", "With a best item, refined", model => Best(model, result => result.Refined)),
            ]
        );

    private static Cell Count(IEnumerable<bool?> verdicts)
    {
        var all = verdicts.ToList();
        return all.Count == 0 || all.Contains(null) ? "" : Cell.Of(all.Count(verdict => verdict == true), "N0");
    }

    private static bool? IsSingle(ModelResult result) =>
        result.Undominated is { } found && (found.Count > 1 || found.Stop == StopReason.None) ? found.Count == 1 : null;

    private static bool HoldsPreferenceFixed(ChoiceModel model) =>
        model is { HasDominance: true, ChoosesSets: false } && RanksItems(model);

    private static bool RanksItems(ChoiceModel model) => model.Description.Relations.Contains(FactType.Prefers);

    private string Refinement()
    {
        var models = options.ModelsThat(HoldsPreferenceFixed);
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

    private Cell Pairs(int model, Func<ModelResult, Answer<Fact[]>?> factsOf)
    {
        if (!RanksItems(options.Models[model]) && options.Models[model].Description.Text is not null)
            return "";
        var shares = results
            .FittedSubjects(model)
            .Select(subject => Welfare.ShareOfPairs(subject, factsOf(subject.Models[model])));
        return Cell.Share(Findings.Mean(shares));
    }

    private Cell Best(int model, Func<ModelResult, Answer<Fact[]>?> factsOf) =>
        Count(
            from subject in RanksItems(options.Models[model]) ? results.FittedSubjects(model) : []
            let facts = factsOf(subject.Models[model])
            select facts is { IsKnown: true } known ? Welfare.HasBestItem(subject, known.Value) : (bool?)null
        );

    private string ByNoiseAlone() =>
        results.Noise?.Benchmark is { } twins
            ? $"They do so for {Words.Percent(twins.Disagreeing / (double)twins.People)} of the non-rational "
                + "subjects' twins, from noise alone. "
            : "It is not known here how often noise alone would do that. ";
}
