using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>
/// Picks the variable that was last in a conflict, from a queue in which those move to the front (Biere and Fröhlich
/// 2015), and gives it the value that it last had (Pipatsrisawat and Darwiche 2007).
/// </summary>
internal sealed class ActivityOrder
{
    // By variable. Variable 0, the constant, stands behind all.
    private Link[] links = new Link[1];
    private long[] sortKeys = [];
    private int variables = 1;
    private int front;
    private long clock;

    // Every variable before this one has a value.
    private int cursor;

    public void Reserve(int count)
    {
        if (count > links.Length)
            Array.Resize(ref links, 2 * count);
        for (; variables < count; variables++)
        {
            links[variables].LastLiteral = 2 * variables + 1;
            PutInFront(variables);
            cursor = front;
        }
    }

    /// <summary>The literal to decide; <see cref="Trail.None"/> if every variable has a value.</summary>
    public int Next(Trail trail)
    {
        while (cursor != 0 && trail[2 * cursor] != 0)
            cursor = links[cursor].Behind;
        return cursor == 0 ? Trail.None : links[cursor].LastLiteral;
    }

    public void Restore(ReadOnlySpan<int> undone)
    {
        var latest = links[cursor].Time;
        foreach (var literal in undone)
        {
            ref var link = ref links[literal >> 1];
            link.LastLiteral = literal;
            if (link.Time > latest)
                (cursor, latest) = (literal >> 1, link.Time);
        }
    }

    /// <summary>Moves variables that have values to the front, in the order that they had.</summary>
    public void Bump(List<int> involved)
    {
        var some = CollectionsMarshal.AsSpan(involved);
        if (sortKeys.Length < some.Length)
            sortKeys = new long[2 * some.Length];
        for (var place = 0; place < some.Length; place++)
            sortKeys[place] = links[some[place]].Time;
        sortKeys.AsSpan(0, some.Length).Sort(some);
        foreach (var variable in some)
        {
            if (variable == front)
                continue;
            var link = links[variable];
            links[link.Ahead].Behind = link.Behind;
            links[link.Behind].Ahead = link.Ahead;
            PutInFront(variable);
        }
    }

    private void PutInFront(int variable)
    {
        links[variable].Behind = front;
        links[variable].Time = ++clock;
        links[front].Ahead = variable;
        front = variable;
    }

    private struct Link
    {
        public int Ahead;
        public int Behind;
        public int LastLiteral;
        public long Time;
    }
}
