using BoundedChoice.Data;

namespace BoundedChoice.Analysis;

/// <summary>How the subjects that the left model explains relate to those that the right one does.</summary>
public enum Verdict
{
    /// <summary>Time ran out before both directions were settled.</summary>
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
/// <param name="Exists">True or false once proved; null if time ran out.</param>
/// <param name="Witness">Such a subject, if there is one.</param>
public sealed record Separation(bool? Exists, Subject? Witness);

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
