using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>The mean and variance of the score under one model, among some twins with one rational score.</summary>
internal sealed record TwinMoments(int Rational, int Twins, double Mean, double Variance)
{
    /// <summary>What an exact stratum counts as.</summary>
    private const int ExactTwins = 1_000_000;

    /// <summary>Of the strata whose scores are known.</summary>
    public static TwinMoments[] Of(IEnumerable<Stratum> strata, int model) =>
        [
            .. strata
                .Where(stratum => stratum.Models[model].Status == SearchStatus.Complete)
                .Select(stratum => Of(stratum, model)),
        ];

    private static TwinMoments Of(Stratum stratum, int model)
    {
        var scores = stratum.Models[model];
        var mean = scores.Expected(score => score);
        var twins = stratum.Twins == 0 ? ExactTwins : stratum.Twins;
        var variance = scores.Expected(score => (score - mean) * (score - mean)) * twins / Math.Max(1, twins - 1);
        return new(stratum.Rational, twins, mean, variance);
    }
}
