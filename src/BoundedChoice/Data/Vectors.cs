using System.Numerics;
using System.Runtime.CompilerServices;

namespace BoundedChoice.Data;

internal static class Vectors
{
    /// <summary>Adds a multiple of each term to the sum in its place.</summary>
    [MethodImpl(Hot.Loop)]
    public static void AddMultiple<T>(Span<T> sum, ReadOnlySpan<T> terms, T times)
        where T : struct, INumber<T>
    {
        var place = 0;
        for (; place + Vector<T>.Count <= sum.Length; place += Vector<T>.Count)
            (new Vector<T>(sum[place..]) + new Vector<T>(terms[place..]) * times).CopyTo(sum[place..]);
        for (; place < sum.Length; place++)
            sum[place] += terms[place] * times;
    }
}
