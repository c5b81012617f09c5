using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace BoundedChoice.Solving;

/// <summary>
/// Results shared between threads, within a memory budget. When it is full the older half goes; what is used again
/// stays.
/// </summary>
internal sealed class ResultCache<TKey, TValue>(long budgetBytes)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private Dictionary<TKey, (TValue Value, long Bytes)> young = [],
        old = [];
    private long used;

    public long LargestEntry => budgetBytes / 8;

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        lock (gate)
        {
            var found = young.TryGetValue(key, out var entry);
            if (!found && old.Remove(key, out entry))
            {
                found = true;
                Add(key, entry.Value, entry.Bytes);
            }
            value = entry.Value;
            return found;
        }
    }

    public void Add(TKey key, TValue value, long bytes)
    {
        lock (gate)
        {
            if (used + bytes > budgetBytes / 2)
                (old, young, used) = (young, [], 0);
            if (young.TryAdd(key, (value, bytes)))
                used += bytes;

            Debug.Assert(young.Count == 1 || used <= budgetBytes / 2, "Each generation keeps to half the budget.");
        }
    }
}
