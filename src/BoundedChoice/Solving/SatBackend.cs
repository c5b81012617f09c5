using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>What the two Z3 back ends share: a context that is renewed when worn, and the test for a fit.</summary>
internal abstract class SatBackend : Backend
{
    private Z3Context? context;

    protected Z3Context Context => context ??= new Z3Context();

    public sealed override void Score(ScoreSearch search)
    {
        RenewIfWorn();
        Close(search);
    }

    public sealed override bool Fits(Problem problem, Deadline deadline)
    {
        var encoding = EncodeForFit(problem, deadline);
        foreach (var (literal, _) in problem.Softs(encoding))
            encoding.Formula.Require(literal);
        using var solver = CreateSolver(encoding.Formula, [.. encoding.Held, .. encoding.Grown]);
        if (!solver.Solve([], deadline))
            return false;
        problem.Compatible(encoding.Decode(solver), 0);
        return true;
    }

    public sealed override ProblemSize Size(Problem problem)
    {
        var encoding = problem.Encode();
        var softs = problem.Softs(encoding);
        return new(encoding.Formula.Variables - 1, encoding.Formula.Clauses + softs.Length);
    }

    /// <summary>Releases the context; the back end can still be used.</summary>
    public override void Dispose()
    {
        context?.Dispose();
        context = null;
        base.Dispose();
    }

    protected virtual ModelEncoding EncodeForFit(Problem problem, Deadline deadline) => problem.Encode(deadline.Check);

    protected abstract void Close(ScoreSearch search);

    protected abstract ISatSolver CreateSolver(Formula formula, Literal[] priorities);

    private void RenewIfWorn()
    {
        if (context is { IsWorn: true })
            Dispose();
    }
}
