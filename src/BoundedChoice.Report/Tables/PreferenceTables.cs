using BoundedChoice.Analysis.Preferences;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>What the subjects as a whole prefer.</summary>
internal static class PreferenceTables
{
    /// <summary>Null where no model ranks the items.</summary>
    public static ReportTable? Rankings(DatasetResults results)
    {
        List<Cell[]> rows = [.. results.Revealing().SelectMany(model => Rows(results, model))];
        return rows is []
            ? null
            : new ReportTable(
                "What the subjects as a whole prefer",
                "One item beats another if more subjects are revealed to prefer it than the reverse, and the places follow from that. "
                    + "An item's margin is its lead over the others that a subject saw, from −100% to 100%, with a 95% interval. "
                    + $"The last column is how often the place holds when the {Words.Count(results.Study.Subjects.Count, "subject")} are resampled. "
                    + "A model that reveals little has small margins. welfare.csv has each pair.",
                [
                    new("model", "Model"),
                    new("item", "Item"),
                    new("place", "Place"),
                    new("shared", "Shared in a"),
                    new("margin", "Margin"),
                    new("margin_low", "From"),
                    new("margin_high", "To"),
                    new("holds", "The place holds"),
                ],
                rows
            );
    }

    private static IEnumerable<Cell[]> Rows(DatasetResults results, int model)
    {
        var preference = results.Preferences![model];
        return from item in Ranking.Of(preference, results.Options.Power.Sampling.Seed).Value
            let margin = preference.MeanMargin(item.Item)
            select (Cell[])
                [
                    results.Options.NameOf(model),
                    preference.Items[item.Item],
                    Cell.Of(item.Place, "0"),
                    WelfareAnalysis.NameOf(item.Shared),
                    Cell.Share(margin?.Value),
                    Cell.Share(margin?.Low),
                    Cell.Share(margin?.High),
                    Cell.Of(item.Holds, "0%"),
                ];
    }
}
