using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>What is asked about the primitives of one subject under one model.</summary>
internal readonly record struct Inquiry()
{
    /// <summary>Which primitives are listed, and which of them refined facts are about.</summary>
    public Selection Selection { get; init; }

    public bool Reveals { get; init; }

    /// <summary>Where the count of all compatible primitives may stop; null for no such count.</summary>
    public long? CountAllLimit { get; init; }

    /// <summary>Where the list may stop; null for no list.</summary>
    public long? Limit { get; init; }

    /// <summary>How many primitives are passed on, if there are more than the limit.</summary>
    public long Examples { get; init; } = long.MaxValue;

    /// <summary>Whether to find what holds in every undominated primitive. It needs <see cref="Reveals"/>.</summary>
    public bool Refines { get; init; }

    /// <summary>Whether refined facts are for a summary: about relations alone, and within fixed work.</summary>
    public bool IsForSummary { get; init; }
}

/// <summary>What was found for one subject under one model. A part that is null was not asked for.</summary>
/// <param name="Undominated">The number of undominated primitives.</param>
/// <param name="Compatible">The number of compatible primitives.</param>
/// <param name="Revealed">What is revealed of the model's relations.</param>
internal sealed record ModelResult(
    Score Score,
    Listing? Undominated = null,
    Listing? Compatible = null,
    Answer<Fact[]>? Revealed = null
)
{
    /// <summary>What is revealed of them in every undominated primitive.</summary>
    public Answer<Fact[]>? Refined { get; init; }

    /// <summary>Those of the first primitive that was listed; null if they were not kept.</summary>
    public Mistake[]? Mistakes { get; init; }

    /// <summary>Whether the clock or the user stopped some part, so that another try might get further.</summary>
    public bool WasCutOff => Stop.Status() == SearchStatus.Timeout || Refined?.Stop.Status() == SearchStatus.Timeout;

    /// <summary>Why some part is not known.</summary>
    public StopReason Stop =>
        Stops.Foremost([
            Score.Stop,
            Undominated?.Stop ?? default,
            Compatible?.Stop ?? default,
            Revealed?.Stop ?? default,
        ]);
}

/// <summary>A choice that a primitive does not explain.</summary>
/// <param name="Choice">Its place among the subject's distinct observations.</param>
/// <param name="Instead">What the primitive would choose, if that is an answer.</param>
internal sealed record Mistake(int Choice, int[]? Instead);
