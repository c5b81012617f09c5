using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>
/// How the user wants people simulated: every possible one, a number of draws, or what a budget allows.
/// </summary>
internal sealed record SamplingOptions(bool Exact, int? Draws, long Seed)
{
    public Budget Budget { get; init; } = Budget.Usual;
}
