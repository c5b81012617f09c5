namespace BoundedChoice.Models;

/// <summary>
/// Shortlisting primitives on a few items, enough that any other's choices are among those of one of them, relabelled.
/// </summary>
internal static class ShortlistRepresentatives
{
    public static IEnumerable<Primitive> Of(RationaleClass rationales, int items)
    {
        var rankings = Symmetry.Permutations(items).ToList();
        var orders = rankings.ConvertAll(ranks => Relation.From(items, (x, y) => ranks[x] < ranks[y]));
        var pairs = PairGraph.Complete(items).Pairs().ToList();
        var seen = new HashSet<long>();
        foreach (var rows in Asymmetric(items, pairs))
        {
            if (seen.Contains(Number(rows, rankings[0])))
                continue;
            seen.UnionWith(rankings.Select(ranks => Number(rows, ranks)));
            var first = new Relation([.. rows]);
            if (rationales != RationaleClass.Asymmetric && !first.IsAcyclic)
                continue;
            if (rationales == RationaleClass.Order && !first.IsTransitive)
                continue;

            // An acyclic second rationale may as well be linear.
            foreach (var second in rationales == RationaleClass.Asymmetric ? Seconds(first, pairs) : orders)
                yield return new ShortlistPrimitive(first, second);
        }
    }

    /// <summary>A pair that the first rationale ranks is never on one shortlist, so the second leaves it out.</summary>
    private static IEnumerable<Relation> Seconds(Relation first, List<(int X, int Y)> pairs)
    {
        var open = pairs.FindAll(pair => !first.Beats(pair.X, pair.Y) && !first.Beats(pair.Y, pair.X));

        // Each row is read as the items above one item, which gives the same relations in another order.
        foreach (var above in Asymmetric(first.Items, open))
        {
            if (!open.Exists(pair => CanBeRanked(above, pair.X, pair.Y)))
                yield return Relation.From(first.Items, (x, y) => above[y].Contains(x));
        }
    }

    /// <summary>If all that beats x beats y too, then y is never chosen beside x, and x may as well beat y.</summary>
    private static bool CanBeRanked(ItemSet[] above, int x, int y) =>
        !above[x].Contains(y)
        && !above[y].Contains(x)
        && (above[x].IsSubsetOf(above[y]) || above[y].IsSubsetOf(above[x]));

    /// <summary>Each way to rank some of these pairs. The rows are valid until the next is asked for.</summary>
    private static IEnumerable<ItemSet[]> Asymmetric(int items, List<(int X, int Y)> pairs)
    {
        var rows = new ItemSet[items];
        var ways = (int)Math.Pow(3, pairs.Count);
        for (var number = 0; number < ways; number++)
        {
            Array.Clear(rows);
            var digits = number;
            foreach (var (x, y) in pairs)
            {
                if (digits % 3 == 1)
                    rows[x] |= ItemSet.Of(y);
                if (digits % 3 == 2)
                    rows[y] |= ItemSet.Of(x);
                digits /= 3;
            }
            yield return rows;
        }
    }

    /// <summary>A relation after a relabelling, as one number.</summary>
    private static long Number(ItemSet[] rows, int[] image)
    {
        var number = 0L;
        for (var item = 0; item < rows.Length; item++)
            number |= (long)rows[item].Map(image).Bits << (image[item] * rows.Length);
        return number;
    }
}
