using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Encodings;
using BoundedChoice.Report.Prose;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Tables;

/// <summary>The four tables of Akgün and Gerasimou (2026) for one dataset, and which models fit together.</summary>
internal sealed class PaperTables(DatasetResults results)
{
    private const int MostScoreRows = 12;
    private const int MostCombinations = 12;

    private readonly AnalysisOptions options = results.Options;
    private readonly List<SubjectResult> members = results.Study.Members;

    public string Basis => $"Population: {Population}. Semantics: {ModelCatalog.NameOf(options.Semantics)}.";

    public string Approximate =>
        results.Contenders().Count < options.Models.Length
            ? "For rational choice, which fits none of them, its best approximate fits are taken. "
            : "";

    private List<FitSet> FitSets => field ??= results.FitSets();

    private string Population
    {
        get
        {
            if (options.Power.Population == Analysis.Population.All)
                return $"all {Words.Count(members.Count, "subject")}";
            if (results.Study.MembershipStop == StopReason.None)
                return $"the {Words.Count(members.Count, "non-rational subject")}";
            return $"the {Words.Count(members.Count, "subject")} known not to be rational";
        }
    }

    public ReportTable Scores() =>
        new(
            "Subjects by score",
            "The share of subjects at each score: the least number of choices that the model must count as "
                + $"mistakes. {Basis}",
            [
                new("score", "Score"),
                .. options.EachModel().Select(options.NameOf).Select(name => new Column(name, name)),
            ],
            [.. Bands().Select(ScoreRow)]
        );

    public ReportTable Combinations()
    {
        var groups = FitSets.ConvertAll(part => KeyValuePair.Create(part.Name, part.Subjects.Count));
        if (groups.Count > MostCombinations)
        {
            groups =
            [
                .. groups.Take(MostCombinations),
                new("other combinations", groups.Skip(MostCombinations).Sum(group => group.Value)),
            ];
        }

        return new ReportTable(
            "Which models fit together",
            $"Subjects by the exact set of models that explain all their choices. {Basis}",
            [new("models", "Models with score 0"), new("subjects", "Subjects"), new("share", "Share")],
            groups.ConvertAll(group => (Cell[])[group.Key, Cell.Of(group.Value, "N0"), Share(group.Value)])
        );
    }

    public ReportTable PrimitivesByFit()
    {
        var rows =
            from part in FitSets.Take(MostCombinations)
            from model in part.Models
            where options.Models[model].HasPrimitives
            let counts = part.Subjects.ConvertAll(subject => subject.Models[model].Undominated!.Value)
            select (Cell[])
                [
                    part.Name,
                    options.NameOf(model),
                    Cell.Of(counts.Count, "N0"),
                    .. MeanAndMedian(counts),
                    counts.TrueForAll(IsExact) ? "exact" : "at least",
                ];
        return new ReportTable(
            "Primitives by the models that fit",
            "The mean and the median number of undominated primitives, among the subjects whom exactly these models "
                + $"fit perfectly. {Basis}",
            [
                new("models", "Models with score 0"),
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("undominated_mean", "Mean"),
                new("undominated_median", "Median"),
                new("counts", "Counts"),
            ],
            [.. rows]
        );
    }

