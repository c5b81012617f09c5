namespace BoundedChoice.Analysis;

/// <summary>
/// How the user wants random subjects found: all of them, a number of draws, or whatever is affordable.
/// </summary>
internal sealed record Sampling(bool Exact, int? Draws, long Seed)
{
    /// <param name="design">Any design.</param>
    /// <param name="share">The fraction of the default budget that this design gets.</param>
    public AreaPlan Plan(Design design, double share = 1)
    {
        if (Exact)
            return AreaPlan.Exact(design);
        return Draws is { } draws ? AreaPlan.Simulated(design, draws, Seed) : AreaPlan.Default(design, Seed, share);
    }
}
