using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>The compatible primitives of one problem as one formula, on one incremental solver.</summary>
internal sealed class PrimitiveSearch : CompatibleSet
{
    private const int WitnessesForBound = 3;
    private const int WitnessesForOthers = 20;

    private readonly ModelEncoding encoding;
    private readonly Deadline deadline;
    private readonly ISatSolver solver;
    private readonly Literal[] held;
    private readonly Literal[] grown;
    private readonly Soft[] softs;
    private readonly ScoreCondition condition;

    // Some undominated primitive lacks each of these. It is blocked, though it may not have been given out yet.
    private readonly HashSet<Literal> flipped = [];

    // The first clauses and variables, which say nothing of the score.
    private readonly ProblemSize plain;

    /// <param name="problem">The subject and the model.</param>
    /// <param name="proof">Cores that add up to the score; null to find them on this formula.</param>
    /// <param name="deadline">For all the questions.</param>
    /// <param name="createSolver">Makes a solver from a formula and the literals to try first.</param>
    /// <param name="sparse">In place of the full encoding, one that serves only <see cref="RevealAll"/>.</param>
    public PrimitiveSearch(
        Problem problem,
        int score,
        CoreGuidedSearch? proof,
        Deadline deadline,
        Func<Formula, Literal[], ISatSolver> createSolver,
        ModelEncoding? sparse = null
    )
        : base(problem, score)
    {
        this.deadline = deadline;
        encoding = sparse ?? problem.Encode(deadline.Check);
        (held, grown) = ([.. encoding.Held], [.. encoding.Grown]);
        softs = problem.Softs(encoding);
        plain = new ProblemSize(encoding.Formula.Variables, encoding.Formula.Clauses);
        solver = createSolver(encoding.Formula, []);
        try
        {
            proof ??= CoreGuidedSearch.Prove(encoding, solver, problem, score, deadline);
            condition = proof.ConditionIn(encoding);
            condition.Required.ForEach(literal => encoding.Formula.Require(literal));
        }
        catch
        {
            solver.Dispose();
            throw;
        }
    }

    /// <summary>Whether primitives may be counted without being listed.</summary>
    public bool HasShortcuts { get; init; }

    public override IReadOnlyList<Fact> Reveal() => Reveal([]);

    /// <summary>Null if some fact that the encoding lacks holds in every primitive that was seen.</summary>
    public List<Fact>? RevealAll()
    {
        List<Fact> others =
        [
            .. Fact.Candidates(Problem.Model.Description.Facts, Problem.Domain)
                .Except(encoding.Facts.Select(pair => pair.Fact)),
        ];
        var revealed = Reveal(others);

        // Primitives that lack all they can, each in another order, show that most of the others need not hold.
        var random = new SplitMix(0, 0);
        Literal[] lacking = [.. encoding.Facts.Select(pair => !pair.Literal).Reverse()];
        for (var attempt = 0; others.Count > 0 && attempt < WitnessesForOthers; attempt++)
        {
            solver.Prefer(attempt == 0 ? lacking : random.Shuffled(lacking));
            RequireSolution();
            Fact.KeepHolding(others, Witness(solver));
        }

        return others is [] ? revealed : null;
    }

