namespace BoundedChoice.Batch.Tables;

/// <summary>How many results stopped short, by reason. Any thread may add to it.</summary>
internal sealed class Unknowns
{
    private readonly int[] counts = new int[(int)StopReason.Limit + 1];

    public int this[StopReason reason] => counts[(int)reason];

    public void Add(StopReason reason, int count = 1)
    {
        if (reason != StopReason.None)
            Interlocked.Add(ref counts[(int)reason], count);
    }

    public void Add(Unknowns other)
    {
        foreach (var reason in Enum.GetValues<StopReason>())
            Add(reason, other[reason]);
    }

    /// <summary>What to tell the user of answers that they asked for and did not get.</summary>
    public IEnumerable<string> Warnings()
    {
        if (this[StopReason.TooLarge] is > 0 and var large)
            yield return $"{large} of the results are unknown, because the problem is too large to encode.";
        if (this[StopReason.Timeout] is > 0 and var late)
            yield return $"{late} of the results timed out, and are incomplete. Allow longer with --timeout.";
    }
}
