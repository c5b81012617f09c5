using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>Turns a failed solve into a small core. Small cores make small counters and quick proofs.</summary>
/// <param name="solver">The solver that failed.</param>
/// <param name="isSmall">Whether most searches end before shrinking their cores would repay it.</param>
internal sealed class CoreFinder(ISatSolver solver, bool isSmall, Deadline deadline)
{
    private const int ConflictsToShrink = 10;
    private const int ConflictsToRetry = 100;

    // Other cores are sought only as a search shows itself to be hard.
    private const int MostRetries = 10;
    private const long WorkForRetry = 30_000;

    private readonly SplitMix random = new(0, 0);

    public bool? Ask(ReadOnlySpan<Literal> assumptions, int conflicts) =>
        solver.TrySolve(assumptions, conflicts, deadline);

    /// <summary>After these assumptions have failed. Other orders of them give other cores.</summary>
    public Literal[] SmallCore(Literal[] assumptions)
    {
        if (isSmall && solver.Work < WorkForRetry)
            return solver.Core;
        var best = Shrink(solver.Core);
        for (var retries = Math.Min(MostRetries, solver.Work / WorkForRetry); retries > 0 && best.Length > 2; retries--)
        {
            var shuffled = random.Shuffled(assumptions);
            if (Ask(shuffled, ConflictsToRetry) != false)
                break;
            var other = solver.Core;
            if (other.Length <= 2 * best.Length + 2 && Shrink(other) is var small && small.Length < best.Length)
                best = small;
        }
        return best;
    }

    /// <summary>Drops the literals that a core can do without.</summary>
    private Literal[] Shrink(Literal[] core)
    {
        for (var next = core.Length - 1; next >= 0 && core.Length > 1; next = Math.Min(next, core.Length) - 1)
        {
            if (Ask([.. core.AsSpan(0, next), .. core.AsSpan(next + 1)], ConflictsToShrink) != false)
                continue;
            var needed = solver.Core;
            core = Array.FindAll(core, literal => Array.Exists(needed, other => other == literal));
        }
        return core;
    }
}
