using Google.OrTools.Sat;

namespace BoundedChoice.Cp.CpSat;

/// <summary>
/// One problem as a constraint model. It shares no constraint with the clauses, so the two check each other.
/// </summary>
internal abstract class CpFormulation(Problem problem, Deadline deadline)
{
    public CpModel Model { get; } = new();

    public Problem Problem => problem;

    public Deadline Deadline => deadline;

    /// <summary>Variables on which two primitives must agree before one can dominate the other.</summary>
    public List<ILiteral> Held { get; } = [];

    /// <summary>A primitive dominates another by making more of these true.</summary>
    public List<ILiteral> Grown { get; } = [];

    public static CpFormulation Of(Problem problem, Deadline deadline) => For(problem.Model)(problem, deadline);

    /// <summary>What makes the formulations of a model.</summary>
    public static Func<Problem, Deadline, CpFormulation> For(ChoiceModel model) =>
        model switch
        {
            Shortlisting shortlisting => (problem, deadline) =>
                new ShortlistFormulation(shortlisting, problem, deadline),
            LimitedConsideration attention => (problem, deadline) => new RankFormulation(attention, problem, deadline),
            PreferenceModel preference => (problem, deadline) =>
                new PreferenceFormulation(preference, problem, deadline),
            WrittenModel written => (problem, deadline) => new WrittenFormulation(written, problem, deadline),
            RationalChoice or Swaps => (problem, deadline) => new RankFormulation(null, problem, deadline),
            _ => throw new SolverException($"{model.Name} has no constraint model. Use --backend z3."),
        };

    /// <summary>
    /// Adds the observations. An observation may be counted needlessly, so the sum is exact only at its minimum.
    /// </summary>
    public LinearExpr AddMistakes()
    {
        var mistakes = LinearExpr.NewBuilder().Add(problem.Lost);
        foreach (var (row, count) in problem.Demands)
        {
            deadline.Check();
            var explained = Model.NewBoolVar("");
            Explain(row, explained);
            mistakes.AddTerm(explained.Not(), count);
        }
        return mistakes;
    }

    public abstract Primitive Decode(Func<ILiteral, bool> holds);

    public abstract ILiteral LiteralOf(Fact fact);

    /// <summary>
    /// States what must hold if the observation is explained and, under the essence semantics, if it is not.
    /// </summary>
    protected abstract void Explain(Observation row, BoolVar explained);

    protected BoolVar Reify(BoundedLinearExpression ifTrue, BoundedLinearExpression ifFalse)
    {
        var flag = Model.NewBoolVar("");
        Model.Add(ifTrue).OnlyEnforceIf(flag);
        Model.Add(ifFalse).OnlyEnforceIf(flag.Not());
        return flag;
    }

    protected BoolVar NoneOf(IEnumerable<ILiteral> literals)
    {
        var count = LinearExpr.Sum(literals);
        return Reify(count == 0, count >= 1);
    }

    protected IntVar[] NewLevels() =>
        [.. Enumerable.Range(0, problem.Domain.Items).Select(_ => Model.NewIntVar(0, problem.Domain.Items - 1, ""))];

    /// <summary>
    /// level = the greatest of 0 and (below + 1) over the steps that are taken. A cycle of steps has no such levels.
    /// </summary>
    protected void DefineLevel(IntVar level, IEnumerable<(ILiteral Taken, IntVar Below)> steps)
    {
        deadline.Check();
        var heights = new List<LinearExpr> { LinearExpr.Constant(0) };
        foreach (var (taken, below) in steps)
        {
            var height = Model.NewIntVar(0, problem.Domain.Items - 1, "");
            Model.Add(height == below + 1).OnlyEnforceIf(taken);
            Model.Add(height == 0).OnlyEnforceIf(taken.Not());
            heights.Add(height);
        }
        Model.AddMaxEquality(level, heights);
    }
}
