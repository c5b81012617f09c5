namespace BoundedChoice.Solving;

/// <summary>How a search ended.</summary>
public enum SearchStatus
{
    /// <summary>The answer is exact.</summary>
    Complete,

    /// <summary>Time ran out, or the search was cancelled.</summary>
    Timeout,

    /// <summary>There are more primitives than were asked for, or the problem is too large to encode.</summary>
    Limit,

    /// <summary>Nothing that the subject did bears on the model, as when every menu had one item.</summary>
    Empty,

    /// <summary>The model admits no primitive for this subject, whatever is counted as a mistake.</summary>
    Infeasible,
}

/// <summary>What was proved about the least number of mistakes.</summary>
/// <param name="Status">How the search ended.</param>
/// <param name="Lower">No primitive makes fewer mistakes.</param>
/// <param name="Upper">Some primitive makes this many; null if none was found.</param>
public readonly record struct Score(SearchStatus Status, int Lower, int? Upper)
{
    /// <summary>The score, or null unless it is exact.</summary>
    public int? Value => Status == SearchStatus.Complete ? Upper : null;

    /// <summary>Why the score is not known. It takes no part in equality, which compares what was proved.</summary>
    public StopReason Stop
    {
        get => field == StopReason.None ? Stops.Of(Status, ifLimit: StopReason.TooLarge) : field;
        internal init;
    }

    internal bool IsUnknown => Status is SearchStatus.Timeout or SearchStatus.Limit;

    /// <inheritdoc/>
    public bool Equals(Score other) => Status == other.Status && Lower == other.Lower && Upper == other.Upper;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Status, Lower, Upper);

    internal static Score Exactly(int mistakes) => new(SearchStatus.Complete, mistakes, mistakes);

    internal static Score Between(int lower, int? upper, StopReason stop) =>
        new(stop.Status(), lower, upper) { Stop = stop };

    /// <summary>Whether the score is below a bound; null where what was proved does not say.</summary>
    internal bool? IsBelow(int bound)
    {
        if (Upper < bound)
            return true;
        if (Status == SearchStatus.Infeasible || Lower >= bound)
            return false;
        return null;
    }
}
