using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>Holds one solution's primitive, and raises it until no solution dominates it.</summary>
internal sealed class Climber : IAssignment
{
    private readonly Formula formula;
    private readonly ISatSolver solver;
    private readonly Deadline deadline;
    private readonly Literal[] variables;
    private readonly Literal[] grown;
    private readonly Literal[] same;
    private readonly Literal[] clause;
    private readonly bool[] values;

    public Climber(ModelEncoding encoding, ISatSolver solver, Selection selection, Deadline deadline)
    {
        formula = encoding.Formula;
        this.solver = solver;
        this.deadline = deadline;
        grown = [.. encoding.Grown];
        variables = [.. encoding.Decoded];
        same = selection == Selection.UndominatedAcrossOrders ? [] : [.. encoding.Held];
        clause = new Literal[same.Length + grown.Length];
        values = new bool[formula.Variables];
        values[0] = true;
    }

    /// <summary>What this primitive and those that dominate it have in common.</summary>
    public Literal[] AtLeast => [.. same.Select(AsFound), .. grown.Where(Holds)];

    public bool Holds(Literal literal) => values[literal.Variable] != literal.IsNegated;

    public Literal AsFound(Literal literal) => Holds(literal) ? literal : !literal;

    /// <summary>Copies a solution, so that it outlives the next solve.</summary>
    public void Read(IAssignment solution)
    {
        foreach (var literal in variables)
            values[literal.Variable] = solution.Holds(literal) != literal.IsNegated;
    }

    /// <summary>Takes literals as true, so that more counts as below this point.</summary>
    public void Grant(params ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
            values[literal.Variable] = !literal.IsNegated;
    }

    /// <summary>The solver must prefer each grown variable true, and before any held one that may change.</summary>
    public void Climb(params ReadOnlySpan<Literal> kept)
    {
        var isTop = false;
        while (!isTop)
            isTop = !Rise(kept) || solver.IsGreatest;
    }

    /// <summary>Moves to some solution that dominates this one and keeps these literals, if there is one.</summary>
    public bool Rise(params ReadOnlySpan<Literal> kept)
    {
        var rising = formula.NewVariable();
        formula.Require([!rising, .. NotBelow()]);
        var isHigher = solver.Solve([.. kept, .. AtLeast, rising], deadline);
        if (isHigher)
            Read(solver);
        formula.Require(!rising);
        return isHigher;
    }

    /// <summary>
    /// A clause: some held variable differs, or something is true that is false here. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<Literal> NotBelow()
    {
        var length = 0;
        foreach (var literal in same)
            clause[length++] = !AsFound(literal);
        foreach (var literal in grown)
        {
            if (!Holds(literal))
                clause[length++] = literal;
        }
        return clause.AsSpan(0, length);
    }
}
