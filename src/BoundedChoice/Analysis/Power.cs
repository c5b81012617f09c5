using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

internal readonly record struct CutoffRange(int Least, int Greatest);

/// <summary>
/// One model's record against random choice in one population. A null is a figure that is undefined or not known.
/// </summary>
public sealed record Power
{
    internal Power() { }

    /// <summary>The size of the population.</summary>
    public int Subjects { get; internal init; }

    /// <summary>The share of it with score 0.</summary>
    public double? HitRate { get; internal init; }

    /// <summary>The same share among random subjects.</summary>
    public double? Area { get; internal init; }

    /// <summary>exact, simulated, or mixed where designs differ in that.</summary>
    internal string Method { get; init; } = "";

    /// <summary>The fewest draws on any simulated design.</summary>
    internal long? Draws { get; init; }

    /// <summary>Selten's difference.</summary>
    public Estimate? Difference { get; internal init; }

    /// <summary>Selten's ratio.</summary>
    public Estimate? Ratio { get; internal init; }

    /// <summary>Each subject is held to the cut-off of their own design.</summary>
    internal CutoffRange? Cutoffs { get; init; }

    /// <summary>Whether the bounds on random subjects leave some design's cut-off unsettled.</summary>
    internal bool IsCutoffOpen { get; init; }

    /// <summary>The share who pass Bronars' test.</summary>
    public double? PassRate { get; internal init; }

    /// <summary>Only under Wilson's method.</summary>
    internal Estimate? PassInterval { get; init; }

    /// <summary>Why a figure is missing, if a search is to blame.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>Complete, unless a figure is missing for want of a score.</summary>
    public SearchStatus Status { get; internal init; }

    /// <summary>With its interval, whatever the method of the others.</summary>
    internal Estimate? WilsonPassRate => PassRate is { } rate ? Estimate.Wilson(rate, Subjects) : null;

    /// <summary>The score that a subject must stay below, if it is the same for all.</summary>
    public int? Cutoff => Cutoffs is { } range && range.Least == range.Greatest ? range.Least : null;
}
