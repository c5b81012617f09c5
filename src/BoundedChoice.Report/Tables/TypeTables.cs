using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>The main table, and how many follow each model. </summary>
internal sealed class TypeTables(DatasetResults results)
{
    public ReportTable Main(Comparison comparison)
    {
        var fit = comparison.CountsChoices ? "Choices explained" : "Fitted perfectly";
        return ReportTable.Of(
            "How well each model does",
            $"The fit is that of {results.WhomCompared()}, with a 95% interval, beside that of people who choose at random. "
                + "The verdict is from the mixture of types, over all the subjects.",
            comparison.Rows,
            [
                new("model", null, row => string.Join('|', row.Models.Select(results.Options.NameOf))),
                new(null, "Model", row => Phrases.Capital(results.Options.TitlesOf(row.Models))),
                new("measure", null, _ => fit.ToLowerInvariant()),
                new("fit", fit, row => Cell.Share(row.Fit?.Value)),
                new("fit_low", "From", row => Cell.Share(row.Fit?.Low)),
                new("fit_high", "To", row => Cell.Share(row.Fit?.High)),
                new("random_fit", "Random choosers", row => Middle(row.Random)),
                new("predicted", "Choices predicted", row => Middle(row.Predicted)),
                new("verdict", "Verdict", row => row.VerdictInWords()),
            ]
        );
    }

    public ReportTable Shares(TypeResult types) =>
        ReportTable.Of(
            "How many follow each model",
            $"The {Words.Count(types.Subjects.Length, "subject")} as a mixture of rational people who slip, and followers of each model, "
                + "with 95% intervals. A model is named if its p-value is below 5% after Holm's correction for at least three models, and its share is at least 10%. "
                + "Rational people alone can give a share to a model that is not named. "
                + "Power is the chance that a model would be named if a quarter of the subjects followed it, mildly or strongly.",
            types.Rows,
            [
                new("type", null, row => TypeAnalysis.NameOf(row, results.Options)),
                new(null, "Type", row => results.Options.TitleOf(row)),
                new("share", "Share", row => Cell.Share(row.Share.Value)),
                new("share_low", "From", row => Cell.Share(row.Share.Low)),
                new("share_high", "To", row => Cell.Share(row.Share.High)),
                new("p_value", "p-value", row => Cell.PValue(row.P)),
                new("named", "Named", row => row.Models is [] ? "" : Words.YesOrNo(row.IsNamed)),
                new("power_mild", "Power, mild", row => Cell.Of(PowerOf(types, row)?.Mild, "0%")),
                new("power_strong", "Power, strong", row => Cell.Of(PowerOf(types, row)?.Strong, "0%")),
            ]
        );

    public ReportTable Contrasts(GroupTypes groups) =>
        ReportTable.Of(
            "How many follow a model, by group",
            "For the models that some group names, with 95% intervals. The p-value is for equal shares in all these groups, "
                + "taken as different people, after Holm's correction for the models.",
            groups.Contrasts().SelectMany(each => each.Groups, (each, own) => (own.Group, own.Type, each.P)),
            [
                new("type", "Type", row => TypeAnalysis.NameOf(row.Type, results.Options)),
                new("group", "Group", row => row.Group),
                new("share", "Share", row => Cell.Share(row.Type.Share.Value)),
                new("share_low", "From", row => Cell.Share(row.Type.Share.Low)),
                new("share_high", "To", row => Cell.Share(row.Type.Share.High)),
                new("named", "Named", row => Words.YesOrNo(row.Type.IsNamed)),
                new("p_value", "p-value", row => Cell.PValue(row.P)),
            ]
        );

    public static ReportTable Crossings(GroupTypes groups) =>
        ReportTable.Of(
            "The same people in two groups",
            "People by their likeliest type in each of two groups that name a model. A label can be wrong, which weakens any relation.",
            groups.Crossings(),
            [
                new("group", "Group", each => each.Groups.First),
                new("type", "Type there", each => each.Types.First),
                new("other_group", "Other group", each => each.Groups.Second),
                new("other_type", "Type in the other", each => each.Types.Second),
                new("people", "People", each => Cell.Count(each.People)),
                new("expected", "If unrelated", each => Cell.Of(each.Expected, "0.0")),
            ]
        );

    private static Cell Middle(ShareRange? range) =>
        range is { } known ? new Cell($"{known}", (known.Low + known.High) / 2) : "";

    private static StatedPower? PowerOf(TypeResult types, TypeShare row) =>
        Array.Find(types.Powers, own => row.Models.Contains(own.Model));
}
