using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>
/// Shows from one compatible primitive that there are many undominated ones. Its last stage may be changed in any way
/// that keeps the choices which it explains, and each such variant lies under an undominated primitive of its own.
/// </summary>
internal static class Variants
{
    /// <summary>How many there are at least, or <paramref name="enough"/> if that is less.</summary>
    public static long Count(Problem problem, Primitive witness, long enough)
    {
        if (
            problem.Model.LastStage == LastStage.AnyPairs
            && Math.Pow(2, FreePairs(problem.Domain, witness).Count) >= enough
        )
        {
            return enough;
        }

        var beaten = new ItemSet[problem.Domain.Items];
        foreach (var (row, _) in problem.Demands)
        {
            if (witness.Choose(row.Menu) == row.Chosen)
                beaten[row.Choice] |= witness.Consider(row.Menu) - row.Chosen;
        }
        var deciding = new Relation(beaten);
        return deciding.IsAcyclic ? Extensions(deciding, ItemSet.All(beaten.Length), enough, []) : 0;
    }

    /// <summary>The pairs that are never considered together, in order.</summary>
    public static List<(int X, int Y)> FreePairs(Domain domain, Primitive witness)
    {
        var met = new ItemSet[domain.Items];
        foreach (var menu in domain.Menus)
        {
            var considered = witness.Consider(menu);
            foreach (var item in considered)
                met[item] |= considered;
        }
        var pairs = new List<(int X, int Y)>();
        for (var x = 0; x < met.Length; x++)
        {
            foreach (var y in ItemSet.All(met.Length) - ItemSet.All(x + 1) - met[x])
                pairs.Add((x, y));
        }
        return pairs;
    }

    /// <summary>The linear orders of some items that contain a relation, summed over which item comes first.</summary>
    private static long Extensions(Relation relation, ItemSet items, long enough, Dictionary<ItemSet, long> known)
    {
        if (items.Count < 2)
            return 1;
        if (known.TryGetValue(items, out var count))
            return count;
        foreach (var first in relation.Maximal(items))
        {
            count += Extensions(relation, items.Without(first), enough, known);
            if (count >= enough)
                return enough;
        }
        return known[items] = count;
    }
}
