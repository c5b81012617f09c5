using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// Gives each question to <see cref="OrderedSearch"/> first, and to the full solver when that gives up. The budget
/// counts conflicts, not time, so the same questions always get the same answers.
/// </summary>
internal sealed class TieredSolver(
    Formula formula,
    IEnumerable<Literal> priorities,
    Func<ISatSolver> createFull,
    int conflicts = 4096
) : ISatSolver
{
    private const int LeastConflicts = 32;
    private readonly OrderedSearch quick = new(formula, priorities);
    private readonly int mostConflicts = conflicts;
    private int budget = conflicts;
    private ISatSolver? full;

    public Literal[] Core => IsGreatest ? quick.Core : Full.Core;

    /// <summary>True whenever the ordered search gave the last answer.</summary>
    public bool IsGreatest { get; private set; }

    public ISatSolver Full => full ??= createFull();

    public bool Holds(Literal literal) => IsGreatest ? quick.Holds(literal) : Full.Holds(literal);

    public bool Solve(ReadOnlySpan<Literal> assumptions, Deadline deadline)
    {
        deadline.Check();
        var answer = quick.Solve(assumptions, budget);
        IsGreatest = answer is not null;
        budget = Math.Min(mostConflicts, IsGreatest ? budget + LeastConflicts : Math.Max(LeastConflicts, budget / 4));
        return answer ?? Full.Solve(assumptions, deadline);
    }

    public bool RefutesQuickly(ReadOnlySpan<Literal> assumptions, Deadline deadline)
    {
        deadline.Check();
        IsGreatest = true;
        return quick.Solve(assumptions, LeastConflicts) == false;
    }

    public void Dispose() => full?.Dispose();
}
