using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

/// <summary>
/// Lists the primitives that differ from those found only in pairs that are free to go either way. One solution with k
/// free pairs stands for 2^k primitives. They come out in the order that the solver would have found them in: greatest
/// first, by its variables.
/// </summary>
internal sealed class FlipQueue(Literal[] variables, int size)
{
    private readonly int[] places = PlacesOf(variables, size);
    private readonly PriorityQueue<Family, Family> queue = new(
        Comparer<Family>.Create((one, other) => other.CompareTo(one))
    );

    /// <summary>Takes the next solution, after giving out whatever is greater. Each is valid until the next.</summary>
    /// <param name="solution">One literal of each free pair holds in it.</param>
    /// <param name="free">The pairs, each with its earlier variable first, and in that order.</param>
    public IEnumerable<IAssignment> Add(IAssignment solution, List<(Literal First, Literal Second)> free)
    {
        var family = new Family(places, variables.Length, free);
        foreach (var literal in variables)
            family.Set(literal, solution.Holds(literal));
        foreach (var (first, second) in free)
            family.Rank(first, second);
        queue.Enqueue(family, family);
        return Take(until: family);
    }

    /// <summary>Gives out all that is left.</summary>
    public IEnumerable<IAssignment> Rest() => Take(until: null);

    private static int[] PlacesOf(Literal[] variables, int size)
    {
        var places = new int[size];
        foreach (var (place, literal) in variables.Index())
            places[literal.Variable] = place;
        return places;
    }

    private IEnumerable<IAssignment> Take(Family? until)
    {
        while (queue.TryDequeue(out var greatest, out _))
        {
            yield return greatest;
            if (greatest.MoveNext())
                queue.Enqueue(greatest, greatest);
            if (greatest == until)
                yield break;
        }
    }

    /// <summary>
    /// The member of one family that is next. Its first variable is the highest bit of its first word.
    /// </summary>
    private sealed class Family(int[] places, int length, List<(Literal First, Literal Second)> free) : IAssignment
    {
        private readonly ulong[] words = new ulong[length / 64 + 1];

        public bool Holds(Literal literal)
        {
            var place = places[literal.Variable];
            return (long)(words[place >> 6] << place) < 0 != literal.IsNegated;
        }

        public void Set(Literal literal, bool holds)
        {
            var place = places[literal.Variable];
            var bit = 1UL << (63 - place % 64);
            words[place >> 6] = holds != literal.IsNegated ? words[place >> 6] | bit : words[place >> 6] & ~bit;
        }

        public void Rank(Literal winner, Literal loser)
        {
            Set(winner, true);
            Set(loser, false);
        }

        public int CompareTo(Family other) => words.AsSpan().SequenceCompareTo(other.words);

        /// <summary>Counts down in binary, with a digit for each free pair.</summary>
        public bool MoveNext()
        {
            for (var pair = free.Count - 1; pair >= 0; pair--)
            {
                var (first, second) = free[pair];
                if (Holds(first))
                {
                    Rank(second, first);
                    return true;
                }
                Rank(first, second);
            }
            return false;
        }
    }
}
