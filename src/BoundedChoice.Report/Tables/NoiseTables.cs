using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>The non-rational subjects beside their twins.</summary>
internal sealed class NoiseTables(DatasetResults results, NoiseTest test)
{
    private readonly AnalysisOptions options = results.Options;

    public ReportTable Noise() =>
        ReportTable.Of(
            "The test against twins",
            $"The {Words.Count(test.Population.Count, "non-rational subject")}, set against twins: utility maximisers on the same menus with the same "
                + "rational score, who slip (tremble, logit and probit) or whose tastes vary. A p-value is the chance that twins have a "
                + "total score as low as the subjects. Holm p corrects a model's greatest p-value among the slips for the number of models, "
                + "and stands on the row of that one. "
                + string.Concat(new NoiseWords(test, options.NamesOf).Repeats().Select(sentence => $"{sentence} "))
                + TwinMethod()
                + "A model that does not pass is not refuted.",
            test.Models.SelectMany(
                _ => test.KindsSought,
                (model, kind) => (Model: model, Kind: kind, Own: test[model, kind])
            ),
            [
                new("model", "Model", row => options.NameOf(row.Model)),
                new("noise", "Kind of twin", row => NoisyMaximiser.NameOf(row.Kind)),
                new("hit_rate", "Subjects fitted", row => Cell.Share(row.Own.HitRate)),
                new("expected_hit_rate", "Twins fitted", row => Cell.Share(row.Own.ExpectedHitRate)),
                new("mean_score", "Subjects' mean score", row => Cell.Mean(row.Own.MeanScore)),
                new("expected_mean_score", "Twins' mean score", row => Cell.Mean(row.Own.ExpectedMeanScore)),
                new("p_value", "p-value", row => Cell.PValue(row.Own.P)),
                new("adjusted_p_value", "Holm p", row =>
                    Once(Cell.PValue(test.AdjustedP(row.Model)), row.Model, row.Kind)
                ),
                new("beyond_noise", null, row => Words.YesOrNo(test.IsBeyondNoise(row.Model), "unknown")),
                new("power", null, row => Cell.Of(test.PowerFor(row.Model)?.Value, "0%")) { IsLater = true },
                new("verdict", null, row => NoiseWords.Name(test.VerdictOn(row.Model))) { IsLater = true },
                new("beyond_tastes", null, row => Words.YesOrNo(test.IsBeyondTastes(row.Model), "unknown"))
                {
                    IsLater = true,
                },
                new(null, "Beats slips or tastes", row => Once(Beaten(test.VerdictOn(row.Model)), row.Model, row.Kind)),
            ]
        );

    /// <summary>Null unless both the subjects' figures and the twins' are known.</summary>
    public ReportTable? Benchmarks()
    {
        if (test.Benchmark is not { } twins || TwinBenchmark.Of(test.Population, options.Models) is not { } subjects)
            return null;

        var claims = new List<(string Claim, string Model, Func<TwinBenchmark, double> Count)>();
        foreach (var model in results.Comparable())
        {
            claims.Add(("lowest score", options.NameOf(model), people => people.Lowest[model]));
            claims.Add(("lowest score, alone", options.NameOf(model), people => people.Alone[model]));
        }
        if (Welfare.CanDisagree(options.Models))
            claims.Add(("opposite preferences", "any two", people => people.Disagreeing));

        var disagreeing = Welfare.CanDisagree(options.Models)
            ? "or for whom two models reveal opposite preferences, "
            : "";
        return ReportTable.Of(
            "What noise alone would say of one person",
            $"The share of the {Words.Count(subjects.People, "non-rational subject")} for whom a model has the "
                + $"lowest score, {disagreeing}"
                + $"beside the share of {Words.Count(twins.People, "twin")} with "
                + $"{Words.List(test.KindsInBenchmark.Select(NoisyMaximiser.NameOf))} noise. "
                + "What is as common among twins is weak evidence about any one person.",
            claims,
            [
                new("claim", "Claim", row => row.Claim),
                new("model", "Model", row => row.Model),
                new("share_of_subjects", "True of subjects", row => Cell.Share(row.Count(subjects) / subjects.People)),
                new("share_of_twins", "True of twins", row => Cell.Share(row.Count(twins) / twins.People)),
            ]
        );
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

    /// <summary>A reader sees a model's verdict only beside the kind of slip that decides it.</summary>
    private Cell Once(Cell cell, int model, NoiseKind kind) =>
        kind == NoiseTest.Kinds.MaxBy(slip => test[model, slip].P) ? cell : cell with { Text = "" };
}
