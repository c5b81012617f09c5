using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>
/// Gives each question to the ordered mode of <see cref="ClauseLearning"/>, then to its free mode, and then to Z3. The
/// budgets count conflicts, not time, so the same questions always get the same answers.
/// </summary>
/// <param name="formula">The clauses to follow.</param>
/// <param name="priorities">The literals that the ordered mode tries first.</param>
/// <param name="createFull">
/// Makes the solver that takes over. If it gives null, the free mode goes on to the end.
/// </param>
/// <param name="conflictLimit">The conflicts that the ordered mode may take. The free mode gets fifty times as many.</param>
internal sealed class TieredSolver(
    Formula formula,
    IEnumerable<Literal> priorities,
    Func<ISatSolver?> createFull,
    int conflictLimit = TieredSolver.UsualConflicts
) : ISatSolver
{
    public const int UsualConflicts = 4096;
    private const int LeastConflicts = 32;
    private const int ConflictsBetweenChecks = 500;

    private readonly ClauseLearning own = new(formula, priorities);
    private readonly int mostConflicts = conflictLimit;
    private int budget = conflictLimit;

    // The conflicts of the free mode since it last had an answer.
    private long fruitless;
    private ISatSolver? full;
    private bool hasFullAnswered;

    public TieredSolver(Formula formula, IEnumerable<Literal> priorities, int conflictLimit = UsualConflicts)
        : this(formula, priorities, () => Z3Library.IsAvailable ? new Z3Solver(formula) : null, conflictLimit) { }

    public Literal[] Core => hasFullAnswered ? full!.Core : own.Core;

    public bool IsGreatest { get; private set; }

    public long Work => own.Work;

    public ISatSolver? Full => full ??= createFull();

    /// <summary>Its answers do not depend on the version of Z3, and can be proved.</summary>
    public static TieredSolver WithoutZ3(Formula formula) => new(formula, [], () => null);

    /// <summary>From now on, each clause that is learnt is added to a list.</summary>
    public void Record(List<Literal[]> lemmas) => own.Lemmas = lemmas;

    public Literal[]? Implied(ReadOnlySpan<Literal> assumptions) => own.Implied(assumptions);

    public bool Holds(Literal literal) => hasFullAnswered ? full!.Holds(literal) : own.Holds(literal);

    public void Prefer(IEnumerable<Literal> literals) => own.Prefer(literals);

    public bool Solve(ReadOnlySpan<Literal> assumptions, Deadline deadline)
    {
        deadline.Check();
        hasFullAnswered = false;
        var answer = own.Solve(assumptions, budget);
        IsGreatest = answer is not null;
        budget = Math.Min(mostConflicts, IsGreatest ? budget + LeastConflicts : Math.Max(LeastConflicts, budget / 4));
        while (answer is null)
            answer = TrySolve(assumptions, ConflictsBetweenChecks, deadline);
        return answer.Value;
    }

    public bool? TrySolve(ReadOnlySpan<Literal> assumptions, int conflicts, Deadline deadline)
    {
        deadline.Check();
        IsGreatest = false;
        hasFullAnswered = fruitless >= 50L * mostConflicts && Full is not null;
        var answer = hasFullAnswered
            ? full!.Solve(assumptions, deadline)
            : own.Solve(assumptions, conflicts, ordered: false);
        fruitless = answer is null ? fruitless + conflicts : 0;
        return answer;
    }

    public void Dispose() => full?.Dispose();
}
