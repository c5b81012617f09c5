using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>Tables 2 and 4 of Akgün and Gerasimou (2026): the subjects set against uniform choosers.</summary>
internal sealed class PowerTables(DatasetResults results)
{
    private readonly AnalysisOptions options = results.Options;

    /// <summary>As the paper does, whose table these intervals reproduce.</summary>
    private bool RanksAnyLead => options.Power.Intervals == IntervalMethod.Paper;

    public ReportTable Selten()
    {
        var intervals = options.Power.Intervals switch
        {
            IntervalMethod.Wilson => "From and to bound 95% intervals, from Wilson's interval for each share.",
            IntervalMethod.Delta => "From and to bound 95% intervals by the delta method.",
            _ => "From and to follow Table 2 of Akgün and Gerasimou (2026), and are too narrow for the ratio.",
        };
        var tie = RanksAnyLead ? "it ties" : "its interval meets a rival's";
        var construction = results.ExcludesRationalChoice()
            ? "Rational choice has a hit rate of 0 here by construction. "
            : "";
        return ReportTable.Of(
            "Selten's measures",
            "The hit rate r is the share of subjects with score 0, and the area a is the same share among random "
                + "subjects. "
                + $"{intervals} Rank 1 is best. A model has no rank if it fits nobody, if {tie}, "
                + $"or if a rival's figure is missing. {construction}"
                + $"{new Cautions(results).AreaMethod()} {results.Basis()}",
            results.Power.Index(),
            [
                new("model", "Model", row => options.NameOf(row.Index)),
                new("hit_rate", "Hit rate r", row => Cell.Rate(row.Item.HitRate)),
                new("area", "Area a", row => Cell.Rate(row.Item.Area)),
                .. Ranked("difference", "r − a", power => power.Difference, "0.000"),
                .. Ranked("ratio", "r / a", power => power.Ratio, "0.00"),
            ]
        );
    }

    public ReportTable Bronars() =>
        ReportTable.Of(
            "Bronars pass rates",
            "The cut-off is the least score that 2.5% of random subjects reach or beat. "
                + "A subject passes with a score strictly below it, so nobody passes a cut-off of 0. "
                + (options.Power.Intervals == IntervalMethod.Wilson ? "From and to bound Wilson's 95% interval. " : "")
                + $"{new Cautions(results).AreaMethod()} {results.Basis()}",
            results.Power.Index(),
            [
                new("model", "Model", row => options.NameOf(row.Index)),
                new("cutoff", "Cut-off score", row => Cutoff(row.Item)),
                new("pass_rate", "Pass rate", row => Cell.Share(row.Item.PassRate)),
                new("pass_rate_low", "Pass rate from", row => Cell.Share(row.Item.PassInterval?.Low)),
                new("pass_rate_high", "Pass rate to", row => Cell.Share(row.Item.PassInterval?.High)),
            ]
        );

    private static Cell Cutoff(Power power) =>
        power is { Cutoffs: { } range, Cutoff: null }
            ? $"{range.Least} to {range.Greatest}"
            : Cell.Of(power.Cutoff, "0");

    private Column<(int Index, Power Item)>[] Ranked(
        string name,
        string heading,
        Func<Power, Estimate?> measure,
        string format
    ) =>
        [
            new(name, heading, row => Cell.Of(measure(row.Item)?.Value, format)),
            new($"{name}_low", $"{heading} from", row => Cell.Of(measure(row.Item)?.Low, format)),
            new($"{name}_high", $"{heading} to", row => Cell.Of(measure(row.Item)?.High, format)),
            new($"{name}_rank", $"{heading} rank", row => Cell.Of(Rank(row.Item, measure), "0")),
        ];

    private bool IsApart(Estimate one, Estimate other) =>
        RanksAnyLead ? one.Value != other.Value : Lead.IsAbove(one, other) || Lead.IsAbove(other, one);

    /// <summary>A model whose figure is unknown might be the best, so then nothing is ranked.</summary>
    private int? Rank(Power power, Func<Power, Estimate?> measure)
    {
        if (measure(power) is not { } estimate)
            return null;
        var compared = results.Comparable().ConvertAll(model => results.Power[model]);
        var isOpen = compared.Exists(other => other.Difference is null);
        var rivals = compared
            .Where(other => other.HitRate > 0 && !ReferenceEquals(other, power))
            .Select(measure)
            .ToList();
        isOpen |= rivals.Append(estimate).Any(figure => figure?.Value is null or double.PositiveInfinity);
        var isRival = power.HitRate > 0 && compared.Exists(other => ReferenceEquals(other, power));
        var isRanked = !isOpen && isRival && rivals.TrueForAll(other => IsApart(estimate, other!.Value));
        return isRanked ? 1 + rivals.Count(other => other!.Value.Value > estimate.Value) : null;
    }
}
