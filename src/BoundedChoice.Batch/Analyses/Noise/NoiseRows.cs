using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Noise;

/// <summary>The rows about twins.</summary>
internal static class NoiseRows
{
    public static void AddNoise(
        this RowBuffer rows,
        ChoiceModel model,
        NoiseTest test,
        int place,
        NoiseKind kind,
        string? group
    )
    {
        var result = test[place, kind];
        rows.About(model).Text(NoisyMaximiser.NameOf(kind)).Number(result.Subjects);
        rows.Real(result.HitRate).Real(result.ExpectedHitRate).Real(result.MeanScore);
        rows.AddExpectation(result)
            .Group(group)
            .Text(Words.YesOrNo(test.IsBeyondNoise(place)))
            .AddVerdict(test, place)
            .End();
    }

    /// <summary>
    /// The power, the verdict and whether the model is beyond tastes; all empty where it was not tested.
    /// </summary>
    public static RowBuffer AddVerdict(this RowBuffer rows, NoiseTest? test, int model) =>
        test?.Models.Contains(model) == true
            ? rows.AddChance(test.PowerFor(model)?.Value)
                .Text(NoiseWords.Name(test.VerdictOn(model)))
                .Text(Words.YesOrNo(test.IsBeyondTastes(model)))
            : rows.Text("").Text("").Text("");

    public static void AddOwnNoise(
        this RowBuffer rows,
        SubjectResult subject,
        ChoiceModel model,
        Score score,
        NoiseKind kind,
        NoiseResult result
    )
    {
        rows.Text(subject.Id).About(model).Text(NoisyMaximiser.NameOf(kind));
        rows.Number(subject.Rational.Value).Number(score.Value).AddExpectation(result).End(subject.Group);
    }

    private static RowBuffer AddExpectation(this RowBuffer rows, NoiseResult result) =>
        rows.Real(result.ExpectedMeanScore)
            .Real(result.P)
            .Text(result.Method)
            .Number(result.Draws)
            .Text(ResultRows.Name(result.Status));

    /// <summary>A power is an approximation, so more places would mislead.</summary>
    public static RowBuffer AddChance(this RowBuffer rows, double? power) =>
        rows.Real(power is { } known ? Math.Round(known, 3) : null);
}
