namespace BoundedChoice.Analysis.Statistics;

/// <summary>
/// The distribution of a sum of scores. Its far tails are cut off, which keeps it short for any number of subjects.
/// </summary>
/// <param name="Least">The total that the first chance belongs to.</param>
/// <param name="Chances">The chance of each total from there on.</param>
internal sealed record TotalScore(long Least, double[] Chances)
{
    /// <summary>Smaller p-values are given as this, which is well above all that was cut off.</summary>
    public const double LeastP = 1e-10;

    private const double Negligible = 1e-18;
    private const int MostDrawnExactly = 300;

    public static TotalScore Zero { get; } = new(0, [1]);

    public double Variance
    {
        get
        {
            var mean = Chances.Select((chance, place) => chance * place).Sum();
            return Chances.Select((chance, place) => chance * (place - mean) * (place - mean)).Sum();
        }
    }

    /// <summary>Of independent subjects, each with these chances of each score.</summary>
    public static TotalScore OfIndependent(double[] chances, int subjects)
    {
        var total = Zero;
        for (var power = Trimmed(0, chances); subjects > 0; subjects /= 2)
        {
            if (subjects % 2 == 1)
                total = total.Plus(power);
            if (subjects > 1)
                power = power.Plus(power);
        }
        return total;
    }

    /// <summary>
    /// Of subjects taken without replacement from a pool with these numbers of each score. If subjects are like their
    /// twins, any of the pool could have been the subjects, however few or shared the twins are.
    /// </summary>
    public static TotalScore OfDrawn(int[] pool, int subjects)
    {
        if (subjects > MostDrawnExactly)
            return NearlyNormal(pool, subjects);

        // By how many are still to be taken: the total so far, with the chance of getting there.
        var states = new Dictionary<int, Dictionary<long, double>> { [subjects] = new() { [0] = 1 } };
        var rest = pool.Sum();
        foreach (var (score, count) in pool.Index().Where(entry => entry.Item > 0))
        {
            states = Take(states, score, count, rest);
            rest -= count;
        }
        var least = states[0].Keys.Min();
        var chances = new double[states[0].Keys.Max() - least + 1];
        foreach (var (total, chance) in states[0])
            chances[total - least] = chance;
        return new TotalScore(least, chances);
    }

    public TotalScore Plus(TotalScore other)
    {
        var sum = new double[Chances.Length + other.Chances.Length - 1];
        for (var own = 0; own < Chances.Length; own++)
        {
            for (var others = 0; others < other.Chances.Length; others++)
                sum[own + others] += Chances[own] * other.Chances[others];
        }
        return Trimmed(Least + other.Least, sum);
    }

    public double ChanceOfAtMost(long total) =>
        Math.Clamp(Chances.Take((int)Math.Clamp(total - Least + 1, 0, Chances.Length)).Sum(), LeastP, 1);

    private static TotalScore Trimmed(long least, double[] chances)
    {
        var first = Array.FindIndex(chances, chance => chance > Negligible);
        return new TotalScore(
            least + first,
            chances[first..(Array.FindLastIndex(chances, chance => chance > Negligible) + 1)]
        );
    }

    private static Dictionary<int, Dictionary<long, double>> Take(
        Dictionary<int, Dictionary<long, double>> states,
        int score,
        int count,
        int rest
    )
    {
        var next = new Dictionary<int, Dictionary<long, double>>();
        foreach (var (left, totals) in states)
        {
            foreach (var (taken, step) in Hypergeometric(rest, count, left))
            {
                if (!next.TryGetValue(left - taken, out var reached))
                    next[left - taken] = reached = [];
                foreach (var (total, chance) in totals)
                {
                    var sum = total + (long)taken * score;
                    if (chance * step > Negligible)
                        reached[sum] = reached.GetValueOrDefault(sum) + chance * step;
                }
            }
        }
        return next;
    }

    /// <summary>
    /// The chance that some number of the marked are among those drawn, from the ratio of each term to the one before.
    /// </summary>
    private static IEnumerable<(int Taken, double Chance)> Hypergeometric(int all, int marked, int drawn)
    {
        var least = Math.Max(0, drawn - (all - marked));
        var logs = new double[Math.Min(drawn, marked) - least + 1];
        for (var place = 1; place < logs.Length; place++)
        {
            double taken = least + place;
            logs[place] =
                logs[place - 1]
                + Math.Log((marked - taken + 1) * (drawn - taken + 1) / (taken * (all - marked - drawn + taken)));
        }
        return Normalised(logs)
            .Select((chance, place) => (Taken: least + place, Chance: chance))
            .Where(term => term.Chance > Negligible);
    }

    private static double[] Normalised(double[] logs)
    {
        var greatest = logs.Max();
        var weights = Array.ConvertAll(logs, log => Math.Exp(log - greatest));
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    /// <summary>The normal curve with the total's exact mean and variance.</summary>
    private static TotalScore NearlyNormal(int[] pool, int subjects)
    {
        double size = pool.Sum();
        var mean = pool.Select((count, score) => (double)count * score).Sum() / size;
        var spread = pool.Select((count, score) => count * (score - mean) * (score - mean)).Sum() / size;
        var variance = subjects * spread * (size - subjects) / (size - 1);
        var centre = subjects * mean;
        if (variance < 1e-9)
            return new TotalScore((long)Math.Round(centre), [1]);

        // Rare scores make the total skewed, so the curve is never narrower than one step.
        variance = Math.Max(variance, 1);
        var reach = (int)(9 * Math.Sqrt(variance)) + 1;
        var least = (long)centre - reach;
        return new TotalScore(
            least,
            Normalised([
                .. Enumerable
                    .Range(0, 2 * reach + 2)
                    .Select(place => -Math.Pow(least + place - centre, 2) / (2 * variance)),
            ])
        );
    }
}
