using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>
/// The most that a cut-off can be, given the random subjects scored so far. A subject who is proved to be no lower
/// changes neither the cut-off nor the area, so these come out the same in whatever order the threads finish.
/// </summary>
internal sealed class CutoffBound(BigInteger total)
{
    private readonly Lock gate = new();
    private BigInteger[] counts = [];
    private volatile int value = int.MaxValue;

    /// <summary>A score that is proved to be at least this needs no more work.</summary>
    public int Enough => Math.Max(1, value);

    public void See(Score score, BigInteger subjects)
    {
        if (score.Value is not { } mistakes || mistakes >= value)
            return;
        lock (gate)
        {
            if (mistakes >= counts.Length)
                Array.Resize(ref counts, mistakes + 1);
            counts[mistakes] += subjects;
            var cumulative = BigInteger.Zero;
            var reached = Array.FindIndex(counts, count => ScoreDistribution.Reaches(cumulative += count, total));
            if (reached >= 0)
                value = reached;
        }
    }
}
