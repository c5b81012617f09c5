using System.Runtime.InteropServices;

namespace BoundedChoice.Data;

/// <summary>
/// A subject without labels or row order: how often each cell of a domain was chosen. Every result depends on this
/// alone.
/// </summary>
internal sealed class Profile(Domain domain, int[] counts) : IEquatable<Profile>
{
    public Domain Domain { get; } = domain;

    /// <summary>Indexed by cell.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>The number of choices from menus of two or more.</summary>
    public int Total { get; } = counts.Sum();

    /// <summary>The rows that differ from the most frequent answer to their menu, which no model can explain.</summary>
    public int Floor => Total - Choices().GroupBy(choice => choice.Menu).Sum(menu => menu.Max(choice => choice.Count));

    public static Profile Of(Subject subject)
    {
        var observations = subject.Observations;
        var menus = new ItemSet[observations.Length];
        for (var row = 0; row < menus.Length; row++)
            menus[row] = observations[row].Menu;
        var domain = new Domain(subject.Alternatives.Length, menus);
        var counts = new int[domain.Cells];
        foreach (var (menu, choice) in observations)
        {
            if (menu.Count > 1)
                counts[domain.Cell(domain.IndexOf(menu), choice)]++;
        }

        return new Profile(domain, counts);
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
        other is not null && Counts.SequenceEqual(other.Counts) && Domain.Equals(other.Domain);

    public override bool Equals(object? obj) => Equals(obj as Profile);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.Add(Domain.GetHashCode());
        hash.AddBytes(MemoryMarshal.AsBytes(Counts));
        return hash.ToHashCode();
    }
}
