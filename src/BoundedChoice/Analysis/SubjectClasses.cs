using System.Collections;
using System.Numerics;
using BoundedChoice.Data;

namespace BoundedChoice.Analysis;

/// <summary>
/// One representative for each class of the possible subjects on a design, with the size of its class. Subjects are in
/// one class when they differ by a symmetry of the design, or by the order of their answers to a repeated menu.
/// </summary>
internal sealed class SubjectClasses
{
    private readonly Domain domain;

    // By menu: each way to share its showings among its items, and in how many orders that can happen.
    private readonly (int[] Counts, BigInteger Orders)[][] outcomes;

    // A profile is a number with one digit for each menu.
    private readonly List<(int Number, int Images)> classes = [];

    public SubjectClasses(Design design, CancellationToken interrupt)
    {
        domain = design.Domain;
        outcomes = [.. domain.Menus.Select((menu, index) => Shares(design.Repeats[index], menu.Count).ToArray())];
        var places = new int[outcomes.Length + 1];
        places[0] = 1;
        for (var menu = 0; menu < outcomes.Length; menu++)
            places[menu + 1] = checked(places[menu] * outcomes[menu].Length);

        var symmetries = Symmetries(design);
        var terms = ImageTerms(symmetries, places);
        var seen = new BitArray(places[^1]);
        var images = new int[symmetries.Length];
        for (var number = 0; number < seen.Length; number++)
        {
            if (seen[number])
                continue;
            interrupt.ThrowIfCancellationRequested();
            Array.Clear(images);
            for (var menu = 0; menu < outcomes.Length; menu++)
            {
                var term = terms[menu][number / places[menu] % outcomes[menu].Length];
                for (var symmetry = 0; symmetry < images.Length; symmetry++)
                    images[symmetry] += term[symmetry];
            }
            var distinct = 0;
            foreach (var image in images)
            {
                if (!seen[image])
                    distinct++;
                seen[image] = true;
            }
            classes.Add((number, distinct));
        }
    }

    public int Count => classes.Count;

    public (Profile Profile, BigInteger Size) this[int index]
    {
        get
        {
            var (number, size) = (classes[index].Number, (BigInteger)classes[index].Images);
            var counts = new int[domain.Cells];
            for (var menu = 0; menu < outcomes.Length; menu++)
            {
                var (shares, orders) = outcomes[menu][number % outcomes[menu].Length];
                shares.CopyTo(counts, domain.FirstCell(menu));
                (number, size) = (number / outcomes[menu].Length, size * orders);
            }
            return (new Profile(domain, counts), size);
        }
    }

    /// <summary>How many profiles there are, and about how many classes, without listing either.</summary>
    public static (double Profiles, double Classes) Estimate(Design design)
    {
        var profiles = 1.0;
        for (var menu = 0; menu < design.Repeats.Length; menu++)
        {
            for (var item = 1; item < design.Domain.Menus[menu].Count; item++)
                profiles = profiles * (design.Repeats[menu] + item) / item;
        }
        return (profiles, profiles / Symmetries(design).Length);
    }

    /// <summary>By menu, digit and symmetry: what that digit adds to the number of the image.</summary>
    private int[][][] ImageTerms(Relabelling[] symmetries, int[] places)
    {
        var digits = Array.ConvertAll(outcomes, ways =>
            ways.Index().ToDictionary(way => string.Join(',', way.Item.Counts), way => way.Index)
        );
        return [.. outcomes.Select((ways, menu) => Array.ConvertAll(ways, way => Terms(menu, way.Counts)))];

        int[] Terms(int menu, int[] counts) => Array.ConvertAll(symmetries, map =>
            {
                var target = map.Menus[menu];
                var moved = new int[counts.Length];
                for (var item = 0; item < moved.Length; item++)
                    moved[map.Cells[domain.FirstCell(menu) + item] - domain.FirstCell(target)] = counts[item];
                return digits[target][string.Join(',', moved)] * places[target];
            });
    }

    private static Relabelling[] Symmetries(Design design) =>
        Array.FindAll(Symmetry.Of(design.Domain).Automorphisms, map =>
            map.Menus.Index().All(menu => design.Repeats[menu.Index] == design.Repeats[menu.Item])
        );

    private static IEnumerable<(int[] Counts, BigInteger Orders)> Shares(int showings, int items)
    {
        if (items == 1)
        {
            yield return ([showings], 1);
            yield break;
        }
        var binomial = BigInteger.One;
        for (var first = 0; first <= showings; binomial = binomial * (showings - first) / ++first)
        {
            foreach (var (rest, orders) in Shares(showings - first, items - 1))
                yield return ([first, .. rest], binomial * orders);
        }
    }
}
