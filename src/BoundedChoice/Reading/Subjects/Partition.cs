namespace BoundedChoice.Reading;

/// <summary>A division of a table's entries into parts, which are numbered in order of first appearance.</summary>
internal sealed class Partition(int[] parts, int count)
{
    public int Count => count;

    public int Entries => parts.Length;

    /// <summary>Whether each part's entries stand together.</summary>
    public bool IsContiguous => Switches(Whole(Entries)) == count - 1;

    public int this[int entry] => parts[entry];

    public static Partition Whole(int entries) => new(new int[entries], Math.Min(entries, 1));

    public static Partition Of(ContextColumn column) => new([.. column.Codes], column.Values.Count);

    /// <summary>Equal keys get equal numbers, in order of first appearance.</summary>
    public static int[] Number(IEnumerable<string> keys)
    {
        var numbers = new Dictionary<string, int>();
        return [.. keys.Select(key => numbers.TryGetValue(key, out var known) ? known : numbers[key] = numbers.Count)];
    }

    /// <summary>Entries are together where they are together in both.</summary>
    public Partition Cross(Partition other)
    {
        if (other.Count <= 1)
            return this;
        if (count <= 1)
            return other;
        var numbers = new Dictionary<long, int>();
        var crossed = new int[parts.Length];
        for (var entry = 0; entry < parts.Length; entry++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(
                numbers,
                (long)parts[entry] * other.Count + other[entry],
                out var isKnown
            );
            if (!isKnown)
                number = numbers.Count - 1;
            crossed[entry] = number;
        }
        return new Partition(crossed, numbers.Count);
    }

    /// <summary>Joins the parts that are given the same number.</summary>
    public Partition Merge(int[] newParts) =>
        new(Array.ConvertAll(parts, part => newParts[part]), newParts.Length == 0 ? 0 : newParts.Max() + 1);

    /// <summary>
    /// How often the part changes from one entry to the next within the parts of another partition. 0 if that one
    /// settles this.
    /// </summary>
    public int Switches(Partition within)
    {
        var latest = new int[within.Count];
        Array.Fill(latest, -1);
        var switches = 0;
        for (var entry = 0; entry < parts.Length; entry++)
        {
            ref var before = ref latest[within[entry]];
            if (before >= 0 && before != parts[entry])
                switches++;
            before = parts[entry];
        }
        return switches;
    }

    public bool IsSameAs(Partition other) => count == other.Count && Switches(other) == 0;

    /// <summary>Whether no two entries are together in both. It stops at the first two that are.</summary>
    public bool Separates(Partition other)
    {
        var seen = new HashSet<long>();
        for (var entry = 0; entry < parts.Length; entry++)
        {
            if (!seen.Add((long)parts[entry] * other.Count + other[entry]))
                return false;
        }
        return true;
    }

    /// <summary>Each part's entries, in order.</summary>
    public int[][] Members()
    {
        var sizes = new int[count];
        foreach (var part in parts)
            sizes[part]++;
        var members = Array.ConvertAll(sizes, size => new int[size]);
        for (var entry = parts.Length - 1; entry >= 0; entry--)
            members[parts[entry]][--sizes[parts[entry]]] = entry;
        return members;
    }
}
