using System.Diagnostics.CodeAnalysis;

namespace BoundedChoice.Solving;

/// <summary>
/// What the threads of one pool remember, within a cap on memory. When it is full the older half goes, and what is used
/// again stays. Anything may be dropped at any time, so an entry must depend on its key alone.
/// </summary>
internal sealed class ResultCache(long mostBytes = ResultCache.UsualBytes)
{
    public const long UsualBytes = 192 << 20;

    private readonly Lock gate = new();
    private Dictionary<object, Entry> young = [];
    private Dictionary<object, Entry> old = [];
    private long used;

    public long LargestEntry => mostBytes / 24;

    public bool TryGet<T>(object key, [MaybeNullWhen(false)] out T value)
        where T : class
    {
        lock (gate)
        {
            if (!young.TryGetValue(key, out var entry) && old.Remove(key, out entry))
                Put(key, entry.Value, entry.Bytes);
            value = (T?)entry.Value;
            return value is not null;
        }
    }

    /// <summary>Adds an entry, or records the size of one that has grown.</summary>
    public void Put(object key, object value, long bytes)
    {
        lock (gate)
        {
            if (young.Remove(key, out var earlier))
                used -= earlier.Bytes;
            if (used + bytes > mostBytes / 2)
                (old, young, used) = (young, [], 0);
            young[key] = new Entry(value, bytes);
            used += bytes;
        }
    }

    /// <summary>Two threads that ask at once may both make the value.</summary>
    public T GetOrAdd<T>(object key, long bytes, Func<T> make)
        where T : class
    {
        if (TryGet<T>(key, out var value))
            return value;
        value = make();
        Put(key, value, bytes);
        return value;
    }

    private readonly record struct Entry(object Value, long Bytes);
}
