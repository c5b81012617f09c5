namespace BoundedChoice.Solving.Scoring;

/// <summary>Least hitting sets of a family of subsets of 64 elements, by branch and bound.</summary>
internal sealed class HittingSets
{
    // The family, and above it the members still to be hit at each depth of the search.
    private ulong[] stack = new ulong[1024];
    private int count;

    /// <summary>Once this falls below zero, every search fails and its failure proves nothing.</summary>
    public long WorkLeft { get; private set; }

    public void Reset(long work) => (count, WorkLeft) = (0, work);

    public void Add(ulong set)
    {
        if (count == stack.Length)
            Array.Resize(ref stack, 2 * count);
        stack[count++] = set;
    }

    /// <summary>A set of at most <paramref name="size"/> elements that meets every member.</summary>
    public bool TryFind(int size, out ulong hitting)
    {
        if (stack.Length < (size + 2) * count)
            Array.Resize(ref stack, 2 * (size + 2) * count);
        return Search(0, count, size, out hitting);
    }

    private bool Search(int start, int length, int size, out ulong hitting)
    {
        hitting = 0;
        if (length == 0)
            return true;
        if (size == 0)
            return false;
        WorkLeft -= length;
        if (WorkLeft < 0)
            return false;
        var family = stack.AsSpan(start, length);

        ulong smallest = family[0],
            common = ulong.MaxValue;
        foreach (var set in family)
        {
            common &= set;
            if (BitOperations.PopCount(set) < BitOperations.PopCount(smallest))
                smallest = set;
        }
        hitting = common & (0 - common);
        if (common != 0 || size == 1)
            return common != 0;

        // Members with nothing in common need an element each. Small ones are taken first.
        var (covered, disjoint) = (smallest, 1);
        for (var most = 2; most <= 4; most++)
        {
            foreach (var set in family)
            {
                if ((set & covered) == 0 && (most == 4 || BitOperations.PopCount(set) <= most))
                    (covered, disjoint) = (covered | set, disjoint + 1);
            }

            if (disjoint > size)
                return false;
        }

        // Some element of the smallest member is taken. One that has been tried is left out of the later branches.
        var child = stack.AsSpan(start + length, length);
        for (ulong rest = smallest, tried = 0; rest != 0; rest &= rest - 1)
        {
            var element = rest & (0 - rest);
            var left = 0;
            foreach (var set in family)
            {
                child[left] = set & ~tried;
                left += (set & element) == 0 ? 1 : 0;
            }
            if (Search(start + length, left, size - 1, out hitting))
            {
                hitting |= element;
                return true;
            }
            tried |= element;
        }
        return false;
    }
}
