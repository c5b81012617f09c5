namespace BoundedChoice.Analysis;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    /// <summary>Φ(z) = ½ + φ(z) (z + z³/3 + z⁵/15 + ...), summed until a term adds nothing.</summary>
    public static double Below(double z)
    {
        if (Math.Abs(z) > 7)
            return z > 0 ? 1 : 0;

        var (sum, term) = (0.0, z);
        for (var power = 3; Math.Abs(term) > 1e-15; power += 2)
            (sum, term) = (sum + term, term * z * z / power);

        return Math.Clamp(0.5 + sum * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI), 0, 1);
    }

    public static double Quantile(double chance)
    {
        var (low, high) = (-7.0, 7.0);
        while (high - low > 1e-9)
            (low, high) = Below((low + high) / 2) < chance ? ((low + high) / 2, high) : (low, (low + high) / 2);

        return low;
    }

    /// <summary>
    /// The 97.5% point of Student's t, by Fisher's expansion, which is within 0.4% from three degrees of freedom.
    /// </summary>
    public static double Student(int freedom) =>
        freedom switch
        {
            1 => 12.706,
            2 => 4.303,
            _ => 1.95996
                + 2.37227 / freedom
                + 2.8225 / Math.Pow(freedom, 2)
                + 2.55585 / Math.Pow(freedom, 3)
                + 1.58953 / Math.Pow(freedom, 4),
        };
}
