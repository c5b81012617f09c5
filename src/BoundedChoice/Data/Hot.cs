namespace BoundedChoice.Data;

internal static class Hot
{
    /// <summary>
    /// For a loop over vectors or 128-bit numbers. The portable build cannot compile those ahead of time, and a short
    /// run
    /// would end before their first, unoptimised code is replaced.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}
