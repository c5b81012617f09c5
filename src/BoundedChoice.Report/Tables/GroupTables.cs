using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>A dataset's groups side by side.</summary>
internal sealed class GroupTables(DatasetResults results, GroupTests tests, GroupFindings findings)
{
    public ReportTable Contrasts() =>
        ReportTable.Of(
            $"The {findings.MeasureName}, by pairs of groups",
            "This measure is fixed beforehand. A p-value is from seeded permutations of the two groups, "
                + $"and is corrected for the number of pairs by Holm's method. {findings.Pairing}",
            tests.Contrasts,
            [
                new("group", "Group", pair => pair.First.Group),
                new("other_group", "Other group", pair => pair.Second.Group),
                new("measure", null, _ => tests.IsShare ? "rational" : "rc score"),
                new("mean", "Figure in the group", pair => Figure(pair.First.Mean)),
                new("other_mean", "Figure in the other", pair => Figure(pair.Second.Mean)),
                new("difference", "Difference", pair => Figure(pair.First.Mean - pair.Second.Mean)),
                new("difference_low", "95% interval from", pair => Figure(pair.Difference?.Low)),
                new("difference_high", "95% interval to", pair => Figure(pair.Difference?.High)),
                new("p_value", "p-value", pair => Cell.PValue(pair.P)),
                new("adjusted_p_value", "Corrected p-value", pair => Cell.PValue(tests.AdjustedP(pair))),
            ]
        );

    public ReportTable Groups()
    {
        var test =
            tests.Tested.Count == 0
                ? "No test could be made."
                : $"Each p is for a difference among all groups, from {tests.Comparison.Permutations:N0} "
                    + "seeded permutations. The last two are "
                    + "corrected for all these tests, by each permutation's greatest statistic; "
                    + $"the headline's test was fixed beforehand, and needs no such correction. {findings.Pairing}";
        var rows =
            from model in results.Options.EachModel()
            from own in results.Study.Groups
            let tested = results.IsUnplaced(own.Group) ? default : tests.Tested.GetValueOrDefault(model)
            select (Model: model, own.Group, own.Scored, tested.Fits, tested.Scores);
        return ReportTable.Of(
            "Groups compared",
            $"Over all subjects, rational or not. {test} Groups that saw different menus can differ for that "
                + "reason alone.",
            rows,
            [
                new("model", "Model", row => results.Options.NameOf(row.Model)),
                new("group", "Group", row => row.Group!),
                new("subjects", "Subjects", row => Cell.Count(row.Scored.Count)),
                new("perfect_fits", "Perfect fits", row => Cell.Share(row.Scored.ShareFitted(row.Model))),
                new("perfect_fits_p", "p-value for fits", row => Cell.PValue(row.Fits?.Alone)),
                new("mean_score", "Mean score", row => Cell.Mean(row.Scored.MeanScore(row.Model))),
                new("mean_score_p", "p-value for scores", row => Cell.PValue(row.Scores?.Alone)),
                new("perfect_fits_adjusted_p", "Corrected p for fits", row => Cell.PValue(row.Fits?.Corrected)),
                new("mean_score_adjusted_p", "Corrected p for scores", row => Cell.PValue(row.Scores?.Corrected)),
            ]
        );
    }

    private Cell Figure(double? value) => tests.IsShare ? Cell.Share(value) : Cell.Of(value, "0.00");
}
