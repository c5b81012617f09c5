namespace BoundedChoice.Analysis.Noise;

/// <summary>Any way for tastes to vary on one domain: a weight for each linear order.</summary>
internal sealed class RandomUtility(Domain domain)
{
    /// <summary>Seven items have 5,040 orders.</summary>
    public const int MostItems = 7;

    private const int Steps = 200;

    // By cell: the orders under which that item is the best of that menu.
    private readonly int[][] orders = OrdersByCell(domain);

    /// <summary>
    /// By cell, its chance under the weights that a fixed number of EM steps fit to a subject's choices.
    /// </summary>
    public double[] Fit(Profile subject)
    {
        var weights = new double[orders[0].Length * domain.Menus[0].Count];
        var gains = new double[weights.Length];
        Array.Fill(weights, 1.0 / weights.Length);
        for (var step = 0; step < Steps; step++)
        {
            Array.Clear(gains);
            for (var cell = 0; cell < orders.Length; cell++)
            {
                if (subject.Counts[cell] > 0)
                    Credit(orders[cell], subject.Counts[cell] / (subject.Total * Chance(orders[cell], weights)), gains);
            }

            // Weights that dwindle past this would make the arithmetic very slow.
            for (var order = 0; order < weights.Length; order++)
                weights[order] = Math.Max(1e-100, weights[order] * gains[order]);
        }

        return Array.ConvertAll(orders, some => Chance(some, weights));
    }

    /// <summary>In steps of the budget, of which one adds up about six weights.</summary>
    public long StepsToFit(Profile subject) =>
        Steps * orders.Where((_, cell) => subject.Counts[cell] > 0).Sum(some => 2L * some.Length) / 6;

    private static double Chance(int[] some, double[] weights)
    {
        var sum = 0.0;
        foreach (var order in some)
            sum += weights[order];

        return sum;
    }

    private static void Credit(int[] some, double gain, double[] gains)
    {
        foreach (var order in some)
            gains[order] += gain;
    }

    private static int[][] OrdersByCell(Domain domain)
    {
        var byCell = domain.AllCells().Select(_ => new List<int>()).ToList();
        foreach (var (number, order) in Symmetry.Permutations(domain.Items).Index())
        {
            foreach (var (index, menu) in domain.Menus.Index())
                byCell[domain.Cell(index, Array.Find(order, menu.Contains))].Add(number);
        }

        return [.. byCell.Select(some => some.ToArray())];
    }
}
