using BoundedChoice.Analysis.Preferences;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>What the subjects as a whole prefer.</summary>
internal static class PreferenceTables
{
    public static ReportTable Rankings(DatasetResults results)
    {
        var rows =
            from model in results.Revealing()
            let preference = results.Preferences![model]
            from item in Ranking.Of(preference, results.Options.Power.Sampling.Seed).Value
            select (
                Model: model,
                Label: preference.Items[item.Item],
                Own: item,
                Margin: preference.MeanMargin(item.Item)
            );
        return ReportTable.Of(
            "What the subjects as a whole prefer",
            "One item beats another if more subjects are revealed to prefer it than the reverse, and the places follow from that. "
                + "An item's margin is its lead over the others that a subject saw, from −100% to 100%, with a 95% interval. "
                + $"The last column is how often the place holds when the {Words.Count(results.Study.Subjects.Count, "subject")} are resampled. "
                + "In a gap, nothing is revealed between the items that share the place. "
                + "A model that reveals little has small margins. welfare.csv has each pair.",
            rows,
            [
                new("model", "Model", row => results.Options.NameOf(row.Model)),
                new("item", "Item", row => row.Label),
                new("place", "Place", row => Cell.Of(row.Own.Place, "0")),
                new("shared", "Shared in a", row => WelfareAnalysis.NameOf(row.Own.Shared)),
                new("margin", "Margin", row => Cell.Share(row.Margin?.Value)),
                new("margin_low", "From", row => Cell.Share(row.Margin?.Low)),
                new("margin_high", "To", row => Cell.Share(row.Margin?.High)),
                new("holds", "The place holds", row => Cell.Of(row.Own.Holds, "0%")),
            ]
        );
    }
}
