namespace BoundedChoice.Data;

/// <summary>
/// A subject without labels or row order: how often each observation was made. Every result depends on this alone.
/// </summary>
/// <param name="domain">The menus of two or more.</param>
/// <param name="counts">By cell: how often that item alone was chosen from that menu, whatever the default.</param>
/// <param name="tallies">
/// Every observation, sorted; null where all are single choices, and the counts say everything.
/// </param>
internal sealed class Profile(Domain domain, int[] counts, Tally[]? tallies = null) : IEquatable<Profile>
{
    private readonly Tally[]? tallies = tallies;

    public Domain Domain { get; } = domain;

    /// <summary>Indexed by cell.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>The number of single choices from menus of two or more.</summary>
    public int Total { get; } = Sum(counts);

    /// <summary>The number of deferrals and of choices of several items.</summary>
    public int NotSingle { get; } = tallies?.Sum(tally => tally.Observation.Choice < 0 ? tally.Count : 0) ?? 0;

    public bool HasOnlySingleChoices => tallies is null;

    /// <summary>Each distinct observation, in order.</summary>
    public Tally[] Tallies => tallies ?? SingleChoices;

    /// <summary>The chosen cells as observations, which is all that a model of one choice can explain.</summary>
    public Tally[] SingleChoices
    {
        get
        {
            var chosen = new Tally[counts.Length - counts.Count(0)];
            for (int menu = 0, cell = 0, next = 0; menu < Domain.Menus.Length; menu++)
            {
                foreach (var item in Domain.Menus[menu])
                {
                    if (counts[cell++] is > 0 and var count)
                        chosen[next++] = new Tally(new Observation(Domain.Menus[menu], item), count);
                }
            }
            return chosen;
        }
    }

    /// <summary>
    /// The rows that differ from the most frequent answer to their menu of two or more and their default, which no
    /// model can explain.
    /// </summary>
    public int Floor => FloorOf(Tallies.Where(tally => tally.Observation.Menu.Count > 1));

    public static int FloorOf(IEnumerable<Tally> tallies) =>
        tallies
            .GroupBy(tally => tally.Observation.Question, tally => tally.Count)
            .Sum(rivals => rivals.Sum() - rivals.Max());

    public static Profile Of(Subject subject) => Of(DomainOf(subject), subject.Observations.AsSpan());

    public static Domain DomainOf(Subject subject)
    {
        var observations = subject.Observations;
        var menus = new ItemSet[observations.Length];
        for (var row = 0; row < menus.Length; row++)
            menus[row] = observations[row].Menu;
        return new Domain(subject.Alternatives.Length, menus, subject.Givens);
    }

    public static Profile Of(Domain domain, ReadOnlySpan<Observation> observations)
    {
        var counts = new int[domain.Cells];
        var areAllSingle = true;
        foreach (var observation in observations)
        {
            areAllSingle &= observation.IsSingleChoice;
            if (observation is { Menu.Count: > 1, Choice: >= 0 })
                counts[domain.Cell(domain.IndexOf(observation.Menu), observation.Choice)]++;
        }
        return new Profile(domain, counts, areAllSingle ? null : TalliesOf(observations.ToArray()));
    }

    /// <summary>The subject as a model sees them that is given nothing.</summary>
    public Profile WithoutGivens() =>
        Of(
            Domain.WithoutGivens,
            [.. Tallies.SelectMany(tally => Enumerable.Repeat(tally.Observation.Unordered, tally.Count))]
        );

    /// <summary>The same subject on the source of a relabelling whose target is this domain.</summary>
    public Profile Before(Relabelling map)
    {
        var image = new int[counts.Length];
        for (var cell = 0; cell < image.Length; cell++)
            image[cell] = counts[map.Cells[cell]];
        if (tallies is null)
            return new Profile(map.Source, image);
        var inverse = Symmetry.Inverse(map.Items);
        return new Profile(
            map.Source,
            image,
            Sorted(tallies.Select(tally => tally with { Observation = tally.Observation.Map(inverse) }))
        );
    }

    /// <summary>The cells chosen at least once, in the order of their numbers.</summary>
    public IEnumerable<(int Menu, int Item, int Count)> Choices()
    {
        for (int menu = 0, cell = 0; menu < Domain.Menus.Length; menu++)
        {
            foreach (var item in Domain.Menus[menu])
            {
                if (counts[cell++] is > 0 and var count)
                    yield return (menu, item, count);
            }
        }
    }

    public bool Equals(Profile? other) =>
        other is not null
        && Counts.SequenceEqual(other.Counts)
        && Domain.Equals(other.Domain)
        && (tallies == other.tallies || tallies.AsSpan().SequenceEqual(other.tallies));

    public override bool Equals(object? obj) => Equals(obj as Profile);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.Add(Domain.GetHashCode());
        hash.AddBytes(MemoryMarshal.AsBytes(Counts));
        foreach (var tally in tallies ?? [])
            hash.Add(tally);
        return hash.ToHashCode();
    }

    private static int Sum(int[] counts)
    {
        var sum = 0;
        foreach (var count in counts)
            sum += count;
        return sum;
    }

    private static Tally[] TalliesOf(Observation[] observations) =>
        Sorted(observations.CountBy(row => row).Select(row => new Tally(row.Key, row.Value)));

    public static Tally[] Sorted(IEnumerable<Tally> tallies) =>
        [.. tallies.OrderBy(tally => tally.Observation, Comparer<Observation>.Create(Observation.Compare))];
}
