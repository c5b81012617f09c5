namespace BoundedChoice.Data;

/// <summary>
/// A set of alternatives numbered 0 to 63: a menu, a shortlist or a consideration set. The default is empty.
/// </summary>
/// <param name="Bits">Bit i is set when alternative i is in the set.</param>
public readonly record struct ItemSet(ulong Bits)
{
    /// <summary>The alternatives that <see cref="Bits"/> can show.</summary>
    internal const int ItemsInWord = 64;

    // Alternatives 64 to 127. Only the command line makes subjects that have them, so for a program that uses the
    // library this is always 0, and Bits is the whole set.
    private readonly ulong high;

    private ItemSet(ulong low, ulong high)
        : this(low) => this.high = high;

    /// <summary>The number of alternatives in the set.</summary>
    public int Count => BitOperations.PopCount(Bits) + BitOperations.PopCount(high);

    /// <summary>Whether the set holds nothing.</summary>
    public bool IsEmpty => (Bits | high) == 0;

    internal int First =>
        Bits != 0 ? BitOperations.TrailingZeroCount(Bits) : ItemsInWord + BitOperations.TrailingZeroCount(high);

    /// <summary>The whole set as a number, with bit i for alternative i.</summary>
    internal UInt128 Number => new(high, Bits);

    /// <summary>The set that holds one alternative.</summary>
    public static ItemSet Of(int item) => item < ItemsInWord ? new(1UL << item) : new(0, 1UL << item);

    internal static ItemSet Of(IEnumerable<int> items)
    {
        var set = default(ItemSet);
        foreach (var item in items)
            set |= Of(item);
        return set;
    }

    internal static ItemSet All(int items) =>
        items switch
        {
            < ItemsInWord => new((1UL << items) - 1),
            < 2 * ItemsInWord => new(ulong.MaxValue, (1UL << items) - 1),
            _ => new(ulong.MaxValue, ulong.MaxValue),
        };

    /// <summary>The intersection.</summary>
    public static ItemSet operator &(ItemSet left, ItemSet right) =>
        new(left.Bits & right.Bits, left.high & right.high);

    /// <summary>The union.</summary>
    public static ItemSet operator |(ItemSet left, ItemSet right) =>
        new(left.Bits | right.Bits, left.high | right.high);

    /// <summary>The difference.</summary>
    public static ItemSet operator -(ItemSet left, ItemSet right) =>
        new(left.Bits & ~right.Bits, left.high & ~right.high);

    /// <summary>Whether the alternative is in the set.</summary>
    public bool Contains(int item) => ((item < ItemsInWord ? Bits : high) >> item & 1) != 0;

    /// <summary>Whether every member is in the other set too.</summary>
    public bool IsSubsetOf(ItemSet other) => (this - other).IsEmpty;

    /// <summary>Whether the two sets have the same members.</summary>
    public bool Equals(ItemSet other) => ((Bits ^ other.Bits) | (high ^ other.high)) == 0;

    /// <inheritdoc/>
    public override int GetHashCode() => (Bits + 31 * high).GetHashCode();

    /// <summary>The members in increasing order.</summary>
    public int[] ToArray()
    {
        var items = new int[Count];
        var next = 0;
        foreach (var item in this)
            items[next++] = item;
        return items;
    }

    /// <summary>Visits the members in increasing order.</summary>
    public Enumerator GetEnumerator() => new(Bits, high);

    internal ItemSet Where(Func<int, bool> holds) => Of(ToArray().Where(holds));

    internal T[] Select<T>(Converter<int, T> convert) => Array.ConvertAll(ToArray(), convert);

    internal ItemSet Without(int item) => this - Of(item);

    /// <summary>The items with these ranks, in that order.</summary>
    internal int[] Arranged(int[] ranks)
    {
        var items = ToArray();
        return Array.ConvertAll(ranks, rank => items[rank]);
    }

    /// <summary>How many members are below <paramref name="item"/>.</summary>
    internal int RankOf(int item) =>
        item < ItemsInWord ? BitOperations.PopCount(Bits & ((1UL << item) - 1)) : (this & All(item)).Count;

    internal ItemSet Map(ReadOnlySpan<int> image)
    {
        if (image.Length <= ItemsInWord)
        {
            var bits = 0UL;
            for (var rest = Bits; rest != 0; rest &= rest - 1)
                bits |= 1UL << image[BitOperations.TrailingZeroCount(rest)];
            return new(bits);
        }
        var mapped = default(ItemSet);
        foreach (var item in this)
            mapped |= Of(image[item]);
        return mapped;
    }

    /// <summary>Smaller sets first, then dictionary order: ab, ac, bc, abc.</summary>
    internal static int Compare(ItemSet left, ItemSet right)
    {
        if (left == right)
            return 0;
        if (left.Count != right.Count)
            return left.Count - right.Count;
        var differing = new ItemSet(left.Bits ^ right.Bits, left.high ^ right.high);
        return left.Contains(differing.First) ? -1 : 1;
    }

    /// <summary>The state of a <c>foreach</c> over a set.</summary>
    public struct Enumerator
    {
        private ulong rest;
        private ulong later;
        private int offset;

        internal Enumerator(ulong low, ulong high) => (rest, later) = (low, high);

        /// <summary>The member being visited.</summary>
        public int Current { get; private set; }

        /// <summary>Moves to the next member, if there is one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (rest == 0)
            {
                if (later == 0)
                    return false;
                (rest, later, offset) = (later, 0, ItemsInWord);
            }
            Current = offset + BitOperations.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }
}
