using System.Numerics;
using System.Runtime.InteropServices;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Scores by a scan of every primitive. On few alternatives a preference model has some thousands, and once their
/// answers are at hand a scan takes microseconds, however far from the model a subject is.
/// </summary>
internal sealed class PrimitiveTable(ChoiceModel model, List<Primitive> primitives)
{
    // By primitive: what an observation costs. The rows are filled up to whole vectors.
    private readonly Dictionary<Observation, ushort[]> costs = [];
    private readonly ushort[] totals = new ushort[(primitives.Count / Vector<ushort>.Count + 1) * Vector<ushort>.Count];

    public void Close(ScoreSearch search)
    {
        if (primitives.Count == 0)
        {
            search.ProveInfeasible();
            return;
        }
        Array.Clear(totals);
        var sums = MemoryMarshal.Cast<ushort, Vector<ushort>>(totals.AsSpan());
        foreach (var (row, count) in search.Problem.Profile.Tallies)
        {
            var terms = MemoryMarshal.Cast<ushort, Vector<ushort>>(CostsOf(row));
            for (var place = 0; place < sums.Length; place++)
                sums[place] += terms[place] * (ushort)count;
        }
        totals.AsSpan(primitives.Count).Fill(ushort.MaxValue);
        var lanes = sums[0];
        foreach (var sum in sums)
            lanes = Vector.Min(lanes, sum);
        var least = ushort.MaxValue;
        for (var lane = 0; lane < Vector<ushort>.Count; lane++)
            least = Math.Min(least, lanes[lane]);
        search.Offer(primitives[Array.IndexOf(totals, least)]);
        search.ProveAtLeast(least);
    }

    private ReadOnlySpan<ushort> CostsOf(Observation row)
    {
        if (costs.TryGetValue(row, out var known))
            return known;
        var found = costs[row] = new ushort[totals.Length];
        for (var place = 0; place < primitives.Count; place++)
            found[place] = (ushort)model.Cost(primitives[place], row);
        return found;
    }
}

/// <summary>One thread's tables. A table is made once enough subjects have come to repay it.</summary>
internal sealed class PrimitiveTables
{
    public const int MostItems = 5;
    private const int SubjectsBeforeTable = 24;

    // No total then passes 16 bits.
    private const int MostRows = 10_000;

    private readonly Dictionary<(int Items, ChoiceModel Model), int> subjects = [];
    private readonly Dictionary<(int Items, ChoiceModel Model), PrimitiveTable> tables = [];

    public PrimitiveTable? For(Problem problem, Deadline deadline)
    {
        // Only these models have the same primitives on any menus.
        if (
            problem.Model is not PreferenceModel
            || problem.Domain.Items > MostItems
            || problem.Profile.Tallies.Sum(tally => tally.Count) > MostRows
        )
        {
            return null;
        }
        var key = (problem.Domain.Items, problem.Model);
        if (tables.TryGetValue(key, out var table))
            return table;
        subjects[key] = subjects.GetValueOrDefault(key) + 1;
        return subjects[key] < SubjectsBeforeTable ? null : tables[key] = Make(key.Items, key.Model, deadline);
    }

    private static PrimitiveTable Make(int items, ChoiceModel model, Deadline deadline)
    {
        var encoding = model.Encode(new Formula(), new Domain(items, []));
        Literal[] variables = [.. encoding.Held, .. encoding.Grown];
        using var solver = new TieredSolver(encoding.Formula, variables);
        return new PrimitiveTable(
            model,
            [.. SolutionTree.Walk(solver, [], variables, deadline).Select(encoding.Decode)]
        );
    }
}
