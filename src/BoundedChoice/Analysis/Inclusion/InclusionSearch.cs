using BoundedChoice.Encodings;
using BoundedChoice.Language;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// Looks among some subjects for one whom a rival model does not explain. A solver proposes a subject. If the rival
/// explains them, everyone whom it explains in the same way is ruled out. When nobody is left, the inclusion is proved.
/// Z3 has no part in this, so the subject that is found is the same on every machine.
/// </summary>
internal sealed class InclusionSearch(UnknownSubject subject, Formula formula, ChoiceModel fails, Deadline deadline)
    : IDisposable
{
    private const int ConflictsBetweenChecks = 500;

    private readonly Gates gates = new(new ClauseLogic(formula));

    // The ways to escape the latest cover that have not been shown impossible.
    private Queue<Literal> escapes = [];

    public Rival Rival { get; } = new(fails, subject, deadline);

    public TieredSolver Proposer { get; } = TieredSolver.WithoutZ3(formula);

    /// <summary>Whether there is such a subject. If so, the proposer holds them.</summary>
    public bool Find()
    {
        while (Propose())
        {
            var answers = subject.Values(Proposer);
            if (!Rival.Explains(answers))
                return true;
            escapes = new(Rival.Cover(answers, gates).Distinct().Select(condition => !condition));
            formula.Require([.. escapes]);
        }
        return false;
    }

    /// <summary>
    /// Each escape concerns a few menus, so taking them in turn is far quicker than taking all at once.
    /// </summary>
    private bool Propose()
    {
        while (escapes.TryPeek(out var escape))
        {
            if (Solve([escape]))
                return true;
            escapes.Dequeue();
        }
        return Solve([]);
    }

    private bool Solve(Literal[] assumptions)
    {
        bool? answer = null;
        while (answer is null)
            answer = Proposer.TrySolve(assumptions, ConflictsBetweenChecks, deadline);
        return answer.Value;
    }

    public void Dispose()
    {
        Rival.Dispose();
        Proposer.Dispose();
    }
}

/// <summary>A proof that one model explains no subject whom another does not.</summary>
/// <param name="Subject">Its first variables.</param>
/// <param name="Encoding">The first model, in a formula that has no solution.</param>
/// <param name="Assumptions">The symmetry that was assumed, in words.</param>
/// <param name="Lemmas">Clauses that each follow from the formula and those before by unit propagation, and lead to a conflict.</param>
internal sealed record Refutation(
    UnknownSubject Subject,
    ModelEncoding Encoding,
    List<string> Assumptions,
    List<Literal[]> Lemmas
)
{
    /// <summary>
    /// The number of the clauses that describe the first model's subjects, and of those with the symmetry.
    /// </summary>
    public (int Model, int Symmetry) Ends { get; init; }
}
