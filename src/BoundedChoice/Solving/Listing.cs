namespace BoundedChoice.Solving;

/// <summary>How many primitives were found. Unless the status is complete, there may be more.</summary>
/// <param name="Status">How the enumeration ended.</param>
/// <param name="Count">The number found, or <see cref="long.MaxValue"/> if that is less.</param>
public readonly record struct Listing(SearchStatus Status, long Count)
{
    private readonly BigInteger? large;

    private Listing(SearchStatus status, BigInteger count)
        : this(status, (long)BigInteger.Min(count, long.MaxValue)) => large = count;

    /// <summary>The number found, at any size.</summary>
    public BigInteger ExactCount => Count == long.MaxValue ? large ?? Count : Count;

    /// <summary>Why there may be more. It takes no part in equality, which compares what was found.</summary>
    public StopReason Stop
    {
        get => field == StopReason.None ? Stops.Of(Status, ifLimit: StopReason.Limit) : field;
        internal init;
    }

    /// <inheritdoc/>
    public bool Equals(Listing other) => Status == other.Status && ExactCount == other.ExactCount;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Status, Count);

    internal static Listing Of(BigInteger count, StopReason stop) => new(stop.Status(), count) { Stop = stop };
}
