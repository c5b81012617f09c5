using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>The main table, and how many follow each model. Each is null where it would have no row.</summary>
internal sealed class TypeTables(DatasetResults results)
{
    public ReportTable? Main(Comparison comparison)
    {
        var fit = comparison.CountsChoices ? "Choices explained" : "Fitted perfectly";
        return Of(
            "How well each model does",
            $"The fit is that of {results.WhomCompared()}, with a 95% interval, beside that of people who choose at random. "
                + "The verdict is from the mixture of types, over all the subjects.",
            [
                new("model", null),
                new(null, "Model"),
                new("measure", null),
                new("fit", fit),
                new("fit_low", "From"),
                new("fit_high", "To"),
                new("random_fit", "Random choosers"),
                new("predicted", "Choices predicted"),
                new("verdict", "Verdict"),
            ],
            comparison.Rows.ConvertAll<Cell[]>(row =>
                [
                    string.Join('|', row.Models.Select(results.Options.NameOf)),
                    Phrases.Capital(results.Options.TitlesOf(row.Models)),
                    fit.ToLowerInvariant(),
                    Cell.Share(row.Fit?.Value),
                    Cell.Share(row.Fit?.Low),
                    Cell.Share(row.Fit?.High),
                    Middle(row.Random),
                    Middle(row.Predicted),
                    row.VerdictInWords(),
                ]
            )
        );
    }

    public ReportTable? Shares(TypeResult types) =>
        Of(
            "How many follow each model",
            $"The {Words.Count(types.Subjects.Length, "subject")} as a mixture of rational people who slip, and followers of each model, "
                + "with 95% intervals. A model is named if its p-value is below 5% after Holm's correction for at least three models, and its share is at least 10%. "
                + "Rational people alone can give a share to a model that is not named. "
                + "Power is the chance that a model would be named if a quarter of the subjects followed it, mildly or strongly.",
            [
                new("type", null),
                new(null, "Type"),
                new("share", "Share"),
                new("share_low", "From"),
                new("share_high", "To"),
                new("p_value", "p-value"),
                new("named", "Named"),
                new("power_mild", "Power, mild"),
                new("power_strong", "Power, strong"),
            ],
            [.. types.Rows.Select(row => ShareRow(types, row))]
        );

    public ReportTable? Contrasts(GroupTypes groups) =>
        Of(
            "How many follow a model, by group",
            "For the models that some group names, with 95% intervals. The p-value is for equal shares in all these groups, "
                + "taken as different people, after Holm's correction for the models.",
            [
                new("type", "Type"),
                new("group", "Group"),
                new("share", "Share"),
                new("share_low", "From"),
                new("share_high", "To"),
                new("named", "Named"),
                new("p_value", "p-value"),
            ],
            [
                .. groups
                    .Contrasts()
                    .SelectMany(
                        contrast => contrast.Groups,
                        (contrast, own) =>
                            (Cell[])
                                [
                                    TypeAnalysis.NameOf(own.Type, results.Options),
                                    own.Group,
                                    .. Interval(own.Type),
                                    Words.YesOrNo(own.Type.IsNamed),
                                    Cell.PValue(contrast.P),
                                ]
                    ),
            ]
        );

    public static ReportTable? Crossings(GroupTypes groups) =>
        Of(
            "The same people in two groups",
            "People by their likeliest type in each of two groups that name a model. A label can be wrong, which weakens any relation.",
            [
                new("group", "Group"),
                new("type", "Type there"),
                new("other_group", "Other group"),
                new("other_type", "Type in the other"),
                new("people", "People"),
                new("expected", "If unrelated"),
            ],
            groups
                .Crossings()
                .ConvertAll<Cell[]>(each =>
                    [
                        each.Groups.First,
                        each.Types.First,
                        each.Groups.Second,
                        each.Types.Second,
                        Cell.Of(each.People, "N0"),
                        Cell.Of(each.Expected, "0.0"),
                    ]
                )
        );

    private static ReportTable? Of(string title, string note, Column[] columns, List<Cell[]> rows) =>
        rows is [] ? null : new(title, note, columns, rows);

    private static Cell Middle(ShareRange? range) =>
        range is { } known ? new Cell($"{known}", (known.Low + known.High) / 2) : "";

    private static Cell[] Interval(TypeShare type) =>
        [Cell.Share(type.Share.Value), Cell.Share(type.Share.Low), Cell.Share(type.Share.High)];

    private Cell[] ShareRow(TypeResult types, TypeShare row)
    {
        var power = Array.Find(types.Powers, own => row.Models.Contains(own.Model));
        return
        [
            TypeAnalysis.NameOf(row, results.Options),
            results.Options.TitleOf(row),
            .. Interval(row),
            Cell.PValue(row.P),
            row.Models is [] ? "" : Words.YesOrNo(row.IsNamed),
            Cell.Of(power?.Mild, "0%"),
            Cell.Of(power?.Strong, "0%"),
        ];
    }
}
