using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Preferences;

/// <summary>Why an item shares its place.</summary>
internal enum Sharing
{
    None,
    Tie,
    Cycle,

    /// <summary>Nobody is revealed to prefer it to another item that has its place, or the reverse.</summary>
    Gap,
}

/// <param name="Place">One more than the number of items above it.</param>
/// <param name="Shared">Whether others have that place.</param>
/// <param name="Holds">How often it has that place when the subjects are resampled; null in a gap.</param>
internal sealed record RankedItem(int Item, int Place, Sharing Shared, double? Holds);

/// <summary>
/// An item is above another if a chain of positive margins leads from it to the other, and none leads back.
/// </summary>
internal static class Ranking
{
    private const int Resamples = 200;

    /// <summary>From the best down. Unknown if someone's preference is, or if the items are too many.</summary>
    public static Answer<List<RankedItem>> Of(GroupPreference group, long seed)
    {
        var (items, people) = (group.Items.Length, group.People);
        if (group.Stop != StopReason.None || items > Subject.MostAlternatives)
            return new([], group.Stop == StopReason.None ? StopReason.Limit : group.Stop);

        var beaters = Beaters(items, people);
        var places = Places(beaters);
        var held = new int[items];
        var random = SplitMix.Named(seed, "ranking");
        for (var resample = 0; resample < Resamples; resample++)
        {
            var again = Places(Beaters(items, people.Select(_ => people[random.Below(people.Count)])));
            for (var item = 0; item < items; item++)
                held[item] += again[item] == places[item] ? 1 : 0;
        }
        var revealed = people.SelectMany(person => person.Prefers).ToHashSet();
        return new([.. places.Select(Ranked).OrderBy(ranked => ranked.Place)]);

        RankedItem Ranked(int place, int item)
        {
            var peers = ItemSet.All(items).Where(other => other != item && places[other] == place);
            var areCompared = !peers
                .Where(peer => revealed.Contains((item, peer)) || revealed.Contains((peer, item)))
                .IsEmpty;
            var tie = peers.IsEmpty ? Sharing.None : (areCompared ? Sharing.Tie : Sharing.Gap);
            var shared = beaters[item].Contains(item) ? Sharing.Cycle : tie;
            return new(item, place, shared, shared == Sharing.Gap ? null : held[item] / (double)Resamples);
        }
    }

    /// <summary>By item, those from which a chain of positive margins leads to it.</summary>
    private static ItemSet[] Beaters(int items, IEnumerable<GroupPreference.Person> people)
    {
        var wins = new int[items, items];
        foreach (var person in people)
        {
            foreach (var (better, worse) in person.Prefers)
                wins[better, worse]++;
        }

        var all = ItemSet.All(items);
        var beaters = all.Select(item => all.Where(other => wins[other, item] > wins[item, other]));
        foreach (var middle in all)
        {
            foreach (var item in all)
                beaters[item] |= beaters[item].Contains(middle) ? beaters[middle] : default;
        }
        return beaters;
    }

    private static int[] Places(ItemSet[] beaters) =>
        [.. beaters.Select((own, item) => 1 + own.Where(other => !beaters[other].Contains(item)).Count)];
}
