using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>The non-rational subjects beside their twins.</summary>
internal sealed class NoiseTables(DatasetResults results, NoiseTest test)
{
    private readonly AnalysisOptions options = results.Options;

    public ReportTable Noise() =>
        new(
            "The test against twins",
            $"The {Words.Count(test.Population.Count, "non-rational subject")}, set against twins: utility maximisers on the same menus with the same "
                + "rational score, who slip (tremble, logit and probit) or whose tastes vary. A p-value is the chance that twins have a "
                + "total score as low as the subjects. Holm p corrects a model's greatest p-value among the slips for the number of models, "
                + "and stands on the row of that one. "
                + string.Concat(new NoiseWords(test, options.NamesOf).Repeats().Select(sentence => $"{sentence} "))
                + TwinMethod()
                + "A model that does not pass is not refuted.",
            [
                new("model", "Model"),
                new("noise", "Kind of twin"),
                new("hit_rate", "Subjects fitted"),
                new("expected_hit_rate", "Twins fitted"),
                new("mean_score", "Subjects' mean score"),
                new("expected_mean_score", "Twins' mean score"),
                new("p_value", "p-value"),
                new("adjusted_p_value", "Holm p"),
                new("beyond_noise", null),
                new("power", null) { IsLater = true },
                new("verdict", null) { IsLater = true },
                new("beyond_tastes", null) { IsLater = true },
                new(null, "Beats slips or tastes"),
            ],
            [.. test.Models.SelectMany(_ => test.KindsSought, Row)]
        );

    /// <summary>Null unless both the subjects' figures and the twins' are known.</summary>
    public ReportTable? Benchmarks()
    {
        if (test.Benchmark is not { } twins || TwinBenchmark.Of(test.Population, options.Models) is not { } subjects)
            return null;

        var rows = results
            .Comparable()
            .SelectMany(model =>
                (Cell[][])
                    [
                        Claim("lowest score", options.NameOf(model), people => people.Lowest[model]),
                        Claim("lowest score, alone", options.NameOf(model), people => people.Alone[model]),
                    ]
            )
            .ToList();
        if (Welfare.CanDisagree(options.Models))
            rows.Add(Claim("opposite preferences", "any two", people => people.Disagreeing));

        var disagreeing = Welfare.CanDisagree(options.Models)
            ? "or for whom two models reveal opposite preferences, "
            : "";
        return new ReportTable(
            "What noise alone would say of one person",
            $"The share of the {Words.Count(subjects.People, "non-rational subject")} for whom a model has the "
                + $"lowest score, {disagreeing}"
                + $"beside the share of {Words.Count(twins.People, "twin")} with "
                + $"{Words.List(test.KindsInBenchmark.Select(NoisyMaximiser.NameOf))} noise. "
                + "What is as common among twins is weak evidence about any one person.",
            [
                new("claim", "Claim"),
                new("model", "Model"),
                new("share_of_subjects", "True of subjects"),
                new("share_of_twins", "True of twins"),
            ],
            rows
        );

        Cell[] Claim(string claim, string model, Func<TwinBenchmark, int> count) =>
            [
                claim,
                model,
                Cell.Share(count(subjects) / (double)subjects.People),
                Cell.Share(count(twins) / (double)twins.People),
            ];
    }

    private static string Beaten(NoiseVerdict verdict) =>
        verdict switch
        {
            NoiseVerdict.Finding => "both",
            NoiseVerdict.NotBeyondTastes or NoiseVerdict.TastesUntested => "slips",
            NoiseVerdict.NotBeyondNoise => "neither",
            _ => "",
        };

    private string TwinMethod()
    {
        var drawn = (
            from kind in test.KindsSought
            let draws = test.Models.Max(model => test[model, kind].Draws)
            where draws is not null
            select $"{draws:N0} for {NoisyMaximiser.NameOf(kind)}"
        ).ToList();
        return drawn.Count == 0 ? "" : $"Simulated twins: {Words.List(drawn)}; --simulations sets their number. ";
    }

    private Cell[] Row(int model, NoiseKind kind)
    {
        var result = test[model, kind];
        var decides = kind == NoiseTest.Kinds.MaxBy(slip => test[model, slip].P);
        var adjusted = Cell.PValue(test.AdjustedP(model));
        return
        [
            options.NameOf(model),
            NoisyMaximiser.NameOf(kind),
            Cell.Share(result.HitRate),
            Cell.Share(result.ExpectedHitRate),
            Cell.Of(result.MeanScore, "0.00"),
            Cell.Of(result.ExpectedMeanScore, "0.00"),
            Cell.PValue(result.P),
            decides ? adjusted : adjusted.Hidden,
            Words.YesOrNo(test.IsBeyondNoise(model), "unknown"),
            Cell.Of(test.PowerFor(model)?.Value, "0%"),
            NoiseWords.Name(test.VerdictOn(model)),
            Words.YesOrNo(test.IsBeyondTastes(model), "unknown"),
            decides ? Beaten(test.VerdictOn(model)) : "",
        ];
    }
}
