using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// The twins of one group of subjects under one kind of noise. A results folder stores this as it is.
/// </summary>
/// <param name="Group">The group; null where there are none.</param>
/// <param name="Kind">The kind of noise.</param>
/// <param name="Strata">Those for which twins were found.</param>
/// <param name="Stop">Why there are none, if a rational score is to blame.</param>
internal sealed record TwinSet(string? Group, NoiseKind Kind, Stratum[] Strata, StopReason Stop = StopReason.None)
{
    /// <summary>The subjects could answer in ways that no twin does, so none was sought.</summary>
    public bool IsOutOfScope { get; init; }

    /// <summary>Whether the budget ended before all the twins that were planned had their scores.</summary>
    public bool IsCut { get; init; }

    /// <summary>Null where no twin was drawn.</summary>
    public TwinBenchmark? Benchmark { get; init; }
}

/// <summary>The twins that the subjects with one design and one rational score share.</summary>
/// <param name="Twins">How many were drawn; 0 where the distribution is exact.</param>
/// <param name="Models">Their scores under each model.</param>
internal sealed record Stratum(int Design, int Rational, int Twins, TwinScores[] Models)
{
    /// <summary>The number of the one subject whose twins these are, if they are not shared.</summary>
    public int? Subject { get; init; }

    public static Stratum Of(int design, List<ScoredDraw> twins) =>
        new(
            design,
            twins[0].Draw.Rational,
            twins.Count,
            TwinScores.Of([.. twins.Select(twin => twin.Scores)], twins[0].Scores.Length)
        );
}

/// <summary>
/// By score: the number of twins or, where it is exact, the probability. It means nothing unless the status is
/// complete.
/// </summary>
internal sealed record TwinScores(
    double[] Weights,
    SearchStatus Status = SearchStatus.Complete,
    StopReason Stop = StopReason.None
)
{
    /// <summary>By model.</summary>
    /// <param name="scores">By twin and model.</param>
    /// <param name="chances">By twin; null where each counts once.</param>
    public static TwinScores[] Of(Score[][] scores, int models, double[]? chances = null) =>
        [.. Enumerable.Range(0, models).Select(model => Under(model, scores, chances))];

    private static TwinScores Under(int model, Score[][] scores, double[]? chances)
    {
        double[] weights = [];
        for (var twin = 0; twin < scores.Length; twin++)
        {
            if (scores[twin][model].Value is not { } score)
                return Unknown(scores.Select(own => own[model].Stop).Foremost());
            if (score >= weights.Length)
                Array.Resize(ref weights, score + 1);
            weights[score] += chances?[twin] ?? 1;
        }
        return new TwinScores(weights);
    }

    public double Expected(Func<int, double> measure) =>
        Weights.Select((weight, score) => weight * measure(score)).Sum() / Weights.Sum();

    private static TwinScores Unknown(StopReason stop) =>
        new([], stop == StopReason.None ? SearchStatus.Infeasible : stop.Status(), stop);
}
