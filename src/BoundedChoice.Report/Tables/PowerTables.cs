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
        return new ReportTable(
            "Selten's measures",
            "The hit rate r is the share of subjects with score 0, and the area a is the same share among random "
                + "subjects. "
                + $"{intervals} Rank 1 is best. A model has no rank if it fits nobody, if {tie}, "
                + $"or if a rival's figure is missing. {construction}"
                + $"{new Cautions(results).AreaMethod()} {results.Basis()}",
            [
                new("model", "Model"),
                new("hit_rate", "Hit rate r"),
                new("area", "Area a"),
                .. RankedColumns("difference", "r − a"),
                .. RankedColumns("ratio", "r / a"),
            ],
            [.. results.Power.Select(SeltenRow)]
        );
    }

    public ReportTable Bronars() =>
        new(
            "Bronars pass rates",
            "The cut-off is the least score that 2.5% of random subjects reach or beat. "
                + "A subject passes with a score strictly below it, so nobody passes a cut-off of 0. "
                + (options.Power.Intervals == IntervalMethod.Wilson ? "From and to bound Wilson's 95% interval. " : "")
                + $"{new Cautions(results).AreaMethod()} {results.Basis()}",
            [
                new("model", "Model"),
                new("cutoff", "Cut-off score"),
                new("pass_rate", "Pass rate"),
                new("pass_rate_low", "Pass rate from"),
                new("pass_rate_high", "Pass rate to"),
            ],
            [
                .. results.Power.Select(
                    (power, model) =>
                        (Cell[])
                            [
                                options.NameOf(model),
                                Cutoff(power),
                                Cell.Share(power.PassRate),
                                Cell.Share(power.PassInterval?.Low),
                                Cell.Share(power.PassInterval?.High),
                            ]
                ),
            ]
        );

    private static Cell Cutoff(Power power) =>
        power is { Cutoffs: { } range, Cutoff: null }
            ? $"{range.Least} to {range.Greatest}"
            : Cell.Of(power.Cutoff, "0");

    private static Column[] RankedColumns(string name, string heading) =>
        [
            new(name, heading),
            new($"{name}_low", $"{heading} from"),
            new($"{name}_high", $"{heading} to"),
            new($"{name}_rank", $"{heading} rank"),
        ];

    private bool IsApart(Estimate one, Estimate other) =>
        RanksAnyLead ? one.Value != other.Value : Lead.IsAbove(one, other) || Lead.IsAbove(other, one);

    private Cell[] SeltenRow(Power power, int model) =>
        [
            options.NameOf(model),
            Cell.Rate(power.HitRate),
            Cell.Rate(power.Area),
            .. Ranked(power, each => each.Difference, "0.000"),
            .. Ranked(power, each => each.Ratio, "0.00"),
        ];

    /// <summary>A model whose figure is unknown might be the best, so then nothing is ranked.</summary>
    private Cell[] Ranked(Power power, Func<Power, Estimate?> measure, string format)
    {
        if (measure(power) is not { } estimate)
            return ["", "", "", ""];
        var compared = results.Comparable().ConvertAll(model => results.Power[model]);
        var isOpen = compared.Exists(other => other.Difference is null);
        var rivals = compared
            .Where(other => other.HitRate > 0 && !ReferenceEquals(other, power))
            .Select(measure)
            .ToList();
        isOpen |= rivals.Append(estimate).Any(figure => figure?.Value is null or double.PositiveInfinity);
        var isRival = power.HitRate > 0 && compared.Exists(other => ReferenceEquals(other, power));
        var isRanked = !isOpen && isRival && rivals.TrueForAll(other => IsApart(estimate, other!.Value));
        int? rank = isRanked ? 1 + rivals.Count(other => other!.Value.Value > estimate.Value) : null;
        return
        [
            Cell.Of(estimate.Value, format),
            Cell.Of(estimate.Low, format),
            Cell.Of(estimate.High, format),
            Cell.Of(rank, "0"),
        ];
    }
}
