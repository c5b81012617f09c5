using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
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
        variables = [.. encoding.Held, .. grown];
        same = selection == Selection.UndominatedAcrossOrders ? [] : [.. encoding.Held];
        clause = new Literal[same.Length + grown.Length];
        values = new bool[formula.Variables];
        values[0] = true;
    }

    /// <summary>What this primitive and those that dominate it have in common.</summary>
    public Literal[] AtLeast => [.. same.Select(AsFound), .. grown.Where(Holds)];

    public bool Holds(Literal literal) => values[literal.Variable] != literal.IsNegated;

    public Literal AsFound(Literal literal) => Holds(literal) ? literal : !literal;

    /// <summary>Copies the solver's solution, so that it outlives the next solve.</summary>
    public void Read()
    {
        foreach (var literal in variables)
            values[literal.Variable] = solver.Holds(literal) != literal.IsNegated;
    }

    /// <summary>The solver must prefer each grown variable true, and before any held one that may change.</summary>
    public void Climb()
    {
        for (var isTop = false; !isTop; )
        {
            var climbing = formula.NewVariable();
            formula.Require([!climbing, .. NotBelow()]);
            var isHigher = solver.Solve([climbing, .. AtLeast], deadline);
            if (isHigher)
                Read();
            isTop = !isHigher || solver.IsGreatest;
            formula.Require(!climbing);
        }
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
