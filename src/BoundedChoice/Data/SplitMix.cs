namespace BoundedChoice.Data;

/// <summary>
/// The SplitMix64 generator (Steele, Lea and Flood 2014). Each draw of a simulation has a stream of its own, so results
/// do not depend on threads, shards or the version of .NET.
/// </summary>
internal sealed class SplitMix
{
    private ulong state;
    private double? spareNormal;

    public SplitMix(long seed, long stream) => Restart(seed, stream);

    /// <summary>A stream for a named purpose, which is the same in every process.</summary>
    public static SplitMix Named(long seed, string purpose) => new(seed, Hash(purpose));

    /// <summary>A seed for a named purpose that needs many streams.</summary>
    public static long SeedFor(long seed, string purpose) => (long)Named(seed, purpose).Next();

    public void Restart(long seed, long stream)
    {
        state = Mix(Mix((ulong)seed) + (ulong)stream);
        spareNormal = null;
    }

    public int Below(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fraction() => (long)(Next() >> 11) / (double)(1L << 53);

    /// <summary>Standard normal, by Marsaglia's polar method, which gives two at a time.</summary>
    public double Normal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }
        while (true)
        {
            var x = 2 * Fraction() - 1;
            var y = 2 * Fraction() - 1;
            var square = x * x + y * y;
            if (square is 0 or >= 1)
                continue;
            var scale = Math.Sqrt(-2 * Math.Log(square) / square);
            spareNormal = y * scale;
            return x * scale;
        }
    }

    public int[] Permutation(int count)
    {
        var items = Enumerable.Range(0, count).ToArray();
        for (var last = count - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
        return items;
    }

    public T[] Shuffled<T>(T[] items) => Array.ConvertAll(Permutation(items.Length), place => items[place]);

    private static long Hash(string text) => (long)text.Aggregate(0UL, (hash, letter) => Mix(hash + letter));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
        value = (value ^ value >> 27) * 0x94D049BB133111EB;
        return value ^ value >> 31;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next() => Mix(state += 0x9E3779B97F4A7C15);
}
