namespace BoundedChoice.Analysis.Violations;

/// <summary>
/// How often one subject breaks the classical consistency conditions. docs/reference/definitions.md defines each count.
/// </summary>
internal sealed class ViolationCounts
{
    private readonly CancellationToken interrupt;
    private readonly int items;
    private readonly Tally[] rows;
    private readonly Dictionary<ItemSet, Shares> menus;

    public ViolationCounts(Subject subject, CancellationToken interrupt = default)
    {
        this.interrupt = interrupt;
        items = subject.Alternatives.Length;
        rows =
        [
            .. subject
                .Observations.CountBy(row => new Observation(row.Menu, row.Chosen))
                .Select(row => new Tally(row.Key, row.Value)),
        ];
        menus = rows.GroupBy(row => row.Observation.Menu).ToDictionary(menu => menu.Key, menu => new Shares([.. menu]));
        (Cycles, StrictCycles) = CyclesIn(rows);
        (BinaryCycles, StrictBinaryCycles) = CyclesIn(Array.FindAll(rows, row => row.Observation.Menu.Count == 2));
        CountPairsOfRows();
        CountTriples();
        CountIrregularities();
    }

    /// <summary>This and the next three are null where too many items lie on common cycles.</summary>
    public BigInteger? Cycles { get; }

    public BigInteger? StrictCycles { get; }

    public BigInteger? BinaryCycles { get; }

    public BigInteger? StrictBinaryCycles { get; }

    public long WarpPairs { get; private set; }

    public long ContractionPairs { get; private set; }

    public long WeakTransitivity { get; private set; }

    public long ModerateTransitivity { get; private set; }

    public long StrongTransitivity { get; private set; }

    public long Regularity { get; private set; }

    public bool IsComplete => Cycles is not null && BinaryCycles is not null;

    private static bool Meet(ItemSet one, ItemSet other) => !(one & other).IsEmpty;

    /// <summary>Something that the first row passes over is chosen in the second.</summary>
    private static bool Reverses(Observation first, Observation second) =>
        Meet(second.Chosen, first.Menu - first.Chosen);

    private static bool BreaksWarp(Observation first, Observation second) =>
        Meet(first.Chosen, second.Menu) && Reverses(first, second);

    private static bool BreaksContraction(Observation small, Observation large) =>
        small.Menu != large.Menu && small.Menu.IsSubsetOf(large.Menu) && Reverses(small, large);

    /// <summary>
    /// A cycle breaks congruence when some edge is strict: all cycles, less those made of ties alone.
    /// </summary>
    private (BigInteger? Any, BigInteger? Strict) CyclesIn(Tally[] some)
    {
        var strict = CycleSums.Of(Weights(some, row => row.Menu - row.Chosen));
        if (Array.TrueForAll(some, row => row.Observation.Chosen.Count < 2))
            return (strict, strict);
        return (CycleSums.Of(Weights(some, row => row.Menu)) - CycleSums.Of(Weights(some, row => row.Chosen)), strict);
    }

    private long[,] Weights(Tally[] some, Func<Observation, ItemSet> others)
    {
        var weights = new long[items, items];
        foreach (var (row, count) in some)
        {
            foreach (var x in row.Chosen)
            {
                foreach (var y in others(row).Without(x))
                    weights[x, y] += count;
            }
        }
        return weights;
    }

    private void CountPairsOfRows()
    {
        for (var place = 0; place < rows.Length; place++)
        {
            interrupt.ThrowIfCancellationRequested();
            var (one, times) = rows[place];
            foreach (var (other, count) in rows.AsSpan(0, place))
            {
                if (BreaksWarp(one, other) || BreaksWarp(other, one))
                    WarpPairs += (long)times * count;
                if (BreaksContraction(one, other) || BreaksContraction(other, one))
                    ContractionPairs += (long)times * count;
            }
        }
    }

    private void CountTriples()
    {
        var all = ItemSet.All(items);
        var shares = all.Select(x =>
            all.Select(y => x == y ? null : menus.GetValueOrDefault(ItemSet.Of(x) | ItemSet.Of(y))?.Of(x))
        );
        foreach (var x in all)
        {
            foreach (var y in all.Where(y => shares[x][y] >= 0.5))
            {
                foreach (var z in all.Where(z => shares[y][z] >= 0.5))
                    CountTriple(shares[x][y]!.Value, shares[y][z]!.Value, shares[x][z]);
            }
        }
    }

    private void CountTriple(double u, double v, double? t)
    {
        WeakTransitivity += t < 0.5 ? 1 : 0;
        ModerateTransitivity += t < Math.Min(u, v) ? 1 : 0;
        StrongTransitivity += t < Math.Max(u, v) ? 1 : 0;
    }

    private void CountIrregularities()
    {
        foreach (var (small, inSmall) in menus)
        {
            interrupt.ThrowIfCancellationRequested();
            foreach (var (large, inLarge) in menus)
            {
                if (small == large || !small.IsSubsetOf(large))
                    continue;
                foreach (var item in small)
                    Regularity += inSmall.Of(item) < inLarge.Of(item) ? 1 : 0;
            }
        }
    }

    /// <summary>
    /// The rows of one menu. A subject has at most 100,000, so two shares are equal as doubles only if they are as
    /// fractions.
    /// </summary>
    private sealed class Shares(Tally[] rows)
    {
        public double Of(int item)
        {
            var chosen = 0;
            var shown = 0;
            foreach (var (row, count) in rows)
            {
                shown += count;
                chosen += row.Chosen.Contains(item) ? count : 0;
            }
            return chosen / (double)shown;
        }
    }
}
