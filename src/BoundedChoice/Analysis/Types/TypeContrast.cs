using MathNet.Numerics.Distributions;

namespace BoundedChoice.Analysis.Types;

/// <summary>Whether a type has the same share in several groups. The groups are taken to be different people.</summary>
internal static class TypeContrast
{
    /// <summary>A share that is fitted at 0 or 1 varies too little when its subjects are resampled.</summary>
    private const double LeastError = 0.03;

    /// <summary>Wald's test, with each share weighted by one over its variance.</summary>
    public static double PValue(IReadOnlyList<TypeShare> groups)
    {
        var mean = groups.Sum(group => group.Share.Value / Variance(group)) / groups.Sum(group => 1 / Variance(group));
        var statistic = groups.Sum(group => Math.Pow(group.Share.Value - mean, 2) / Variance(group));
        return 1 - ChiSquared.CDF(groups.Count - 1, statistic);
    }

    private static double Variance(TypeShare group) => Math.Pow(Math.Max(LeastError, group.Error), 2);
}
