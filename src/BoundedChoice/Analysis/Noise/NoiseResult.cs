using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// Some subjects set against their twins, under one model and one kind of noise. A null is a figure that is not known.
/// </summary>
internal sealed record NoiseResult
{
    /// <summary>Those who were tested.</summary>
    public int Subjects { get; init; }

    /// <summary>The others who are not rational, for whom no twin was found and scored.</summary>
    public int Untested { get; init; }

    public double? HitRate { get; init; }

    public double? ExpectedHitRate { get; init; }

    public double? MeanScore { get; init; }

    public double? ExpectedMeanScore { get; init; }

    /// <summary>The chance that one twin for each subject has a total score as low as theirs.</summary>
    public double? P { get; init; }

    /// <summary>
    /// The same, for a verdict. Twins that are fitted to one subject get an allowance for errors of that fit.
    /// </summary>
    public double? CautiousP { get; init; }

    public string Method { get; init; } = "";

    /// <summary>The twins that were simulated.</summary>
    public long? Draws { get; init; }

    public SearchStatus Status { get; init; }

    public StopReason Stop { get; init; }
}

/// <summary>What may be concluded about a model.</summary>
internal enum NoiseVerdict
{
    Unknown,

    /// <summary>On these menus it fits anyone, so a fit says nothing.</summary>
    Untestable,
    NotBeyondNoise,

    /// <summary>It is beyond noise, but tastes that vary would fit it as well.</summary>
    NotBeyondTastes,

    /// <summary>It is beyond noise, and could not be tested against varying tastes.</summary>
    TastesUntested,
    Finding,
}
