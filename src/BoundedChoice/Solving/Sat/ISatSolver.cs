using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// An incremental solver that follows one <see cref="Formula"/>: add clauses to the formula, then solve again.
/// The assignment is valid from a solve that returns true until the next solve.
/// </summary>
internal interface ISatSolver : IAssignment, IDisposable
{
    /// <summary>
    /// After a solve that returned false: assumptions that cannot all hold. Empty if the clauses alone cannot.
    /// </summary>
    Literal[] Core { get; }

    /// <summary>
    /// After a solve that returned true: whether the assignment is the greatest in the solver's order of priority.
    /// </summary>
    bool IsGreatest { get; }

    /// <summary>Throws <see cref="SearchStoppedException"/> rather than answer "unknown".</summary>
    bool Solve(ReadOnlySpan<Literal> assumptions, Deadline deadline);

    /// <summary>
    /// For questions that are not worth a long search. True is a solve that returned false; false says nothing.
    /// </summary>
    bool RefutesQuickly(ReadOnlySpan<Literal> assumptions, Deadline deadline) => !Solve(assumptions, deadline);
}