    /// <summary>
    /// The backbone: a fact is revealed when its negation has no solution. The solver is asked to break as many of the
    /// open facts as it can, so that each counterexample rules out many.
    /// </summary>
    private List<Fact> Reveal(List<Fact> others)
    {
        var open = encoding.Facts.ToList();
        var revealed = new List<Fact>();
        solver.Prefer([.. held, .. grown]);
        RequireSolution();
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
            var witness = Witness(solver);
            Fact.KeepHolding(others, witness);
            open.RemoveAll(candidate => !candidate.Fact.HoldsIn(witness));
            solver.Prefer(open.Select(candidate => !candidate.Literal));
        }
    }

    /// <summary>Each primitive makes one set of mistakes, and given that set the count is mostly a product.</summary>
    public override void Count(CountSoFar count)
    {
        if (!HasShortcuts)
        {
            base.Count(count);
            return;
        }
        // A primitive that can make several sets would be counted for each, so then the whole formula is counted at
        // once.
        var demands = encoding.FixesAnswers ? Array.ConvertAll(softs, soft => soft.Literal) : [];
        var counted = encoding.FixesAnswers
            ? plain
            : new ProblemSize(encoding.Formula.Variables, encoding.Formula.Clauses);
        var counter = new ComponentCounter(encoding, counted, count.Enough, deadline);
        solver.Prefer(demands);
        foreach (var solution in SolutionTree.Walk(solver, [], demands, deadline))
        {
            Witness(solution);
            count.Value += counter.Count(
                Array.ConvertAll(demands, demand => solution.Holds(demand) ? demand : !demand)
            );
            if (count.IsEnough)
                return;
            if (counter.WasStopped)
                throw deadline.Stopped();
        }
    }

    /// <summary>The less that a primitive considers, the more of its last stage is free.</summary>
    public override long LeastListed(Selection selection, long enough)
    {
        if (!HasShortcuts || Problem.Model.LastStage == LastStage.Unknown)
            return 0;

        // Across orders, a variant counts only if what it considers is undominated.
        var mustBeTop = selection == Selection.UndominatedAcrossOrders;
        Literal[] wanted = mustBeTop ? grown : [.. encoding.Narrowing];
        var point = new Climber(encoding, solver, selection, deadline);
        var random = new SplitMix(0, 0);
        var least = 0L;
        for (var attempt = 0; attempt < WitnessesForBound && least < enough; attempt++)
        {
            solver.Prefer(attempt == 0 ? wanted : random.Shuffled(wanted));
            RequireSolution();
            point.Read(solver);
            if (mustBeTop && !solver.IsGreatest)
                point.Climb();
            least = Math.Max(least, Variants.Count(Problem, Witness(point), enough));
        }
        return least;
    }

    public override IEnumerable<Primitive> Enumerate(Selection selection)
    {
        if (grown.Length == 0)
            selection = Selection.All;
        solver.Prefer(selection == Selection.UndominatedAcrossOrders ? [.. grown, .. held] : [.. held, .. grown]);
        return selection switch
        {
            Selection.All => Solutions([], [.. held, .. grown]),
            _ when HasShortcuts && encoding.LastRelation is { } last => MaximalWithFlips(last).Select(encoding.Decode),
            Selection.Undominated => Maximal(selection).Select(encoding.Decode),
            _ => Maximal(selection).SelectMany(point => Solutions([.. grown.Select(point.AsFound)], held)),
        };
    }

    public override bool Refute(List<Fact> facts, Selection selection, long work)
    {
        var refuted = encoding
            .Facts.Where(pair => flipped.Contains(pair.Literal))
            .Select(pair => pair.Fact)
            .ToHashSet();
        facts.RemoveAll(refuted.Contains);
        using var refinement = new Refinement(encoding, solver, selection, deadline, NewRules);
        return refinement.Refute(facts, Witness, work);

        Moves NewRules() => new(encoding, plain, condition);
    }

    public override void Dispose()
    {
        solver.Dispose();
        base.Dispose();
    }

    private Primitive Witness(IAssignment solution) => Problem.Compatible(encoding.Decode(solution), Score);

    private void RequireSolution()
    {
        if (!solver.Solve([], deadline))
            throw Problem.Inconsistent("no primitive attains the score");
    }

    /// <summary>
    /// Find a solution, climb until nothing dominates it, report it, and assert "not dominated by it".
    /// </summary>
    private IEnumerable<Climber> Maximal(Selection selection)
    {
        var point = new Climber(encoding, solver, selection, deadline);

        while (solver.Solve([], deadline))
        {
            point.Read(solver);
            if (!solver.IsGreatest)
                point.Climb();
            yield return point;
            encoding.Formula.Require(point.NotBelow());
        }
    }

    /// <summary>
    /// A pair that is never considered together stays so in whatever dominates the primitive. So however such pairs are
    /// ranked the result is undominated, and one clause that leaves them out blocks all the results.
    /// </summary>
    private IEnumerable<IAssignment> MaximalWithFlips(RelationVariables last)
    {
        var queue = new FlipQueue(grown, plain.Variables);
        foreach (var point in Maximal(Selection.Undominated))
        {
            var free = Variants
                .FreePairs(Problem.Domain, encoding.Decode(point))
                .ConvertAll(pair => (last[pair.X, pair.Y], last[pair.Y, pair.X]));
            foreach (var primitive in queue.Add(point, free))
                yield return primitive;
            foreach (var (one, other) in free)
            {
                point.Grant(one, other);
                flipped.Add(one);
                flipped.Add(other);
            }
        }
        foreach (var primitive in queue.Rest())
            yield return primitive;
    }

    private IEnumerable<Primitive> Solutions(Literal[] given, Literal[] variables) =>
        SolutionTree.Walk(solver, given, variables, deadline).Select(encoding.Decode);
}
