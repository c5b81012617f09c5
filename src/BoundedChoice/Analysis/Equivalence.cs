using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>How the subjects that the left model explains relate to those that the right one does.</summary>
public enum Verdict
{
    /// <summary>A search stopped before both directions were settled.</summary>
    Unknown,

    /// <summary>They are the same.</summary>
    Equal,

    /// <summary>The right explains all that the left does, and more.</summary>
    Subset,

    /// <summary>The left explains all that the right does, and more.</summary>
    Superset,

    /// <summary>Each explains a subject that the other does not.</summary>
    Incomparable,
}

/// <summary>Whether one model explains a subject that another does not.</summary>
/// <param name="Exists">True or false once proved; null if the search stopped first.</param>
/// <param name="Witness">Such a subject, if there is one.</param>
public sealed record Separation(bool? Exists, Subject? Witness)
{
    /// <summary>Why the question is open. It takes no part in equality, which compares what was proved.</summary>
    public StopReason Stop { get; internal init; }

    internal static Separation Impossible { get; } = new(false, null);

    /// <inheritdoc/>
    public bool Equals(Separation? other) => other is not null && Exists == other.Exists && Witness == other.Witness;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Exists, Witness);

    internal static Separation Unknown(StopReason stop) => new(null, null) { Stop = stop };
}

/// <summary>Two models compared over every possible subject of a design.</summary>
/// <param name="OnlyLeft">A subject that only the left model explains.</param>
/// <param name="OnlyRight">A subject that only the right model explains.</param>
public sealed record Equivalence(Separation OnlyLeft, Separation OnlyRight)
{
    /// <summary>The two directions in one word.</summary>
    public Verdict Verdict =>
        (OnlyLeft.Exists, OnlyRight.Exists) switch
        {
            (false, false) => Verdict.Equal,
            (false, true) => Verdict.Subset,
            (true, false) => Verdict.Superset,
            (true, true) => Verdict.Incomparable,
            _ => Verdict.Unknown,
        };
}
