using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Distinct rows of two sets of up to 128 cells, laid out a word a column for vector scans. A row <em>applies</em> to a
/// subject who made none of its barred choices; its <em>pattern</em> is what the scans compare.
/// </summary>
internal sealed class PatternTable
{
    private readonly HashSet<Row> known = [];
    private ulong[] low = [],
        high = [],
        barredLow = [],
        barredHigh = [];
    private bool usesHigh;
    private bool usesBarred;

    public int Count { get; private set; }

    /// <summary>Says that no later row will repeat an earlier one, which then need not be remembered.</summary>
    public void EndFamily() => known.Clear();

    public UInt128 Pattern(int row) => new(high[row], low[row]);

    [MethodImpl(Hot.Loop)]
    public bool Add(UInt128 pattern, UInt128 barred)
    {
        var row = Count;
        if (!known.Add(new Row((ulong)pattern, (ulong)(pattern >> 64), (ulong)barred, (ulong)(barred >> 64))))
            return false;
        Count++;
        if (row == low.Length)
        {
            var capacity = Math.Max(64, 2 * row);
            Array.Resize(ref low, capacity);
            Array.Resize(ref high, capacity);
            Array.Resize(ref barredLow, capacity);
            Array.Resize(ref barredHigh, capacity);
        }
        (low[row], high[row], barredLow[row], barredHigh[row]) = (
            (ulong)pattern,
            (ulong)(pattern >> 64),
            (ulong)barred,
            (ulong)(barred >> 64)
        );
        usesHigh |= (high[row] | barredHigh[row]) != 0;
        usesBarred |= barred != 0;
        return true;
    }

    /// <summary>
    /// The most cells that the pattern of an applicable row shares with the subject, or any count that is <paramref
    /// name="enough"/>; -1 if no row applies.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public int GreatestOverlap(UInt128 subject, int enough, bool vectorised = true)
    {
        var (first, second) = ((ulong)subject, (ulong)(subject >> 64));
        int row = 0,
            greatest = -1,
            count = Count;
        if (vectorised && Avx2.IsSupported && count >= 4)
        {
            var (firsts, seconds) = (Vector256.Create(first), Vector256.Create(second));
            var best = Vector256.Create(-1);
            for (; row + 4 <= count && !Vector256.GreaterThanOrEqualAny(best, Vector256.Create(enough)); row += 4)
            {
                var bytes = BitsInEachByte(Load(low, row) & firsts);
                if (usesHigh)
                    bytes += BitsInEachByte(Load(high, row) & seconds);
                var overlap = Avx2.SumAbsoluteDifferences(bytes, Vector256<byte>.Zero).AsUInt64();
                if (usesBarred)
                    overlap |= ~Vector256.IsZero((Load(barredLow, row) & firsts) | (Load(barredHigh, row) & seconds));
                best = Vector256.Max(best, overlap.AsInt32());
            }
            greatest = Math.Max(Math.Max(best[0], best[2]), Math.Max(best[4], best[6]));
        }
        for (; row < count && greatest < enough; row++)
        {
            if (((barredLow[row] & first) | (barredHigh[row] & second)) == 0)
            {
                greatest = Math.Max(
                    greatest,
                    BitOperations.PopCount(low[row] & first) + BitOperations.PopCount(high[row] & second)
                );
            }
        }
        return greatest;
    }

    /// <summary>Appends the rows, from <paramref name="row"/> on, whose pattern lies inside the subject.</summary>
    [MethodImpl(Hot.Loop)]
    public void FindContained(UInt128 subject, int row, List<int> found, bool vectorised = true)
    {
        var (first, second) = (~(ulong)subject, ~(ulong)(subject >> 64));
        var count = Count;
        if (vectorised && Vector256.IsHardwareAccelerated)
        {
            var (firsts, seconds) = (Vector256.Create(first), Vector256.Create(second));
            for (; row + 4 <= count; row += 4)
            {
                var outside = Load(low, row) & firsts;
                if (usesHigh)
                    outside |= Load(high, row) & seconds;
                for (var lanes = Vector256.IsZero(outside).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
                    found.Add(row + BitOperations.TrailingZeroCount(lanes));
            }
        }
        for (; row < count; row++)
        {
            if (((low[row] & first) | (high[row] & second)) == 0)
                found.Add(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Load(ulong[] column, int row) => Vector256.LoadUnsafe(ref column[row]);

    /// <summary>Population count by looking up each half byte (Muła, Kurz and Lemire 2018).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> BitsInEachByte(Vector256<ulong> words)
    {
        var table = Vector256
            .Create(0x0302020102010100UL, 0x0403030203020201UL, 0x0302020102010100UL, 0x0403030203020201UL)
            .AsByte();
        var mask = Vector256.Create((byte)0x0F);
        return Avx2.Shuffle(table, words.AsByte() & mask) + Avx2.Shuffle(table, (words >>> 4).AsByte() & mask);
    }

    private readonly record struct Row(ulong Low, ulong High, ulong BarredLow, ulong BarredHigh)
    {
        public override int GetHashCode() =>
            (int)((Low + 3 * High + 5 * BarredLow + 7 * BarredHigh) * 0x9E3779B97F4A7C15 >> 32);
    }
}
