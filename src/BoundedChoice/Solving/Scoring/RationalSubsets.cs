using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>Single choices of one item from one menu, whose items are the bits of a number.</summary>
internal readonly record struct Wins(int Menu, int Item, int Count)
{
    public static Wins[] Of(Tally[] demands) =>
        Array.ConvertAll(demands, demand => new Wins(
            (int)demand.Observation.Menu.Bits,
            demand.Observation.Choice,
            demand.Count
        ));
}

/// <summary>
/// The rational score with no search. Within a set S, the most rows that can be right is the best, over its top item x,
/// of the rows inside S that choose x plus the same for S ∖ x. One thread may use an instance.
/// </summary>
internal sealed class RationalSubsets(int items)
{
    /// <summary>Time and memory double with each alternative. Here they are about a second and 64 MB.</summary>
    public const int MostItems = 24;

    // Sets are taken in blocks that share all but their low bits, so that the next table stays in the cache.
    private const int MostLowBits = 10;

    // By set of the block, and item: the rows inside the set that choose the item.
    private readonly int[] wins = new int[items << Math.Min(items, MostLowBits)];
    private readonly int[] right = new int[1 << items];

    /// <summary>About how many steps a score takes.</summary>
    public static long Work(int items) => (long)items << items >> 2;

    public int Score(ReadOnlySpan<Wins> rows, Deadline? deadline = null) => Sum(rows, null, deadline);

    /// <summary>One best order, for the rows that were last scored.</summary>
    public Relation Order(ReadOnlySpan<Wins> rows)
    {
        var beaten = new ItemSet[items];
        for (var set = right.Length - 1; set != 0; )
        {
            var top = 0;
            while ((set >> top & 1) == 0 || right[set] != WinsWithin(set, top, rows) + right[set ^ (1 << top)])
                top++;
            set ^= 1 << top;
            beaten[top] = new ItemSet((ulong)set);
        }
        return new Relation(beaten);
    }

    /// <summary>The number of best orders. It takes five times the memory of a score.</summary>
    public BigInteger CountOrders(ReadOnlySpan<Wins> rows, Deadline deadline)
    {
        var orders = new UInt128[right.Length];
        orders[0] = 1;
        Sum(rows, orders, deadline);
        return orders[^1];
    }

    private static int WinsWithin(int set, int item, ReadOnlySpan<Wins> rows)
    {
        var sum = 0;
        foreach (var row in rows)
            sum += row.Item == item && (row.Menu & ~set) == 0 ? row.Count : 0;
        return sum;
    }

    private int Sum(ReadOnlySpan<Wins> rows, UInt128[]? orders, Deadline? deadline)
    {
        var size = wins.Length / items;
        for (var block = 0; block < right.Length; block += size)
        {
            deadline?.Check();
            CountWins(rows, block, size);
            for (var low = 0; low < size; low++)
            {
                var own = wins.AsSpan(low * items, items);
                right[block + low] = Best(block + low, own);
                if (orders is not null)
                    AddOrders(block + low, own, orders);
            }
        }
        var total = 0;
        foreach (var row in rows)
            total += row.Count;
        return total - right[^1];
    }

    private int Best(int set, ReadOnlySpan<int> own)
    {
        var best = 0;
        for (var rest = set; rest != 0; rest &= rest - 1)
        {
            var top = BitOperations.TrailingZeroCount(rest);
            var excess = best - own[top] - right[set ^ (1 << top)];

            // The greater of the two, with no branch to mispredict.
            best -= excess & (excess >> 31);
        }
        return best;
    }

    private void AddOrders(int set, ReadOnlySpan<int> own, UInt128[] orders)
    {
        foreach (var top in new ItemSet((ulong)set))
        {
            if (own[top] + right[set ^ (1 << top)] == right[set])
                orders[set] += orders[set ^ (1 << top)];
        }
    }

    private void CountWins(ReadOnlySpan<Wins> rows, int block, int size)
    {
        Array.Clear(wins);
        foreach (var (menu, item, count) in rows)
        {
            var low = menu & (size - 1);
            if (count == 0 || ((menu - low) & ~block) != 0)
                continue;
            for (var set = low; set < size; set = (set + 1) | low)
                wins[set * items + item] += count;
        }
    }
}
