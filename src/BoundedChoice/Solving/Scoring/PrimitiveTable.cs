using System.Collections.Concurrent;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Scores by a scan of primitives. On few alternatives some thousands are enough for any subject, and once their answers
/// are at hand a scan takes microseconds, however far from the model a subject is. Threads may share a table.
/// </summary>
internal sealed class PrimitiveTable(ChoiceModel model, List<Primitive> primitives)
{
    /// <summary>No total then passes 16 bits.</summary>
    public const int MostRows = 10_000;

    // Totals are summed for a few vectors of primitives at a time, which stay in the nearest cache.
    private const int BlockSize = 2048;

    // By primitive: what an observation costs. The last primitive is repeated to fill the last vector.
    private readonly ConcurrentDictionary<Observation, ushort[]> costs = [];
    private readonly int length = (primitives.Count / Vector<ushort>.Count + 1) * Vector<ushort>.Count;

    public int Count => primitives.Count;

    public void Close(ScoreSearch search)
    {
        if (primitives.Count == 0)
        {
            search.ProveInfeasible();
            return;
        }
        var tallies = search.Problem.Profile.Tallies;
        var rows = Array.ConvertAll(tallies, tally => CostsOf(tally.Observation));
        Span<ushort> block = stackalloc ushort[BlockSize];
        var (least, best) = (int.MaxValue, 0);
        for (var start = 0; start < length && least > search.Lower; start += BlockSize)
        {
            var totals = block[..Math.Min(BlockSize, length - start)];
            totals.Clear();
            for (var row = 0; row < rows.Length; row++)
                Add(rows[row].AsSpan(start, totals.Length), (ushort)tallies[row].Count, totals);
            if (Least(totals) is var own && own < least)
                (least, best) = (own, start + totals.IndexOf(own));
        }
        search.Offer(primitives[best]);
        search.ProveAtLeast(least);
    }

    private static void Add(ReadOnlySpan<ushort> row, ushort count, Span<ushort> totals)
    {
        var sums = MemoryMarshal.Cast<ushort, Vector<ushort>>(totals);
        var terms = MemoryMarshal.Cast<ushort, Vector<ushort>>(row)[..sums.Length];
        var times = new Vector<ushort>(count);
        for (var place = 0; place < sums.Length; place++)
            sums[place] += terms[place] * times;
    }

    private static ushort Least(ReadOnlySpan<ushort> totals)
    {
        var lanes = new Vector<ushort>(ushort.MaxValue);
        foreach (var sum in MemoryMarshal.Cast<ushort, Vector<ushort>>(totals))
            lanes = Vector.Min(lanes, sum);
        var least = ushort.MaxValue;
        for (var lane = 0; lane < Vector<ushort>.Count; lane++)
            least = Math.Min(least, lanes[lane]);
        return least;
    }

    private ushort[] CostsOf(Observation row)
    {
        if (costs.TryGetValue(row, out var known))
            return known;
        var found = new ushort[length];
        for (var place = 0; place < length; place++)
            found[place] = (ushort)model.Cost(primitives[Math.Min(place, primitives.Count - 1)], row);
        return costs[row] = found;
    }
}
