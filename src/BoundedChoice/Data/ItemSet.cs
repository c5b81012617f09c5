using System.Numerics;

namespace BoundedChoice.Data;

/// <summary>
/// A set of alternatives numbered 0 to 63: a menu, a shortlist or a consideration set. The default is empty.
/// </summary>
/// <param name="Bits">Bit i is set when alternative i is in the set.</param>
public readonly record struct ItemSet(ulong Bits)
{
    /// <summary>The number of alternatives in the set.</summary>
    public int Count => BitOperations.PopCount(Bits);

    /// <summary>Whether the set holds nothing.</summary>
    public bool IsEmpty => Bits == 0;

    internal int First => BitOperations.TrailingZeroCount(Bits);

    /// <summary>The set that holds one alternative.</summary>
    public static ItemSet Of(int item) => new(1UL << item);

    internal static ItemSet Of(IEnumerable<int> items)
    {
        var bits = 0UL;
        foreach (var item in items)
            bits |= 1UL << item;
        return new(bits);
    }

    internal static ItemSet All(int items) => new(items == 64 ? ulong.MaxValue : (1UL << items) - 1);

    /// <summary>The intersection.</summary>
    public static ItemSet operator &(ItemSet left, ItemSet right) => new(left.Bits & right.Bits);

    /// <summary>The union.</summary>
    public static ItemSet operator |(ItemSet left, ItemSet right) => new(left.Bits | right.Bits);

    /// <summary>The difference.</summary>
    public static ItemSet operator -(ItemSet left, ItemSet right) => new(left.Bits & ~right.Bits);

    /// <summary>Whether the alternative is in the set.</summary>
    public bool Contains(int item) => (Bits >> item & 1) != 0;

    /// <summary>Whether every member is in the other set too.</summary>
    public bool IsSubsetOf(ItemSet other) => (Bits & ~other.Bits) == 0;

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
    public Enumerator GetEnumerator() => new(Bits);

    internal ItemSet Where(Func<int, bool> holds) => Of(ToArray().Where(holds));

    internal T[] Select<T>(Converter<int, T> convert) => Array.ConvertAll(ToArray(), convert);

    internal ItemSet Without(int item) => new(Bits & ~(1UL << item));

    /// <summary>How many members are below <paramref name="item"/>.</summary>
    internal int RankOf(int item) => BitOperations.PopCount(Bits & ((1UL << item) - 1));

    internal ItemSet Map(ReadOnlySpan<int> image)
    {
        var bits = 0UL;
        foreach (var item in this)
            bits |= 1UL << image[item];
        return new(bits);
    }

    /// <summary>Smaller sets first, then dictionary order: ab, ac, bc, abc.</summary>
    internal static int Compare(ItemSet left, ItemSet right)
    {
        if (left == right)
            return 0;
        if (left.Count != right.Count)
            return left.Count - right.Count;
        return left.Contains(BitOperations.TrailingZeroCount(left.Bits ^ right.Bits)) ? -1 : 1;
    }

    /// <summary>The state of a <c>foreach</c> over a set.</summary>
    public struct Enumerator
    {
        private ulong rest;

        internal Enumerator(ulong bits) => rest = bits;

        /// <summary>The member being visited.</summary>
        public int Current { get; private set; }

        /// <summary>Moves to the next member, if there is one.</summary>
        public bool MoveNext()
        {
            if (rest == 0)
                return false;
            Current = BitOperations.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }
}
