using System.Numerics;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>A back end that can count the compatible primitives without listing them.</summary>
internal interface ICounter
{
    void Count(Problem problem, int score, CountSoFar count, Deadline deadline);
}

/// <summary>A lower bound that grows to a count, and outlives a timeout.</summary>
/// <param name="enough">Where counting may stop; null for nowhere.</param>
internal sealed class CountSoFar(BigInteger? enough)
{
    public BigInteger? Enough => enough;

    public BigInteger Value { get; set; }

    public bool IsEnough => Value >= enough;
}

/// <summary>
/// Counts compatible primitives. Each makes one set of mistakes, and given that set the count is mostly a product.
/// </summary>
internal static class PrimitiveCounter
{
    private const int MostItemsSummed = 22;

    public static void Count(Problem problem, int score, CountSoFar count, Deadline deadline)
    {
        if (
            problem.Model is RationalChoice or Swaps
            && Parts(problem) is var parts
            && parts.TrueForAll(part => part.Count <= MostItemsSummed)
        )
        {
            count.Value = CountOrders(problem, parts, deadline);
            return;
        }

        var encoding = problem.Encode(deadline.Check);
        var softs = Array.ConvertAll(problem.Softs(encoding), soft => soft.Literal);
        using var counter = new ComponentCounter(encoding, count.Enough, deadline);
        foreach (var explained in WaysToErr(problem, score, deadline))
        {
            count.Value += counter.Count([.. softs.Select((soft, place) => explained[place] ? soft : !soft)]);
            if (count.IsEnough)
                return;
            if (counter.WasStopped)
                throw deadline.Stopped();
        }
    }

    /// <summary>For each least set of mistakes: which of the soft constraints hold.</summary>
    private static IEnumerable<bool[]> WaysToErr(Problem problem, int score, Deadline deadline)
    {
        var encoding = problem.Encode(deadline.Check);
        var softs = Array.ConvertAll(problem.Softs(encoding), soft => soft.Literal);
        using var solver = new TieredSolver(encoding.Formula, softs);
        CoreGuidedSearch.RequireScore(encoding, solver, problem, score, deadline);
        foreach (var solution in SolutionTree.Walk(solver, [], softs, deadline))
        {
            problem.Compatible(encoding.Decode(solution), score);
            yield return Array.ConvertAll(softs, solution.Holds);
        }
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
