using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Z3;

/// <summary>
/// Z3's incremental SAT solver (logic QF_FD), which is several times faster here than its general one.
/// </summary>
internal sealed class Z3Solver : ISatSolver
{
    private readonly Formula formula;
    private readonly Z3Context context;
    private readonly bool ownsContext;
    private readonly nint solver;
    private nint model;
    private int clausesRead;

    /// <param name="formula">The clauses to follow.</param>
    /// <param name="shared">
    /// A context to work in. With none, the solver has its own, and its answers owe nothing to earlier work.
    /// </param>
    public Z3Solver(Formula formula, Z3Context? shared = null)
    {
        this.formula = formula;
        context = shared ?? new Z3Context();
        ownsContext = shared is null;
        solver = context.Made(Native.Z3_mk_solver_for_logic(context.Handle, context.Symbol("QF_FD")));
        Native.Z3_solver_inc_ref(context.Handle, solver);
        Native.Z3_solver_set_params(context.Handle, solver, context.Settings);
    }

    public bool IsGreatest => false;

    public Literal[] Core
    {
        get
        {
            var vector = context.Made(Native.Z3_solver_get_unsat_core(context.Handle, solver));
            Native.Z3_ast_vector_inc_ref(context.Handle, vector);
            var core = new Literal[Native.Z3_ast_vector_size(context.Handle, vector)];
            for (var next = 0u; next < core.Length; next++)
                core[next] = context.LiteralOf(Native.Z3_ast_vector_get(context.Handle, vector, next));
            Native.Z3_ast_vector_dec_ref(context.Handle, vector);
            return [.. core.Distinct()];
        }
    }

    public bool Holds(Literal literal)
    {
        // Building a model is dear, and many callers need only the verdict.
        if (model == 0)
        {
            model = context.Made(Native.Z3_solver_get_model(context.Handle, solver));
            Native.Z3_model_inc_ref(context.Handle, model);
        }
        return context.Holds(model, literal);
    }

    public bool Solve(ReadOnlySpan<Literal> assumptions, Deadline deadline)
    {
        ReleaseModel();
        for (; clausesRead < formula.Clauses; clausesRead++)
        {
            if (clausesRead % 1024 == 0)
                deadline.Check();
            Native.Z3_solver_assert(context.Handle, solver, context.Clause(formula[clausesRead]));
            context.RequireSuccess();
        }
        var (count, terms) = ((uint)assumptions.Length, context.Terms(assumptions));
        return context.Check(() => Native.Z3_solver_check_assumptions(context.Handle, solver, count, terms), deadline)
            == true;
    }

    public void Dispose()
    {
        ReleaseModel();
        Native.Z3_solver_dec_ref(context.Handle, solver);
        if (ownsContext)
            context.Dispose();
    }

    private void ReleaseModel()
    {
        if (model != 0)
            Native.Z3_model_dec_ref(context.Handle, model);
        model = 0;
    }
}
