namespace BoundedChoice.Data;

/// <summary>
/// Relabelling alternatives changes no score or count, so one representative stands for each class of domains and of
/// profiles. Above six alternatives the n! relabellings cost more than they save, and everything stands for itself.
/// </summary>
internal sealed class Symmetry
{
    private const int MostItems = 6;
    private const int MostRemembered = 512;
    private const int BitsInNumber = 31;
    private static readonly ConcurrentDictionary<Domain, Symmetry> Known = new();

    private readonly int[][]?[] placeValues = new int[BitsInNumber + 1][][];

    private Symmetry(Domain domain)
    {
        if (StandsForItself(domain))
        {
            Maps = [new Relabelling(domain, domain, [.. Enumerable.Range(0, domain.Items)])];
            return;
        }

        // With at most six alternatives a menu is a number below 64, and a domain is a 64-bit set of them.
        var least = ulong.MaxValue;
        var best = new List<int[]>();
        foreach (var permutation in Permutations(domain.Items))
        {
            var image = 0UL;
            foreach (var menu in domain.Menus)
                image |= 1UL << (int)menu.Map(permutation).Bits;
            if (image < least)
                (least, best) = (image, []);
            if (image == least)
                best.Add(permutation);
        }
        var representative = new Domain(domain.Items, [.. domain.Menus.Select(menu => menu.Map(best[0]))]);
        Maps = [.. best.Select(permutation => new Relabelling(representative, domain, Inverse(permutation)))];
    }

    /// <summary>Every relabelling from the representative onto this domain.</summary>
    public Relabelling[] Maps { get; }

    /// <summary>Every relabelling of this domain onto itself, the identity first.</summary>
    public Relabelling[] Automorphisms =>
        field ??= Maps[0].IsIdentity
            ? Maps
            : Array.ConvertAll(Maps, map => new Relabelling(
                map.Target,
                map.Target,
                Array.ConvertAll(Inverse(Maps[0].Items), item => map.Items[item])
            ));

    public static Symmetry Of(Domain domain)
    {
        if (Known.TryGetValue(domain, out var known))
            return known;
        if (StandsForItself(domain))
            return new Symmetry(domain);
        if (Known.Count >= MostRemembered)
            Known.Clear();
        return Known.GetOrAdd(domain, new Symmetry(domain));
    }

    /// <summary>The representative of a profile's class, and the relabelling that leads back to the profile.</summary>
    public static (Profile Representative, Relabelling Back) Represent(Profile profile)
    {
        var symmetry = Of(profile.Domain);
        var best = symmetry.Maps is [var only] ? only : symmetry.MapToGreatest(profile.Counts);
        var representative = profile.Before(best);
        Debug.Assert(
            representative
                .SingleChoices.Select(tally => tally with { Observation = tally.Observation.Map(best.Items) })
                .ToHashSet()
                .SetEquals(profile.SingleChoices),
            "The relabelling leads from the representative back to the subject."
        );
        return (representative, best);
    }

    /// <summary>In dictionary order, so the identity comes first.</summary>
    public static IEnumerable<int[]> Permutations(int items) =>
        items == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(0, items)
                .SelectMany(
                    _ => Permutations(items - 1),
                    (first, rest) => (int[])[first, .. rest.Select(item => item >= first ? item + 1 : item)]
                );

    public static int[] Inverse(int[] permutation)
    {
        var inverse = new int[permutation.Length];
        for (var item = 0; item < inverse.Length; item++)
            inverse[permutation[item]] = item;
        return inverse;
    }

    private static bool StandsForItself(Domain domain) => domain.Items > MostItems || domain.Givens is not null;

    private static bool IsGreater(ReadOnlySpan<int> counts, int[] cells, int[] otherCells)
    {
        var cell = 0;
        while (cell < cells.Length && counts[cells[cell]] == counts[otherCells[cell]])
            cell++;
        return cell < cells.Length && counts[cells[cell]] > counts[otherCells[cell]];
    }

    /// <summary>
    /// The first relabelling under which the counts are greatest in dictionary order. The leading counts are read as
    /// the digits of a number, for all relabellings at once, and only ties need the rest.
    /// </summary>
    private Relabelling MapToGreatest(ReadOnlySpan<int> counts)
    {
        var anyCount = 0;
        foreach (var count in counts)
            anyCount |= count;

        var bits = int.Log2(anyCount) + 1;
        var values = placeValues[bits] ??= PlaceValues(bits);
        Span<int> numbers = stackalloc int[Maps.Length];
        for (var cell = 0; cell < counts.Length; cell++)
        {
            if (counts[cell] > 0)
                Vectors.AddMultiple(numbers, values[cell], counts[cell]);
        }

        var best = 0;
        for (var map = 1; map < numbers.Length; map++)
        {
            if (numbers[map] < numbers[best])
                continue;
            if (numbers[map] > numbers[best] || IsGreater(counts, Maps[map].Cells, Maps[best].Cells))
                best = map;
        }
        return Maps[best];
    }

    /// <summary>By cell and relabelling: what one choice adds to the number whose digits have so many bits.</summary>
    private int[][] PlaceValues(int bits)
    {
        var cells = Maps[0].Cells.Length;
        var values = Array.ConvertAll(Maps[0].Cells, _ => new int[Maps.Length]);
        foreach (var (number, map) in Maps.Index())
        {
            for (var digit = 0; digit < Math.Min(cells, BitsInNumber / bits); digit++)
                values[map.Cells[digit]][number] = 1 << (BitsInNumber - bits * (digit + 1));
        }
        return values;
    }
}
