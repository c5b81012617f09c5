using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving.Enumeration;

/// <summary>
/// The compatible primitives of one problem, on one incremental solver. An instance answers one question.
/// </summary>
internal sealed class PrimitiveSearch : IDisposable
{
    private readonly ModelEncoding encoding;
    private readonly Problem problem;
    private readonly int score;
    private readonly Deadline deadline;
    private readonly Selection selection;
    private readonly ISatSolver solver;
    private readonly Literal[] held;
    private readonly Literal[] grown;

    /// <summary>The solver is made from a formula and the literals to try first.</summary>
    public PrimitiveSearch(
        Problem problem,
        int score,
        Selection selection,
        Deadline deadline,
        Func<Formula, Literal[], ISatSolver> createSolver
    )
    {
        (this.problem, this.score, this.deadline) = (problem, score, deadline);
        encoding = problem.Encode(deadline.Check);
        (held, grown) = ([.. encoding.Held], [.. encoding.Grown]);
        this.selection = grown.Length == 0 ? Selection.All : selection;
        solver = createSolver(
            encoding.Formula,
            this.selection == Selection.UndominatedAcrossOrders ? [.. grown, .. held] : [.. held, .. grown]
        );
    }

    public IEnumerable<Primitive> Enumerate()
    {
        FixScore();
        var primitives = selection switch
        {
            Selection.All => Solutions([], [.. held, .. grown]),
            Selection.Undominated => Maximal(held).Select(point => encoding.Decode(point)),
            _ => Maximal([]).SelectMany(point => Solutions([.. grown.Select(point.AsFound)], held)),
        };
        foreach (var primitive in primitives)
            yield return primitive;
    }

    /// <summary>
    /// The backbone: a fact is revealed when its negation has no solution. Each counterexample rules out many facts at
    /// once.
    /// </summary>
    public IReadOnlyList<Fact> Reveal()
    {
        FixScore();
        if (!solver.Solve([], deadline))
            throw problem.Inconsistent("no primitive attains the score");
        var open = encoding.Facts.ToList();
        var revealed = new List<Fact>();
        DropRefuted();
        while (open.Count > 0)
        {
            var (fact, literal) = open[^1];
            open.RemoveAt(open.Count - 1);
            if (solver.Solve([!literal], deadline))
            {
                DropRefuted();
                continue;
            }
            revealed.Add(fact);
            encoding.Formula.Require(literal);
        }
        return revealed;

        void DropRefuted()
        {
            var witness = problem.Compatible(encoding.Decode(solver), score);
            open.RemoveAll(candidate => !candidate.Fact.HoldsIn(witness));
        }
    }

    public void Dispose() => solver.Dispose();

    private void FixScore() => CoreGuidedSearch.RequireScore(encoding, solver, problem, score, deadline);

    /// <summary>
    /// Find a solution, climb until nothing dominates it, report it, and assert "not dominated by it".
    /// </summary>
    private IEnumerable<Point> Maximal(Literal[] same)
    {
        var point = new Point(encoding.Formula.Variables, [.. held, .. grown]);
        var clause = new Literal[same.Length + grown.Length];

        // Where the ordered search stalls, it is sent to look near the last point, and then ever further off.
        // Whatever dominates a solution meets these assumptions too, so the greatest under them is still undominated.
        Literal[] near = [];
        while (true)
        {
            if (!solver.Solve(near, deadline))
            {
                if (near.Length == 0)
                    yield break;
                near = near[..(near.Length * 7 / 8)];
                continue;
            }
            point.Read(solver);
            if (!solver.IsGreatest)
            {
                Climb(point, same, clause);
                if (solver is TieredSolver)
                    near = AtLeast(point, same);
            }
            yield return point;
            encoding.Formula.Require(NotDominatedBy(point, same, clause));
        }
    }

    private void Climb(Point point, Literal[] same, Literal[] clause)
    {
        for (var isTop = false; !isTop; )
        {
            var climbing = encoding.Formula.NewVariable();
            encoding.Formula.Require([!climbing, .. NotDominatedBy(point, same, clause)]);
            var higher = solver.Solve([climbing, .. AtLeast(point, same)], deadline);
            if (higher)
                point.Read(solver);
            isTop = !higher || solver.IsGreatest;
            encoding.Formula.Require(!climbing);
        }
    }

    private Literal[] AtLeast(Point point, Literal[] same) =>
        [.. same.Select(point.AsFound), .. grown.Where(point.Holds)];

    /// <summary>Some held variable differs, or something is true that is false at the point.</summary>
    private ReadOnlySpan<Literal> NotDominatedBy(Point point, Literal[] same, Literal[] clause)
    {
        var length = 0;
        foreach (var literal in same)
            clause[length++] = !point.AsFound(literal);
        foreach (var literal in grown)
        {
            if (!point.Holds(literal))
                clause[length++] = literal;
        }

        return clause.AsSpan(0, length);
    }

    private IEnumerable<Primitive> Solutions(Literal[] given, Literal[] variables) =>
        SolutionTree.Walk(solver, given, variables, deadline).Select(encoding.Decode);

    /// <summary>A copy of a solution's primitive variables, which outlives the next solve.</summary>
    private sealed class Point(int size, Literal[] variables) : IAssignment
    {
        private readonly bool[] values = new bool[size];

        public void Read(IAssignment solution)
        {
            values[0] = true;
            foreach (var literal in variables)
                values[literal.Variable] = solution.Holds(literal) != literal.IsNegated;
        }

        public bool Holds(Literal literal) => values[literal.Variable] != literal.IsNegated;

        public Literal AsFound(Literal literal) => Holds(literal) ? literal : !literal;
    }
}
