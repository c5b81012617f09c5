using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

/// <summary>Counts the best linear orders of a subject, by a sum over subsets for each independent part.</summary>
internal static class OrderCounter
{
    private const int MostItemsSummed = 22;

    /// <summary>Null for other models, and where a part is too large.</summary>
    public static BigInteger? Count(Problem problem, Deadline deadline)
    {
        if (!problem.Model.IsBestOfOrder)
            return null;
        var parts = Parts(problem);
        return parts.Exists(part => part.Count > MostItemsSummed) ? null : CountOrders(problem, parts, deadline);
    }

    /// <summary>The classes of items that the demands' menus join.</summary>
    private static List<ItemSet> Parts(Problem problem)
    {
        List<ItemSet> parts = [.. ItemSet.All(problem.Domain.Items).Select(ItemSet.Of)];
        foreach (var (row, _) in problem.Demands)
        {
            var joined = parts.Where(part => !(part & row.Menu).IsEmpty).Aggregate((one, other) => one | other);
            parts.RemoveAll(part => part.IsSubsetOf(joined));
            parts.Add(joined);
        }
        return parts;
    }

    /// <summary>The best orders of the parts may be shuffled together in any way.</summary>
    private static BigInteger CountOrders(Problem problem, List<ItemSet> parts, Deadline deadline)
    {
        var orders = BigInteger.One;
        var placed = 0;
        foreach (var part in parts)
        {
            var numbers = ItemSet.All(problem.Domain.Items).Select(part.RankOf);
            var rows = problem
                .Demands.Where(demand => demand.Observation.Menu.IsSubsetOf(part))
                .Select(demand => demand with { Observation = demand.Observation.Map(numbers) });
            orders *= new RationalSubsets(part.Count).CountOrders(Wins.Of([.. rows]), deadline);
            for (var own = 1; own <= part.Count; own++)
                orders = orders * ++placed / own;
        }
        return orders;
    }
}
