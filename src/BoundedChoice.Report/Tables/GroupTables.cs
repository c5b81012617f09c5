using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>A dataset's groups side by side.</summary>
internal sealed class GroupTables(DatasetResults results, GroupTests tests, GroupFindings findings)
{
    /// <summary>Null where no pair was compared.</summary>
    public ReportTable? Contrasts() =>
        tests.Contrasts is []
            ? null
            : new(
                $"The {findings.MeasureName}, by pairs of groups",
                "This measure is fixed beforehand. A p-value is from seeded permutations of the two groups, "
                    + $"and is corrected for the number of pairs by Holm's method. {findings.Pairing}",
                [
                    new("group", "Group"),
                    new("other_group", "Other group"),
                    new("measure", null),
                    new("mean", "Figure in the group"),
                    new("other_mean", "Figure in the other"),
                    new("difference", "Difference"),
                    new("difference_low", "95% interval from"),
                    new("difference_high", "95% interval to"),
                    new("p_value", "p-value"),
                    new("adjusted_p_value", "Corrected p-value"),
                ],
                [.. tests.Contrasts.Select(ContrastRow)]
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
        return new ReportTable(
            "Groups compared",
            $"Over all subjects, rational or not. {test} Groups that saw different menus can differ for that "
                + "reason alone.",
            [
                new("model", "Model"),
                new("group", "Group"),
                new("subjects", "Subjects"),
                new("perfect_fits", "Perfect fits"),
                new("perfect_fits_p", "p-value for fits"),
                new("mean_score", "Mean score"),
                new("mean_score_p", "p-value for scores"),
                new("perfect_fits_adjusted_p", "Corrected p for fits"),
                new("mean_score_adjusted_p", "Corrected p for scores"),
            ],
            [.. results.Options.EachModel().SelectMany(_ => results.Study.Groups, Row)]
        );
    }

    private Cell[] ContrastRow(GroupContrast pair, int place) =>
        [
            pair.First.Group,
            pair.Second.Group,
            tests.IsShare ? "rational" : "rc score",
            Figure(pair.First.Mean),
            Figure(pair.Second.Mean),
            Figure(pair.First.Mean - pair.Second.Mean),
            Figure(pair.Difference?.Low),
            Figure(pair.Difference?.High),
            Cell.PValue(pair.P),
            Cell.PValue(tests.AdjustedContrasts[place]),
        ];

    private Cell Figure(double? value) => tests.IsShare ? Cell.Share(value) : Cell.Of(value, "0.00");

    private Cell[] Row(int model, Study group)
    {
        var scores = group.Scored.ConvertAll(subject => subject.Models[model].Score);
        var (fits, means) = results.IsUnplaced(group.Group) ? default : tests.Tested.GetValueOrDefault(model);
        return
        [
            results.Options.NameOf(model),
            group.Group!,
            Cell.Of(scores.Count, "N0"),
            Cell.Share(Verdicts.Share(scores.Select(score => score.IsBelow(1)))),
            Cell.PValue(fits?.Alone),
            Cell.Of(Findings.Mean(scores.Select(score => (double?)score.Value)), "0.00"),
            Cell.PValue(means?.Alone),
            Cell.PValue(fits?.Corrected),
            Cell.PValue(means?.Corrected),
        ];
    }
}
