using System.Numerics;
using BoundedChoice.Data;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// The rational score with no search. Within a set S, the most rows that can be right is the best, over its top item x,
/// of the rows inside S that choose x plus the same for S ∖ x. One thread may use an instance.
/// </summary>
internal sealed class RationalSubsets(Domain domain)
{
    /// <summary>Time and memory double with each alternative.</summary>
    public const int MostItems = 14;

    // By set and item: the rows inside the set that choose the item.
    private readonly int[] wins = new int[domain.Items << domain.Items];
    private readonly int[] right = new int[1 << domain.Items];

    /// <param name="counts">How often each cell was chosen.</param>
    public int Score(ReadOnlySpan<int> counts)
    {
        var items = domain.Items;
        var total = CountWins(counts);
        for (var set = 1; set < right.Length; set++)
        {
            var best = 0;
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var top = BitOperations.TrailingZeroCount(rest);
                best = Math.Max(best, wins[set * items + top] + right[set ^ (1 << top)]);
            }
            right[set] = best;
        }
        return total - right[^1];
    }

    /// <returns>The number of rows.</returns>
    private int CountWins(ReadOnlySpan<int> counts)
    {
        Array.Clear(wins);
        var items = domain.Items;
        var total = 0;
        var cell = 0;
        foreach (var menu in domain.Menus)
        {
            var bits = (int)menu.Bits;
            foreach (var item in menu)
            {
                var count = counts[cell++];
                if (count == 0)
                    continue;
                total += count;
                for (var set = bits; set < right.Length; set = (set + 1) | bits)
                    wins[set * items + item] += count;
            }
        }
        return total;
    }
}
