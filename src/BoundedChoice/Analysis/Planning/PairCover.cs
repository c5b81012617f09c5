using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Planning;

/// <summary>
/// Finds few menus of one size such that, with some given menus, each pair of items is together in one.
/// </summary>
internal sealed class PairCover
{
    /// <summary>Menus looked at in one search, at 15 steps each.</summary>
    private const long MostWork = Budget.PairCover / 15;

    private readonly int items;
    private readonly int size;
    private readonly ItemSet[] candidates;
    private long work;

    public PairCover(int items, ItemSet[] allowed, IReadOnlyList<ItemSet> given, CancellationToken interrupt)
    {
        this.items = items;
        size = allowed.Max(menu => menu.Count);
        candidates = Array.FindAll(allowed, menu => menu.Count == size);
        var apart = Apart(items, given);
        Least = LowerBound(apart);
        for (var most = Least; ; most++)
        {
            interrupt.ThrowIfCancellationRequested();
            work = 0;
            if (Search(apart, most) is { } found)
            {
                Menus = found;
                return;
            }

            if (work <= MostWork && Least == most)
                Least++;
        }
    }

    /// <summary>The fewest that were found.</summary>
    public List<ItemSet> Menus { get; }

    /// <summary>No fewer will do. It is the number found, unless a search ran out of work.</summary>
    public int Least { get; }

    public static bool Covers(int items, IReadOnlyList<ItemSet> menus) =>
        Array.TrueForAll(Apart(items, menus), others => others.IsEmpty);

    /// <summary>By item: those that it has not met.</summary>
    private static ItemSet[] Apart(int items, IReadOnlyList<ItemSet> menus) =>
        ItemSet
            .All(items)
            .Select(item =>
                menus
                    .Where(menu => menu.Contains(item))
                    .Aggregate(ItemSet.All(items).Without(item), (left, menu) => left - menu)
            );

    /// <summary>
    /// Schönheim's (1964): each item needs enough menus to meet the others, and a menu serves only its own items.
    /// </summary>
    private int LowerBound(ItemSet[] apart) =>
        (apart.Sum(others => (others.Count + size - 2) / (size - 1)) + size - 1) / size;

    private List<ItemSet>? Search(ItemSet[] apart, int most)
    {
        var first = Array.FindIndex(apart, others => !others.IsEmpty);
        if (first < 0)
            return [];
        if (LowerBound(apart) > most || (work += candidates.Length + 20 * items) > MostWork)
            return null;

        var pair = ItemSet.Of(first) | ItemSet.Of(apart[first].First);
        foreach (
            var menu in candidates
                .Where(menu => pair.IsSubsetOf(menu))
                .OrderByDescending(menu => menu.Select(item => (apart[item] & menu).Count).Sum())
        )
        {
            if (
                Search(
                    ItemSet.All(items).Select(item => menu.Contains(item) ? apart[item] - menu : apart[item]),
                    most - 1
                ) is
                { } rest
            )
            {
                return [menu, .. rest];
            }
            if (work > MostWork)
                break;
        }

        return null;
    }
}
