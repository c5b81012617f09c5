namespace BoundedChoice.Analysis;

internal enum IntervalMethod
{
    /// <summary>Two-sided 95% by the delta method, with the sampling error of a simulated area.</summary>
    Delta,

    /// <summary>
    /// As in Table 2 of Akgün and Gerasimou (2026): 1.645 standard errors, over the root of the area for the ratio.
    /// </summary>
    Paper,
}

internal readonly record struct Estimate(double Value, double Margin)
{
    public double Low => Value - Margin;

    public double High => Value + Margin;
}

/// <summary>Selten's (1991) measures. There is no ratio where the area is 0.</summary>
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
        return new Selten(new Estimate(r - a, difference), hasRatio ? new Estimate(r / a, ratio) : null);
    }
}
