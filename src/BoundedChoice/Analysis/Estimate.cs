using MathNet.Numerics.Distributions;

namespace BoundedChoice.Analysis;

/// <summary>
/// A figure with the ends of its interval. What has no finite value is infinity, and is shown as empty.
/// </summary>
/// <param name="Value">The figure.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Estimate(double Value, double Low, double High)
{
    internal static Estimate Around(double value, double margin) => new(value, value - margin, value + margin);

    /// <summary>A mean with Student's 95% interval; null for fewer than two values.</summary>
    internal static Estimate? OfMean(IReadOnlyList<double> values)
    {
        if (values.Count < 2)
            return null;

        var mean = values.Average();
        var variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
        return OfStudent(mean, variance / values.Count, values.Count - 1);
    }

    /// <summary>Student's 95% interval, from the variance of the figure and its degrees of freedom.</summary>
    internal static Estimate OfStudent(double value, double variance, int freedom) =>
        Around(value, StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt(variance));

    /// <summary>
    /// The sum of the parts as a share of the sum of their wholes. Its error is that of the residuals.
    /// </summary>
    internal static Estimate OfShare(IReadOnlyList<double> parts, IReadOnlyList<double> wholes)
    {
        var (share, usual) = (parts.Sum() / wholes.Sum(), wholes.Average());
        return OfMean([.. parts.Zip(wholes, (part, whole) => (part - share * whole) / usual)]) is { } error
            ? new Estimate(share, Math.Max(0, share + error.Low), Math.Min(1, share + error.High))
            : new Estimate(share, 0, 1);
    }

    /// <summary>Wilson's (1927) 95% interval for a share of n.</summary>
    internal static Estimate Wilson(double share, double n)
    {
        const double Z = 1.959963984540054;
        var centre = (share + Z * Z / (2 * n)) / (1 + Z * Z / n);
        var margin = Z * Math.Sqrt(share * (1 - share) / n + Z * Z / (4 * n * n)) / (1 + Z * Z / n);
        return new Estimate(share, share == 0 ? 0 : centre - margin, share == 1 ? 1 : centre + margin);
    }
}
