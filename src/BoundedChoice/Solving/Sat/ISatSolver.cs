using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// An incremental solver that follows one <see cref="Formula"/>: add clauses to the formula, then solve again.
/// The assignment is valid from a solve that returns true until the next solve.
/// </summary>
internal interface ISatSolver : IAssignment, IDisposable
{
    /// <summary>
    /// After a solve that returned false: distinct assumptions that cannot all hold. Empty if the clauses alone cannot.
    /// </summary>
    Literal[] Core { get; }

    /// <summary>
    /// After a solve that returned true: whether the assignment is the greatest in the solver's order of priority.
    /// </summary>
    bool IsGreatest { get; }

    /// <summary>Throws <see cref="SearchStoppedException"/> rather than answer "unknown".</summary>
    bool Solve(ReadOnlySpan<Literal> assumptions, Deadline deadline);

    /// <summary>Says which literals to try first from now on. A solver with no order of priority ignores it.</summary>
    void Prefer(IEnumerable<Literal> priorities) { }

    /// <summary>The effort so far that can be counted, in steps.</summary>
    long Work => 0;

    /// <summary>
    /// A solve that seeks no particular solution, and may give up with null after so many conflicts. Asked again, it
    /// goes on.
    /// </summary>
    bool? TrySolve(ReadOnlySpan<Literal> assumptions, int conflicts, Deadline deadline) => Solve(assumptions, deadline);
}
