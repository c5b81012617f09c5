using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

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

    /// <summary>Null where no twin was drawn.</summary>
    public TwinBenchmark? Benchmark { get; init; }
}

/// <summary>The twins that the subjects with one design and one rational score share.</summary>
/// <param name="Design">The design's number.</param>
/// <param name="Rational">The rational score.</param>
/// <param name="Twins">How many were drawn; 0 where the distribution is exact.</param>
/// <param name="Models">Their scores under each model.</param>
internal sealed record Stratum(int Design, int Rational, int Twins, TwinScores[] Models)
{
    /// <summary>The number of the one subject whose twins these are, if they are not shared.</summary>
    public int? Subject { get; init; }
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
    public static TwinScores Of(IReadOnlyList<Score> scores, Func<int, double> weightOf)
    {
        var stop = scores.Select(score => score.Stop).Foremost();
        if (stop != StopReason.None)
            return new TwinScores([], stop.Status(), stop);
        if (scores.Any(score => score.Value is null))
            return new TwinScores([], SearchStatus.Infeasible);

        var weights = new double[scores.Max(score => score.Lower) + 1];
        for (var twin = 0; twin < scores.Count; twin++)
            weights[scores[twin].Lower] += weightOf(twin);
        return new TwinScores(weights);
    }

    public double Expected(Func<int, double> measure) =>
        Weights.Select((weight, score) => weight * measure(score)).Sum() / Weights.Sum();
}
