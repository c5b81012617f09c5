using BoundedChoice.Models;

namespace BoundedChoice.Analysis.Violations;

/// <summary>
/// Sums the product of the edge weights over every cycle of distinct items, by extending paths over subsets (Held and
/// Karp 1962). No cycle is listed.
/// </summary>
internal static class CycleSums
{
    /// <summary>
    /// Time and memory double with each item. Only items that lie on cycles through one another count.
    /// </summary>
    public const int MostItems = 16;

    /// <summary>Null if too many items lie on common cycles.</summary>
    public static BigInteger? Of(long[,] weights)
    {
        var components = Components(weights);
        if (components.Exists(items => items.Length > MostItems))
            return null;
        return components.Aggregate(BigInteger.Zero, (sum, items) => sum + Within(items, weights));
    }

    /// <summary>The strongly connected components.</summary>
    private static List<int[]> Components(long[,] weights)
    {
        var all = ItemSet.All(weights.GetLength(0));
        var reached = Relation.From(all.Count, (x, y) => weights[x, y] > 0).TransitiveClosure();
        var components = all.Select(x => reached.BeatenBy(x).Where(y => reached.Beats(y, x)));
        return [.. components.Where(items => items.Count > 1).Distinct().Select(items => items.ToArray())];
    }

    private static BigInteger Within(int[] items, long[,] weights)
    {
        // No sum of paths passes the product of one more than each item's outgoing weight, times the number of starts.
        var bits = 4 + items.Sum(x => Math.Log2(1 + items.Sum(y => x == y ? 0 : weights[x, y])));
        if (bits < 62)
            return Within<long>(items, weights);
        return bits < 126 ? Within<UInt128>(items, weights) : Within<BigInteger>(items, weights);
    }

    /// <summary>Each cycle is counted once, from its last item.</summary>
    private static T Within<T>(int[] items, long[,] weights)
        where T : IBinaryInteger<T>
    {
        var edges = Array.ConvertAll(items, x => Array.ConvertAll(items, y => T.CreateChecked(weights[x, y])));
        var sum = T.Zero;
        for (var start = 1; start < items.Length; start++)
        {
            // By set and end: the paths from the start through exactly that set.
            var paths = new T[start << start];
            for (var set = 1; set < 1 << start; set++)
            {
                foreach (var end in new ItemSet((ulong)set))
                {
                    var before = set ^ (1 << end);
                    var weight = before == 0 ? edges[start][end] : T.Zero;
                    foreach (var previous in new ItemSet((ulong)before))
                        weight += paths[before * start + previous] * edges[previous][end];
                    paths[set * start + end] = weight;
                    sum += weight * edges[end][start];
                }
            }
        }
        return sum;
    }
}
