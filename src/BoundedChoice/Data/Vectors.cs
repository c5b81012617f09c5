namespace BoundedChoice.Data;

internal static class Vectors
{
    /// <summary>Adds a multiple of each term to the sum in its place.</summary>
    [MethodImpl(Hot.Loop)]
    public static void AddMultiple<T>(Span<T> sum, ReadOnlySpan<T> terms, T times)
        where T : struct, INumber<T>
    {
        var sums = MemoryMarshal.Cast<T, Vector<T>>(sum);
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(terms)[..sums.Length];
        var factor = new Vector<T>(times);
        for (var place = 0; place < sums.Length; place++)
            sums[place] += vectors[place] * factor;
        for (var place = sums.Length * Vector<T>.Count; place < sum.Length; place++)
            sum[place] += terms[place] * times;
    }
}
