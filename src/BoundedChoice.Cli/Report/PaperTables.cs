using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Report;

/// <summary>The four tables of Akgün and Gerasimou (2026) for one dataset, and which models fit together.</summary>
internal sealed class PaperTables(Findings findings, Settings settings)
{
    private const int MostScoreRows = 12;
    private const int MostCombinations = 12;

    private readonly List<SubjectResult> population = findings.Population;
    private readonly ChoiceModel[] models = findings.Models;

    public static string[] FileStems { get; } =
    ["table1-scores", "table2-selten", "table3-primitives", "table4-bronars"];

    private string Basis =>
        "Population: "
        + $"{(settings.NonRationalOnly ? "the" : "all")} "
        + $"{Findings.Count(population.Count, settings.NonRationalOnly ? "non-rational subject" : "subject")}. "
        + $"Semantics: {ModelCatalog.NameOf(settings.Semantics)}.";

    public ReportTable Scores()
    {
        var scores = population.SelectMany(subject => subject.Models, (_, result) => result.Score).ToList();
        var highest = scores.Max(score => score.Value) ?? 0;
        var width = Math.Max(1, (highest + MostScoreRows - 1) / MostScoreRows);
        List<(string Label, Func<Score, bool> Holds)> bands = [("0", score => score.Value == 0)];
        foreach (var low in Enumerable.Range(0, (highest + width - 1) / width).Select(band => 1 + band * width))
        {
            bands.Add(
                (width == 1 ? $"{low}" : $"{low} to {low + width - 1}", score =>
                    score.Value >= low && score.Value < low + width
                )
            );
        }

        if (scores.Exists(score => score.IsUnknown))
            bands.Add(("unknown", score => score.IsUnknown));
        if (scores.Exists(score => score.Status == SearchStatus.Infeasible))
            bands.Add(("infeasible", score => score.Status == SearchStatus.Infeasible));
        return new ReportTable(
            "Subjects by score",
            "The share of subjects at each score: the least number of choices that the model must count as "
                + $"mistakes. {Basis}",
            [("score", "Score"), .. models.Select((_, model) => (NameOf(model), NameOf(model)))],
            [
                .. bands.Select(band =>
                    (Cell[])
                        [
                            band.Label,
                            .. models.Select(
                                (_, model) =>
                                    Share(population.Count(subject => band.Holds(subject.Models[model].Score)))
                            ),
                        ]
                ),
            ]
        );
    }

