using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Z3;

/// <summary>Plain MaxSAT: a fresh Z3 optimizer, with the subject's observations as weighted soft constraints.</summary>
internal static class Z3Optimizer
{
    public static void Score(Z3Context context, ScoreSearch search) =>
        Minimise(context, search.Problem.Encode(search.Deadline.Check), search);

    /// <summary>Closes a search over the solutions of an encoding.</summary>
    /// <param name="context">The context to work in.</param>
    /// <param name="encoding">The hard clauses.</param>
    /// <param name="search">Receives the witness and the bound. It stays open if the steps run out.</param>
    /// <param name="mostSteps">In Z3's own count of its work; 0 for no limit.</param>
    public static void Minimise(Z3Context context, ModelEncoding encoding, ScoreSearch search, uint mostSteps = 0)
    {
        var softs = search.Problem.Softs(encoding);
        var z3 = context.Handle;
        var optimizer = context.Made(Native.Z3_mk_optimize(z3));
        Native.Z3_optimize_inc_ref(z3, optimizer);
        try
        {
            Configure(context, optimizer, mostSteps);
            for (var clause = 0; clause < encoding.Formula.Clauses; clause++)
            {
                if (clause % 1024 == 0)
                    search.Deadline.Check();
                Native.Z3_optimize_assert(z3, optimizer, context.Clause(encoding.Formula[clause]));
                context.RequireSuccess();
            }

            var group = context.Symbol("mistakes");
            foreach (var (literal, weight) in softs)
            {
                _ = Native.Z3_optimize_assert_soft(z3, optimizer, context.Term(literal), $"{weight}", group);
                context.RequireSuccess();
            }

            var answer = context.Check(
                () => Native.Z3_optimize_check(z3, optimizer, 0, []),
                search.Deadline,
                mayGiveUp: mostSteps > 0
            );
            if (answer == false)
                search.ProveInfeasible();
            if (answer != true)
                return;

            var model = context.Made(Native.Z3_optimize_get_model(z3, optimizer));
            Native.Z3_model_inc_ref(z3, model);
            var witness = encoding.Decode(new Model(context, model));
            Native.Z3_model_dec_ref(z3, model);
            search.Offer(witness);
            if (softs.Length > 0)
            {
                var lower = Native.Z3_get_numeral_string(
                    z3,
                    context.Made(Native.Z3_optimize_get_lower(z3, optimizer, 0))
                );
                search.ProveAtLeast(int.Parse(Marshal.PtrToStringUTF8(lower)!, CultureInfo.InvariantCulture));
            }
        }
        finally
        {
            Native.Z3_optimize_dec_ref(z3, optimizer);
        }
    }

    private static void Configure(Z3Context context, nint optimizer, uint mostSteps)
    {
        var z3 = context.Handle;
        var settings = Native.Z3_mk_params(z3);
        Native.Z3_params_inc_ref(z3, settings);
        Native.Z3_params_set_uint(z3, settings, context.Symbol("rlimit"), mostSteps);

        // With this on, Z3 4.8.12 stops above the optimum of about one small problem in 7,000.
        Native.Z3_params_set_bool(z3, settings, context.Symbol("maxres.pivot_on_correction_set"), 0);
        Native.Z3_optimize_set_params(z3, optimizer, context.Settings);
        Native.Z3_optimize_set_params(z3, optimizer, settings);
        context.RequireSuccess();
        Native.Z3_params_dec_ref(z3, settings);
    }

    private sealed class Model(Z3Context context, nint model) : IAssignment
    {
        public bool Holds(Literal literal) => context.Holds(model, literal);
    }
}
