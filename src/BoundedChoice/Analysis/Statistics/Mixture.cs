namespace BoundedChoice.Analysis.Statistics;

/// <summary>How a population is spread over levels of noise, fitted to its rational scores.</summary>
internal static class Mixture
{
    private const int Steps = 200;
    private const int BaseLevels = 25;
    private const double LeastLevel = 0.02;

    /// <summary>From 1 down, in equal ratios.</summary>
    public static double[] Levels { get; } =
    [.. Enumerable.Range(0, BaseLevels).Select(step => Math.Pow(LeastLevel, step / (BaseLevels - 1.0)))];

    /// <summary>The weights of the levels after a fixed number of EM steps from equal ones.</summary>
    /// <param name="observed">
    /// For each distinct outcome, its probability at each level and how many subjects had it.
    /// </param>
    public static double[] Fit(int levels, IEnumerable<(double[] Likelihood, int Subjects)> observed)
    {
        var outcomes = observed.Where(outcome => outcome.Likelihood.Sum() > 0).ToList();
        var subjects = outcomes.Sum(outcome => outcome.Subjects);
        var weights = Enumerable.Repeat(1.0 / levels, levels).ToArray();
        for (var step = 0; step < Steps && subjects > 0; step++)
        {
            var next = new double[levels];
            foreach (var (likelihood, count) in outcomes)
            {
                var scale = count / (subjects * Dot(weights, likelihood));
                for (var level = 0; level < levels; level++)
                    next[level] += scale * weights[level] * likelihood[level];
            }
            weights = next;
        }
        return weights;
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var place = 0; place < left.Length; place++)
            sum += left[place] * right[place];
        return sum;
    }

    public static int Pick(double[] weights, SplitMix random)
    {
        var left = random.Fraction();
        for (var place = 0; place < weights.Length; place++)
        {
            left -= weights[place];
            if (left < 0)
                return place;
        }
        return weights.Length - 1;
    }
}
