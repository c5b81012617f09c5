namespace BoundedChoice.Analysis;

internal enum IntervalMethod
{
    /// <summary>Two-sided 95% by the delta method, with the sampling error of a simulated area.</summary>
    Delta,

    /// <summary>
    /// As in Table 2 of Akgün and Gerasimou (2026): 1.645 standard errors, over the root of the area for the ratio.
    /// </summary>
    Paper,

    /// <summary>Wilson's 95% interval for each share, combined by the method of variance estimates recovery.</summary>
    Wilson,
}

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
        return Around(mean, Normal.Student(values.Count - 1) * Math.Sqrt(variance / values.Count));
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

/// <summary>Selten's (1991) measures. The ratio has no value where the area is 0.</summary>
internal sealed record Selten(Estimate Difference, Estimate? Ratio)
{
    /// <summary>From the hit rate r of n subjects and the area a, whose estimate has the given variance.</summary>
    public static Selten Of(double r, int n, double a, double variance, IntervalMethod method)
    {
        var squared = r * (1 - r) / n;
        var (difference, ratio) =
            method == IntervalMethod.Paper
                ? (1.645 * Math.Sqrt(squared), 1.645 * Math.Sqrt(squared / a))
                : (1.96 * Math.Sqrt(squared + variance), 1.96 * Math.Sqrt(squared + r * r * variance / (a * a)) / a);
        var hasRatio = a > 0 && double.IsFinite(ratio) && double.IsFinite(r / a);
        return new Selten(Estimate.Around(r - a, difference), hasRatio ? Estimate.Around(r / a, ratio) : null);
    }

    /// <summary>
    /// From an interval for each share: Newcombe (1998) for the difference, and Donner and Zou (2012) for the ratio.
    /// </summary>
    public static Selten Recovered(Estimate r, Estimate a)
    {
        var difference = r.Value - a.Value;
        var low = difference - double.Hypot(r.Value - r.Low, a.High - a.Value);
        var high = difference + double.Hypot(r.High - r.Value, a.Value - a.Low);
        var ratio = new Estimate(r.Value / a.Value, LeastRatio(r, a), 1 / LeastRatio(a, r));
        return new Selten(new Estimate(difference, low, high), a.High > 0 && !double.IsNaN(ratio.Value) ? ratio : null);
    }

    /// <summary>
    /// The smaller root q of (x − q y)² = (x − low x)² + q² (high y − y)², in the form that never divides by 0.
    /// </summary>
    private static double LeastRatio(Estimate x, Estimate y)
    {
        var top = x.Low * (2 * x.Value - x.Low);
        if (top <= 0)
            return 0;
        var product = x.Value * y.Value;
        return top / (product + Math.Sqrt(Math.Max(0, product * product - top * y.High * (2 * y.Value - y.High))));
    }
}
