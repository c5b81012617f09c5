using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Scores by a scan of primitives. On few alternatives some thousands are enough for any subject, and once their
/// answers
/// are at hand a scan takes microseconds, however far from the model a subject is. Threads may share a table.
/// </summary>
internal sealed class PrimitiveTable(ChoiceModel model, List<Primitive> primitives)
{
    /// <summary>No total then passes 16 bits.</summary>
    public const int MostRows = 10_000;

    private readonly Scan<byte> narrow = new(model, primitives);
    private readonly Scan<ushort> wide = new(model, primitives);

    public int Count => primitives.Count;

    public void Close(ScoreSearch search)
    {
        var tallies = search.Problem.Profile.Tallies;
        if (primitives.Count == 0)
            search.ProveInfeasible();
        else if (tallies.Sum(tally => tally.Count) <= byte.MaxValue)
            narrow.Close(search, tallies);
        else
            wide.Close(search, tallies);
    }

    /// <summary>The scan for totals of one width. A vector holds twice as many of half the width.</summary>
    private sealed class Scan<T>(ChoiceModel model, List<Primitive> primitives)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        // Totals are summed for a few vectors of primitives at a time, which stay in the nearest cache.
        private const int BlockSize = 4096;

        // By primitive: all ones where an observation is a mistake. The last primitive is repeated to fill the last
        // vector.
        private readonly ConcurrentDictionary<Observation, T[]> costs = [];
        private readonly int length = (primitives.Count / Vector<T>.Count + 1) * Vector<T>.Count;

        public void Close(ScoreSearch search, Tally[] tallies)
        {
            var rows = Array.ConvertAll(tallies, tally => CostsOf(tally.Observation));
            Span<T> block = stackalloc T[BlockSize];
            var (least, best) = (int.MaxValue, 0);
            for (var start = 0; start < length && least > search.Lower; start += BlockSize)
            {
                var totals = block[..Math.Min(BlockSize, length - start)];
                totals.Clear();
                for (var row = 0; row < rows.Length; row++)
                    Add(rows[row].AsSpan(start, totals.Length), T.CreateChecked(tallies[row].Count), totals);
                var own = Least(totals);
                if (int.CreateChecked(own) < least)
                    (least, best) = (int.CreateChecked(own), start + totals.IndexOf(own));
            }
            search.Offer(primitives[best]);
            search.ProveAtLeast(least);
        }

        [MethodImpl(Hot.Loop)]
        private static void Add(ReadOnlySpan<T> row, T count, Span<T> totals)
        {
            var sums = MemoryMarshal.Cast<T, Vector<T>>(totals);
            var terms = MemoryMarshal.Cast<T, Vector<T>>(row)[..sums.Length];
            var times = new Vector<T>(count);
            for (var place = 0; place < sums.Length; place++)
                sums[place] += terms[place] & times;
        }

        [MethodImpl(Hot.Loop)]
        private static T Least(ReadOnlySpan<T> totals)
        {
            var lanes = new Vector<T>(T.MaxValue);
            foreach (var sum in MemoryMarshal.Cast<T, Vector<T>>(totals))
                lanes = Vector.Min(lanes, sum);
            var least = T.MaxValue;
            for (var lane = 0; lane < Vector<T>.Count; lane++)
                least = T.Min(least, lanes[lane]);
            return least;
        }

        private T[] CostsOf(Observation row)
        {
            if (costs.TryGetValue(row, out var known))
                return known;
            var found = new T[length];
            for (var place = 0; place < length; place++)
            {
                found[place] =
                    model.Cost(primitives[Math.Min(place, primitives.Count - 1)], row) == 0 ? T.Zero : T.AllBitsSet;
            }
            return costs[row] = found;
        }
    }
}
