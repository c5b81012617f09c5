using System.Diagnostics.CodeAnalysis;
using BoundedChoice.Solving.Scoring;
using Google.OrTools.Sat;

namespace BoundedChoice.Cp.CpSat;

/// <summary>
/// OR-Tools' CP-SAT on the constraint formulations: one search thread for each problem, so its answers repeat.
/// </summary>
internal sealed class CpSatBackend : Backend
{
    // These models are nearly all Boolean, and a linear relaxation of them costs more than it prunes.
    // The presolve of OR-Tools 9.15 can lose the optimum, and does on preferences with ties.
    private const string Settings =
        "num_workers:1 catch_sigint_signal:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 "
        + "cp_model_presolve:false ";

    /// <exception cref="SolverException">The native library cannot be loaded.</exception>
    public CpSatBackend()
    {
        // Asked first, since a failed load of OR-Tools' many libraries can overflow the stack of Wine's loader.
        if (NativeAdvice.LacksVisualCpp)
            throw NotLoaded(NativeAdvice.VisualCpp);
        try
        {
            using var trial = new Google.OrTools.Util.Domain(0);
        }
        catch (Exception error)
            when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw NotLoaded(
                OperatingSystem.IsWindows() ? NativeAdvice.VisualCpp : "The default back end does not need it."
            );
        }

