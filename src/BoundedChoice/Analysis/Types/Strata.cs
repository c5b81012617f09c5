namespace BoundedChoice.Analysis.Types;

/// <summary>
/// Parts subjects whose designs are unlike. A treatment that changes the menus may change the noise and the types too,
/// and one mixture for all would take that for a model.
/// </summary>
internal static class Strata
{
    /// <summary>Each stratum needs simulated people of its own, so there are at most four.</summary>
    private const int MostSplits = 2;

    /// <summary>Fewer subjects cannot give a model the share that it needs to be named.</summary>
    private const double LeastShare = TypeTest.LeastShare / 2;

    /// <summary>Designs are unlike if one has about a quarter more of some measure.</summary>
    private const double LeastGap = 0.22;

    private const int MostMenusCompared = 200;

    /// <returns>The subjects of each stratum.</returns>
    public static List<int[]> Of(int[] subjects, Func<int, Design> designOf)
    {
        var measures = subjects.Select(designOf).Distinct().ToDictionary(design => design, Measures);
        var least = (int)Math.Ceiling(LeastShare * subjects.Length);
        return [.. Split(subjects, MostSplits)];

        IEnumerable<int[]> Split(int[] some, int splits)
        {
            var cuts =
                from measure in Enumerable.Range(0, splits > 0 ? measures.Values.First().Length : 0)
                from cut in Cuts([.. some.Select(subject => measures[designOf(subject)][measure]).Order()], least)
                select (Measure: measure, cut.Most, cut.Variance);
            if (cuts.OrderByDescending(cut => cut.Variance).Take(1).ToList() is not [var best])
                return [some];
            var isLow = some.ToLookup(subject => measures[designOf(subject)][best.Measure] <= best.Most);
            return [.. Split([.. isLow[true]], splits - 1), .. Split([.. isLow[false]], splits - 1)];
        }
    }

    /// <summary>
    /// The logarithms of its menus, of its cells, and of the menus that lie within others, which are what tests a model.
    /// The last varies most among designs that were drawn alike, so it counts half.
    /// </summary>
    private static double[] Measures(Design design)
    {
        var menus = design.Domain.Menus;
        var step = 1 + menus.Length / MostMenusCompared;
        var nested =
            step
            * menus
                .Where((_, place) => place % step == 0)
                .Sum(menu => (long)menus.Count(other => other != menu && (other - menu).IsEmpty));
        return [Math.Log(menus.Length), Math.Log(design.Domain.Cells), Math.Log(menus.Length + nested) / 2];
    }

    /// <summary>The ways to cut sorted values into two unlike parts, each with the variance between the parts.</summary>
    private static IEnumerable<(double Most, double Variance)> Cuts(double[] values, int least)
    {
        var (total, below) = (values.Sum(), 0.0);
        for (var low = 1; low < values.Length; low++)
        {
            below += values[low - 1];
            var high = values.Length - low;
            var gap = (total - below) / high - below / low;
            if (values[low] > values[low - 1] && Math.Min(low, high) >= least && gap >= LeastGap)
                yield return (values[low - 1], gap * gap * low * high);
        }
    }
}
