namespace BoundedChoice.Analysis.Statistics;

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