        static SolverException NotLoaded(string advice) =>
            new($"the cp-sat back end needs OR-Tools, which could not be loaded. {advice}");
    }

    public static string Version => $"OR-Tools {typeof(CpModel).Assembly.GetName().Version?.ToString(3)}";

    public override string Name => "cp-sat";

    public override void RequireSupport(ChoiceModel model) => CpFormulation.For(model);

    public override void Score(ScoreSearch search)
    {
        var formulation = CpFormulation.Of(search.Problem, search.Deadline);
        formulation.Model.Minimize(formulation.AddMistakes());
        using var solver = new CpSolver();
        var status = Run(solver, formulation, "optimize_with_core:true");
        if (status == CpSolverStatus.Infeasible)
            search.ProveInfeasible();
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
        {
            search.Offer(formulation.Decode(solver.BooleanValue));
            search.ProveAtLeast((int)Math.Ceiling(solver.BestObjectiveBound - 1e-6));
        }
        if (!search.IsClosed)
            RequireAnswer(status, formulation);
    }

    public override bool Fits(Problem problem, Deadline deadline) =>
        First(AtScore(problem, 0, deadline)) is { } witness && problem.Mistakes(witness) == 0;

    public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline) =>
        new Primitives(problem, score, deadline);

    public override ProblemSize Size(Problem problem)
    {
        var formulation = CpFormulation.Of(problem, new Deadline(null, default));
        formulation.AddMistakes();
        return new(formulation.Model.Model.Variables.Count, formulation.Model.Model.Constraints.Count);
    }

    /// <summary>
    /// Works down by size. Among the primitives that no earlier one dominates, the largest are undominated, and one
    /// search lists them all.
    /// </summary>
    private static IEnumerable<Primitive> BySize(Problem problem, int score, Selection selection, Deadline deadline)
    {
        var formulation = AtScore(problem, score, deadline);
        var (model, held) = (formulation.Model, formulation.Held.Count);
        if (selection == Selection.All || formulation.Grown.Count == 0)
        {
            foreach (var (primitive, _) in Solutions(formulation))
                yield return primitive;
            yield break;
        }

        var size = LinearExpr.Sum(formulation.Grown);
        while (Greatest(formulation, size) is { } greatest)
        {
            var before = model.Model.Constraints.Count;
            model.Add(size == greatest);
            var blocks = new List<ILiteral[]>();
            foreach (var (primitive, negation) in Solutions(formulation))
            {
                blocks.Add([
                    .. negation.Take(selection == Selection.Undominated ? held : 0),
                    .. negation.Skip(held).Where(literal => literal.GetIndex() >= 0),
                ]);
                yield return primitive;
            }
            while (model.Model.Constraints.Count > before)
                model.Model.Constraints.RemoveAt(model.Model.Constraints.Count - 1);
            foreach (var block in blocks)
                model.AddBoolOr(block);
        }
    }

    /// <summary>Asks for a primitive that breaks some fact not yet broken, until there is none.</summary>
    private static List<Fact> Unbroken(Problem problem, int score, Deadline deadline)
    {
        var formulation = AtScore(problem, score, deadline);
        List<Fact>? facts = null;
        while (First(formulation) is { } witness)
        {
            problem.Compatible(witness, score);
            facts =
            [
                .. (facts ?? Fact.Candidates(problem.Model.Description.Facts, problem.Domain)).Where(fact =>
                    fact.HoldsIn(witness)
                ),
            ];
            formulation.Model.AddBoolOr(facts.Select(fact => formulation.LiteralOf(fact).Not()));
        }
        return facts ?? throw problem.Inconsistent("no primitive attains the score");
    }

    private static CpFormulation AtScore(Problem problem, int score, Deadline deadline)
    {
        var formulation = CpFormulation.Of(problem, deadline);
        formulation.Model.Add(formulation.AddMistakes() == score);
        return formulation;
    }

    private static Primitive? First(CpFormulation formulation)
    {
        using var solver = new CpSolver();
        var status = Run(solver, formulation);
        return RequireAnswer(status, formulation) ? formulation.Decode(solver.BooleanValue) : null;
    }

    private static long? Greatest(CpFormulation formulation, LinearExpr size)
    {
        using var solver = new CpSolver();
        formulation.Model.Maximize(size);
        var status = Run(solver, formulation);
        formulation.Model.Model.Objective = null;
        return RequireAnswer(status, formulation) ? solver.Value(size) : null;
    }

    /// <summary>
    /// Every solution, with the clause that excludes it. Batches double, so a caller that wants a few does not wait for
    /// all.
    /// </summary>
    private static IEnumerable<(Primitive Primitive, ILiteral[] Negation)> Solutions(CpFormulation formulation)
    {
        for (var batch = 4096; ; batch = Math.Min(2 * batch, 1 << 17))
        {
            using var solver = new CpSolver();
            using var collector = new Collector(formulation, batch);
            var status = Run(solver, formulation, "enumerate_all_solutions:true", collector);
            foreach (var solution in collector.Found)
                yield return solution;
            if (!collector.HasEnough)
            {
                RequireAnswer(status, formulation);
                yield break;
            }
            foreach (var (_, negation) in collector.Found)
                formulation.Model.AddBoolOr(negation);
        }
    }

    private static CpSolverStatus Run(
        CpSolver solver,
        CpFormulation formulation,
        string settings = "",
        SolutionCallback? callback = null
    )
    {
        formulation.Deadline.Check();
        solver.StringParameters = Settings + settings;
        using var watch = formulation.Deadline.Watch(solver.StopSearch);
        return solver.Solve(formulation.Model, callback);
    }

    /// <summary>True if a finished search found a solution. A search that did not finish is never a "no".</summary>
    private static bool RequireAnswer(CpSolverStatus status, CpFormulation formulation) =>
        status switch
        {
            CpSolverStatus.Optimal => true,
            CpSolverStatus.Infeasible => false,
            CpSolverStatus.ModelInvalid => throw new SolverException("CP-SAT rejected the model. Use --backend z3."),
            _ => throw formulation.Deadline.Stopped(),
        };

    /// <summary>CP-SAT keeps nothing from one solve to the next, so each question starts afresh.</summary>
    private sealed class Primitives(Problem problem, int score, Deadline deadline) : CompatibleSet(problem, score)
    {
        public override IReadOnlyList<Fact> Reveal() => Unbroken(Problem, Score, deadline);

        public override IEnumerable<Primitive> Enumerate(Selection selection) =>
            BySize(Problem, Score, selection, deadline);
    }

    private sealed class Collector(CpFormulation formulation, int most) : CpSolverSolutionCallback
    {
        private const int MostRepeatsEach = 8;

        private readonly ILiteral[] variables = [.. formulation.Held, .. formulation.Grown];
        private readonly HashSet<string> seen = [];
        private long repeats;

        /// <summary>
        /// Helpers can make one primitive into very many solutions, which a new batch then excludes at once.
        /// </summary>
        public bool HasEnough => Found.Count == most || repeats > MostRepeatsEach * Found.Count;

        public List<(Primitive Primitive, ILiteral[] Negation)> Found { get; } = [];

        // OR-Tools finds this method by reflection, which a native build has to be told of.
        [DynamicDependency(DynamicallyAccessedMemberTypes.AllMethods, typeof(Collector))]
        [DynamicDependency(DynamicallyAccessedMemberTypes.AllMethods, typeof(SolutionCallback))]
        public override void OnSolutionCallback()
        {
            if (HasEnough)
                return;

            var values = Array.ConvertAll(variables, BooleanValue);
            if (seen.Add(string.Concat(values.Select(value => value ? '1' : '0'))))
            {
                Found.Add(
                    (
                        formulation.Decode(BooleanValue),
                        [.. variables.Zip(values, (variable, value) => value ? variable.Not() : variable)]
                    )
                );
            }
            else
            {
                repeats++;
            }

            if (HasEnough)
                StopSearch();
        }
    }
}