    public ReportTable Combinations()
    {
        var groups = population
            .CountBy(subject =>
                Array.Exists(subject.Models, result => result.Score.IsBelow(1) is null) ? "unknown"
                : string.Join(
                    ", ",
                    Enumerable
                        .Range(0, models.Length)
                        .Where(model => subject.Models[model].Score.Value == 0)
                        .Select(NameOf)
                )
                    is { Length: > 0 } names
                    ? names
                : "none"
            )
            .OrderByDescending(group => group.Value)
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .ToList();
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
            [("models", "Models with score 0"), ("subjects", "Subjects"), ("share", "Share")],
            groups.ConvertAll(group => (Cell[])[group.Key, Cell.Of(group.Value, "N0"), Share(group.Value)])
        );
    }

    public ReportTable Selten() =>
        new(
            "Selten's measures",
            "The hit rate r is the share of subjects with score 0, and the area a is the same share among random "
                + "subjects. "
                + (
                    settings.Intervals == IntervalMethod.Delta
                        ? "Low and high bound 95% intervals by the delta method. "
                        : "Low and high follow Table 2 of Akgün and Gerasimou (2026), and are too narrow for the "
                            + "ratio. "
                )
                + $"Rank 1 is best. {AreaMethod} {Basis}",
            [
                ("model", "Model"),
                ("hit_rate", "Hit rate r"),
                ("area", "Area a"),
                ("difference", "r − a"),
                ("difference_low", "low"),
                ("difference_high", "high"),
                ("difference_rank", "rank"),
                ("ratio", "r / a"),
                ("ratio_low", "low"),
                ("ratio_high", "high"),
                ("ratio_rank", "rank"),
            ],
            [
                .. findings.Power.Select(
                    (power, model) =>
                        (Cell[])
                            [
                                NameOf(model),
                                Cell.Rate(power.HitRate),
                                Cell.Rate(power.Area),
                                .. Ranked(power, each => each.Difference, "0.000"),
                                .. Ranked(power, each => each.Ratio, "0.00"),
                            ]
                ),
            ]
        );

    public ReportTable Primitives()
    {
        var countsAll = settings.Switch(Flag.CountAll);
        return new ReportTable(
            "Primitives for each subject",
            "The mean number of primitives, then the median, over the subjects whom the model fits perfectly; "
                + "for rc in a non-rational population, over its best approximate fits. "
                + (
                    countsAll
                        ? "Discarded is the share of all compatible primitives that are dominated. "
                        : "run --count-all adds the dominated primitives. "
                )
                + Basis,
            [
                ("model", "Model"),
                ("subjects", "Subjects"),
                ("undominated_mean", "Undominated"),
                ("undominated_median", "Median"),
                .. countsAll
                    ? [("compatible_mean", "Compatible"), ("compatible_median", "Median"), ("discarded", "Discarded")]
                    : Array.Empty<(string, string)>(),
                ("counts", "Counts"),
            ],
            [
                .. Enumerable
                    .Range(0, models.Length)
                    .Where(model => models[model].HasPrimitives)
                    .Select(model =>
                    {
                        var fitted = Fitted(model);
                        var (undominated, compatible) = (
                            fitted.ConvertAll(result => result.Undominated!.Value),
                            fitted.Select(result => result.Compatible).OfType<Listing>().ToList()
                        );
                        var exact = undominated
                            .Concat(compatible)
                            .All(listing => listing.Status == SearchStatus.Complete);
                        var discarded =
                            exact && compatible.Count > 0
                                ? 1
                                    - undominated.Sum(listing => (double)listing.Count)
                                        / compatible.Sum(listing => (double)listing.Count)
                                : default(double?);
                        return (Cell[])
                            [
                                NameOf(model),
                                Cell.Of(fitted.Count, "N0"),
                                .. Centre(undominated),
                                .. countsAll ? [.. Centre(compatible), Cell.Share(discarded)] : Array.Empty<Cell>(),
                                fitted.Count == 0 ? ""
                                : exact ? "exact"
                                : "at least",
                            ];
                    }),
            ]
        );
    }

    public ReportTable Bronars() =>
        new(
            "Bronars pass rates",
            "The cut-off is the least score that 2.5% of random subjects reach or beat. "
                + "A subject passes with a score strictly below it, so nobody passes a cut-off of 0. "
                + $"{AreaMethod} {Basis}",
            [("model", "Model"), ("cutoff", "Cut-off"), ("pass_rate", "Pass rate")],
            [
                .. findings.Power.Select(
                    (power, model) =>
                        (Cell[])
                            [
                                NameOf(model),
                                power.Cutoffs is var (least, greatest) && least != greatest
                                    ? $"{least} to {greatest}"
                                    : Cell.Of(power.Cutoff, "0"),
                                Cell.Share(power.PassRate),
                            ]
                ),
            ]
        );

    /// <summary>
    /// The table and the figure of primitives are about perfect fits, except for rc in a population where it has none.
    /// </summary>
    public static bool IsFitted(ChoiceModel model, Score score, bool nonRationalOnly) =>
        score.Value == 0 || (score.Value > 0 && nonRationalOnly && model is RationalChoice);

    public List<ModelResult> Fitted(int model) =>
        [
            .. population
                .Select(subject => subject.Models[model])
                .Where(result => IsFitted(models[model], result.Score, settings.NonRationalOnly)),
        ];

    public string NameOf(int model) =>
        models[model].Semantics == settings.Semantics || !models[model].HasPrimitives
            ? models[model].Name
            : $"{models[model].Name}@{ModelCatalog.NameOf(models[model].Semantics)}";

    private string AreaMethod => findings.Power.Length == 0 ? "" : findings.AreaMethod();

    private static Cell[] Centre(List<Listing> listings)
    {
        var counts = listings.Select(listing => (double)listing.Count).Order().ToList();
        var bound = listings.TrueForAll(listing => listing.Status == SearchStatus.Complete) ? "" : "≥";
        return counts.Count == 0
            ? ["", ""]
            : Array.ConvertAll(
                [counts.Average(), (counts[(counts.Count - 1) / 2] + counts[counts.Count / 2]) / 2],
                value => new Cell($"{bound}{value:N1}", value)
            );
    }

    private Cell Share(int subjects) => Cell.Share(population.Count == 0 ? null : subjects / (double)population.Count);

    private Cell[] Ranked(Power power, Func<Power, Estimate?> measure, string format) =>
        measure(power) is { } estimate
            ?
            [
                Cell.Of(estimate.Value, format),
                Cell.Of(estimate.Low, format),
                Cell.Of(estimate.High, format),
                Cell.Of(1 + findings.Power.Count(other => measure(other)?.Value > estimate.Value), "0"),
            ]
            : ["", "", "", ""];
}
