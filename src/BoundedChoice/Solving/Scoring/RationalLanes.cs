namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// The sum of <see cref="RationalSubsets"/> for several subjects on one domain at once, each in a lane of a vector. One
/// thread may use an instance.
/// </summary>
internal sealed class RationalLanes(Domain domain)
{
    public const int MostItems = 14;

    private const int MostLowBits = 6;

    private readonly int items = domain.Items;
    private readonly Wins[] cells =
    [
        .. domain.AllCells().Select(cell => new Wins((int)domain.Menus[cell.Menu].Bits, cell.Item, 0)),
    ];

    // By cell, and then by subject.
    private readonly int[] counts = new int[domain.Cells * Width];
    private readonly Vector<int>[] wins = new Vector<int>[domain.Items << Math.Min(domain.Items, MostLowBits)];
    private readonly Vector<int>[] right = new Vector<int>[1 << domain.Items];

    private static int Width => Vector<int>.Count;

    /// <summary>The rational score of each subject, who is given as how often they chose each cell.</summary>
    public int[] Scores(IEnumerable<int[]> subjects)
    {
        var scores = new List<int>();
        var lanes = 0;
        foreach (var chosen in subjects)
        {
            for (var cell = 0; cell < chosen.Length; cell++)
                counts[cell * Width + lanes] = chosen[cell];
            if (++lanes == Width)
                ScoreLanes();
        }
        if (lanes > 0)
            ScoreLanes();
        return [.. scores];

        void ScoreLanes()
        {
            var scored = ScoreOfEachLane();
            for (var lane = 0; lane < lanes; lane++)
                scores.Add(scored[lane]);
            lanes = 0;
        }
    }

    [MethodImpl(Hot.Loop)]
    private Vector<int> ScoreOfEachLane()
    {
        var rows = MemoryMarshal.Cast<int, Vector<int>>(counts.AsSpan());
        var size = wins.Length / items;
        for (var block = 0; block < right.Length; block += size)
        {
            CountWins(rows, block, size);
            for (var set = block; set < block + size; set++)
            {
                var own = wins.AsSpan((set - block) * items, items);
                var best = Vector<int>.Zero;
                for (var rest = set; rest != 0; rest &= rest - 1)
                {
                    var top = BitOperations.TrailingZeroCount(rest);
                    best = Vector.Max(best, own[top] + right[set ^ (1 << top)]);
                }
                right[set] = best;
            }
        }
        var total = Vector<int>.Zero;
        foreach (var row in rows)
            total += row;
        return total - right[^1];
    }

    [MethodImpl(Hot.Loop)]
    private void CountWins(ReadOnlySpan<Vector<int>> rows, int block, int size)
    {
        Array.Clear(wins);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (menu, item, _) = cells[cell];
            var low = menu & (size - 1);
            if (((menu - low) & ~block) != 0)
                continue;
            for (var set = low; set < size; set = (set + 1) | low)
                wins[set * items + item] += rows[cell];
        }
    }
}