    public ReportTable Selten()
    {
        var intervals = options.Power.Intervals switch
        {
            IntervalMethod.Wilson => "Low and high bound 95% intervals, from Wilson's interval for each share.",
            IntervalMethod.Delta => "Low and high bound 95% intervals by the delta method.",
            _ => "Low and high follow Table 2 of Akgün and Gerasimou (2026), and are too narrow for the ratio.",
        };
        var construction =
            results.Contenders().Count < options.Models.Length
                ? "Rational choice has a hit rate of 0 here by construction. "
                : "";
        return new ReportTable(
            "Selten's measures",
            "The hit rate r is the share of subjects with score 0, and the area a is the same share among random "
                + "subjects. "
                + $"{intervals} Rank 1 is best; a tie, or a model that fits nobody, has no rank, and none has "
                + $"where a rival's figure is missing. {construction}"
                + $"{new Cautions(results).AreaMethod()} {Basis}",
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

    public ReportTable Primitives()
    {
        var countsAll = options.CountAllLimit is not null;
        Column[] compatible =
        [
            new("compatible_mean", "Compatible"),
            new("compatible_median", "Median"),
            new("discarded", "Discarded"),
        ];
        var dominated = countsAll
            ? "Discarded is the share of all compatible primitives that are dominated."
            : "run --count-all adds the dominated primitives.";
        var isOpen = members.Exists(subject => Array.Exists(subject.Models, result => result.Score.IsUnknown));
        return new ReportTable(
            "Primitives for each subject",
            "The mean number of primitives, then the median, over the subjects whom the model fits perfectly. "
                + Approximate
                + (isOpen ? "A subject whose score is unknown is left out. " : "")
                + $"{dominated} {Basis}",
            [
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("undominated_mean", "Undominated"),
                new("undominated_median", "Median"),
                .. countsAll ? compatible : [],
                new("counts", "Counts"),
            ],
            [
                .. options
                    .EachModel()
                    .Where(model => options.Models[model].HasPrimitives)
                    .Select(model => PrimitivesRow(model, countsAll)),
            ]
        );
    }

    public ReportTable Bronars() =>
        new(
            "Bronars pass rates",
            "The cut-off is the least score that 2.5% of random subjects reach or beat. "
                + "A subject passes with a score strictly below it, so nobody passes a cut-off of 0. "
                + (options.Power.Intervals == IntervalMethod.Wilson ? "Low and high bound Wilson's 95% interval. " : "")
                + $"{new Cautions(results).AreaMethod()} {Basis}",
            [
                new("model", "Model"),
                new("cutoff", "Cut-off"),
                new("pass_rate", "Pass rate"),
                new("pass_rate_low", "low"),
                new("pass_rate_high", "high"),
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
        [new(name, heading), new($"{name}_low", "low"), new($"{name}_high", "high"), new($"{name}_rank", "rank")];

    private static bool IsExact(Listing listing) => listing.Status == SearchStatus.Complete;

    private static Cell[] MeanAndMedian(List<Listing> listings)
    {
        if (listings.Count == 0)
            return ["", ""];
        var counts = listings.Select(listing => (double)listing.Count).Order().ToList();
        var mean = counts.Average();
        var median = (counts[(counts.Count - 1) / 2] + counts[counts.Count / 2]) / 2;
        var bound = listings.TrueForAll(IsExact) ? "" : "≥";
        return [new($"{bound}{mean:N1}", mean), new($"{bound}{median:N1}", median)];
    }

    private IEnumerable<Band> Bands()
    {
        var scores = members.SelectMany(subject => subject.Models, (_, result) => result.Score).ToList();
        var highest = scores.Max(score => score.Value) ?? 0;
        var width = Math.Max(1, (highest + MostScoreRows - 1) / MostScoreRows);
        yield return Band.Of("0", 0, 0);
        for (var next = 1; next <= highest; next += width)
        {
            var last = next + width - 1;
            yield return Band.Of(width == 1 ? $"{next}" : $"{next} to {last}", next, last);
        }
        Band[] others =
        [
            new("unknown", score => score.IsUnknown),
            new("infeasible", score => score.Status == SearchStatus.Infeasible),
        ];
        foreach (var band in others.Where(band => scores.Exists(band.Holds)))
            yield return band;
    }

    private Cell[] ScoreRow(Band band) => [band.Label, .. options.EachModel().Select(model => ShareIn(band, model))];

    /// <summary>Empty where an unknown score may belong.</summary>
    private Cell ShareIn(Band band, int model)
    {
        var scores = members.Select(subject => subject.Models[model].Score);
        return scores.Any(score => band.MayHold?.Invoke(score) == true)
            ? ""
            : Share(scores.Count(score => band.Holds(score)));
    }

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
        var isOpen = Array.Exists(results.Power, other => other.Difference is null);
        var rivals = results.Power.Where(other => other.HitRate > 0).Select(other => measure(other)?.Value).ToList();
        isOpen |= rivals.Exists(value => value is null or double.PositiveInfinity);
        var isRanked = !isOpen && power.HitRate > 0 && rivals.Count(value => value == estimate.Value) == 1;
        int? rank = isRanked ? 1 + rivals.Count(value => value > estimate.Value) : null;
        return
        [
            Cell.Of(estimate.Value, format),
            Cell.Of(estimate.Low, format),
            Cell.Of(estimate.High, format),
            Cell.Of(rank, "0"),
        ];
    }

    private Cell[] PrimitivesRow(int model, bool countsAll)
    {
        var fitted = results.Fitted(model);
        var undominated = fitted.ConvertAll(result => result.Undominated!.Value);
        var compatible = fitted.Select(result => result.Compatible).OfType<Listing>().ToList();
        var isExact = undominated.Concat(compatible).All(IsExact);

        List<Cell> row = [options.NameOf(model), Cell.Of(fitted.Count, "N0"), .. MeanAndMedian(undominated)];
        if (countsAll)
        {
            var kept =
                undominated.Sum(listing => (double)listing.Count) / compatible.Sum(listing => (double)listing.Count);
            row.AddRange([.. MeanAndMedian(compatible), Cell.Share(isExact && compatible.Count > 0 ? 1 - kept : null)]);
        }
        var exactness = isExact ? "exact" : "at least";
        return [.. row, fitted.Count == 0 ? "" : exactness];
    }

    private Cell Share(int subjects) => Cell.Share(members.Count == 0 ? null : subjects / (double)members.Count);

    private sealed record Band(string Label, Predicate<Score> Holds, Predicate<Score>? MayHold = null)
    {
        public static Band Of(string label, int low, int high) =>
            new(
                label,
                score => score.Value >= low && score.Value <= high,
                score => score.IsUnknown && score.Lower <= high && (score.Upper ?? low) >= low
            );
    }
}
