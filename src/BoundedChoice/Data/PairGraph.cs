namespace BoundedChoice.Data;

/// <summary>
/// Pairs of alternatives that form a chordal graph: each cycle of four or more has a shortcut. So a relation on these
/// pairs has a cycle, or breaks transitivity along some path, only if it does so on a triangle (Bryant and Velev 2002).
/// </summary>
internal sealed class PairGraph(ItemSet[] neighbours)
{
    // Most subjects of a study have the same number of alternatives.
    private static PairGraph? latestComplete;

    public int Items => neighbours.Length;

    public bool IsComplete { get; } = Array.TrueForAll(neighbours, others => others.Count == neighbours.Length - 1);

    public static PairGraph Complete(int items)
    {
        var graph = latestComplete;
        return graph?.Items == items
            ? graph
            : latestComplete = new(ItemSet.All(items).Select(ItemSet.All(items).Without));
    }

    /// <summary>
    /// The pairs that share a menu, and a few more. The item with the fewest neighbours is taken out again and again,
    /// and its neighbours are joined to each other.
    /// </summary>
    public static PairGraph Of(Domain domain)
    {
        var neighbours = new ItemSet[domain.Items];
        foreach (var menu in domain.Menus)
            Join(menu);
        for (var rest = ItemSet.All(domain.Items); !rest.IsEmpty; )
        {
            var next = rest.ToArray().MinBy(item => (neighbours[item] & rest).Count);
            rest = rest.Without(next);
            Join(neighbours[next] & rest);
        }
        return new PairGraph(neighbours);

        void Join(ItemSet items)
        {
            foreach (var item in items)
                neighbours[item] |= items.Without(item);
        }
    }

    /// <summary>The neighbours with a higher number.</summary>
    public ItemSet After(int item) => neighbours[item] - ItemSet.All(item);

    public IEnumerable<(int X, int Y)> Pairs() =>
        Enumerable.Range(0, Items).SelectMany(x => After(x).Select(y => (x, y)));

    /// <summary>Both ways round each triangle.</summary>
    public List<(int X, int Y, int Z)> Cycles => field ??= FindCycles();

    private List<(int X, int Y, int Z)> FindCycles()
    {
        var cycles = new List<(int X, int Y, int Z)>();
        for (var x = 0; x < Items; x++)
        {
            foreach (var y in After(x))
            {
                foreach (var z in After(x) & neighbours[y])
                    cycles.Add((x, y, z));
            }
        }
        return cycles;
    }
}
