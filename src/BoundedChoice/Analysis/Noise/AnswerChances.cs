namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// The chance that a noisy maximiser gives some answers in a given order, at each level, as a mean over all tastes.
/// </summary>
internal sealed class AnswerChances
{
    private readonly Design design;
    private readonly double[] levels;

    private readonly ConcurrentDictionary<long, double[]> logitChances = [];
    private readonly Taste[] tastes;

    // By the sum of the chosen items' ranks: t to that power.
    private readonly double[][] powers;

    // The rows that chose the best item are counted for each size of menu, as digits of one number.
    // By cell and taste: what one choice adds to that number.
    private readonly int[][] hitsOfCell;
    private readonly double[]?[] trembleChances;

    public AnswerChances(Design design, double[] levels)
    {
        this.design = design;
        this.levels = levels;

        var domain = design.Domain;
        tastes = [.. Symmetry.Permutations(domain.Items).Select(TasteOf)];
        powers =
        [
            .. Enumerable
                .Range(0, domain.Items * design.Repeats.Sum())
                .Select(power => Array.ConvertAll(levels, level => Math.Pow(level, power))),
        ];
        hitsOfCell =
        [
            .. domain
                .AllCells()
                .Select(
                    (cell, number) =>
                    {
                        var digit = Digit(domain.Menus[cell.Menu].Count);
                        return Array.ConvertAll(tastes, taste => taste.BestCells[cell.Menu] == number ? digit : 0);
                    }
                ),
        ];
        trembleChances = new double[Digit(domain.Items + 1)][];
    }

    public double[] Tremble(Profile profile)
    {
        Span<int> hits = stackalloc int[tastes.Length];
        var counts = profile.Counts;
        for (var cell = 0; cell < counts.Length; cell++)
        {
            if (counts[cell] > 0)
                Vectors.AddMultiple<int>(hits, hitsOfCell[cell], counts[cell]);
        }

        // Many tastes have the same hits.
        var sum = new double[levels.Length];
        var times =
            trembleChances.Length <= 1024 ? stackalloc int[trembleChances.Length] : new int[trembleChances.Length];
        foreach (var number in hits)
            times[number]++;
        foreach (var number in hits)
        {
            if (times[number] > 0)
                Vectors.AddMultiple<double>(sum, trembleChances[number] ??= TrembleChances(number), times[number]);
            times[number] = 0;
        }
        return Array.ConvertAll(sum, total => total / tastes.Length);
    }

    public double[] Logit(Profile profile)
    {
        var wins = new int[design.Domain.Items];
        foreach (var (_, item, count) in profile.Choices())
            wins[item] += count;
        return logitChances.GetOrAdd(wins.Aggregate(0L, (key, count) => key << 8 | (uint)count), _ => Logit(wins));
    }

    /// <summary>It depends only on how often each item won, which many subjects have in common.</summary>
    private double[] Logit(int[] wins)
    {
        var sum = new double[levels.Length];
        foreach (var (ranks, _, scales) in tastes)
        {
            var power = 0;
            for (var item = 0; item < wins.Length; item++)
                power += wins[item] * ranks[item];
            for (var level = 0; level < sum.Length; level++)
                sum[level] += powers[power][level] * scales[level];
        }
        return Array.ConvertAll(sum, total => total / tastes.Length);
    }

    private int RowsOfSize(int size) =>
        design.Repeats.Where((_, menu) => design.Domain.Menus[menu].Count == size).Sum();

    private int Digit(int size) => size == 2 ? 1 : Digit(size - 1) * (RowsOfSize(size - 1) + 1);

    private double[] TrembleChances(int hits) => Array.ConvertAll(levels, level =>
        {
            var chance = 1.0;
            for (var size = 2; size <= design.Domain.Items; size++)
            {
                var rows = RowsOfSize(size);
                var best = hits / Digit(size) % (rows + 1);
                chance *= Math.Pow(1 - level + level / size, best) * Math.Pow(level / size, rows - best);
            }
            return chance;
        });

    private Taste TasteOf(int[] ranks)
    {
        var menus = design.Domain.Menus.Select(menu => menu.ToArray()).ToList();
        int[] bestCells =
        [
            .. menus.Select((menu, index) => design.Domain.Cell(index, menu.MinBy(item => ranks[item]))),
        ];
        return new Taste(ranks, bestCells, Array.ConvertAll(levels, Scale));

        double Scale(double level) =>
            menus
                .Select(
                    (menu, index) => Math.Pow(menu.Sum(item => Math.Pow(level, ranks[item])), -design.Repeats[index])
                )
                .Aggregate((product, factor) => product * factor);
    }

    /// <param name="Ranks">By item, from 0 for the best.</param>
    /// <param name="BestCells">By menu, the cell of its best item.</param>
    /// <param name="Scales">By level, one over the product of the logit's denominators.</param>
    private sealed record Taste(int[] Ranks, int[] BestCells, double[] Scales);
}
