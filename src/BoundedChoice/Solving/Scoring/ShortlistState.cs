using BoundedChoice.Models;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// A first rationale and a linear second one, with the rows that they get right. A set of rows is a few words of bits.
/// </summary>
internal sealed class ShortlistState
{
    private readonly int words;

    // By item, then word: the rows that offer it, that choose it, and that shortlist it.
    private readonly ulong[] offers;
    private readonly ulong[] chooses;
    private readonly ulong[] shortlists;

    // What the shortlists were last worked out from.
    private readonly ItemSet[] evaluated;

    public ShortlistState(Profile profile)
    {
        var items = profile.Domain.Items;
        words = (profile.Total + 63) / 64;
        offers = new ulong[items * words];
        chooses = new ulong[items * words];
        var row = 0;
        foreach (var (menu, choice, count) in profile.Choices())
        {
            for (var end = row + count; row < end; row++)
            {
                chooses[choice * words + row / 64] |= 1UL << row;
                foreach (var item in profile.Domain.Menus[menu])
                    offers[item * words + row / 64] |= 1UL << row;
            }
        }
        shortlists = [.. offers];
        evaluated = new ItemSet[items];
        Above = new ItemSet[items];
        Ranking = [.. Enumerable.Range(0, items)];
    }

    /// <summary>By item: those that beat it under the first rationale.</summary>
    public ItemSet[] Above { get; }

    /// <summary>The second rationale, best first.</summary>
    public int[] Ranking { get; }

    /// <summary>About how many steps a change and its evaluation take.</summary>
    public int Work => 10 + Ranking.Length * (words + 2) / 4;

    public int RowsRight()
    {
        for (var item = 0; item < Above.Length; item++)
        {
            if (Above[item] != evaluated[item])
                Shortlist(item);
        }
        var right = 0;
        for (var word = 0; word < words; word++)
        {
            var decided = 0UL;
            var agreeing = 0UL;
            foreach (var item in Ranking)
            {
                var listed = shortlists[item * words + word];
                agreeing |= listed & ~decided & chooses[item * words + word];
                decided |= listed;
            }
            right += BitOperations.PopCount(agreeing);
        }
        return right;
    }

    public ShortlistPrimitive Primitive() =>
        new(
            Relation.From(Above.Length, (x, y) => Above[y].Contains(x)),
            Relation.From(Above.Length, (x, y) => Array.IndexOf(Ranking, x) < Array.IndexOf(Ranking, y))
        );

    private void Shortlist(int item)
    {
        evaluated[item] = Above[item];
        for (var word = 0; word < words; word++)
        {
            var listed = offers[item * words + word];
            foreach (var rival in Above[item])
                listed &= ~offers[rival * words + word];
            shortlists[item * words + word] = listed;
        }
    }
}
