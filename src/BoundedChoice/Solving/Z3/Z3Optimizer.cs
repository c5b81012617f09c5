using System.Globalization;
using BoundedChoice.Encodings;
using Microsoft.Z3;

namespace BoundedChoice.Solving.Z3;

/// <summary>Plain MaxSAT: a fresh Z3 optimizer, with the subject's observations as weighted soft constraints.</summary>
internal static class Z3Optimizer
{
    public static void Score(Z3Context context, ScoreSearch search)
    {
        var encoding = search.Problem.Encode(search.Deadline.Check);
        var softs = search.Problem.Softs(encoding);
        var z3 = context.Handle;
        var optimizer = Native.Z3_mk_optimize(z3);
        Native.Z3_optimize_inc_ref(z3, optimizer);
        try
        {
            Native.Z3_optimize_set_params(z3, optimizer, context.Settings);
            for (var clause = 0; clause < encoding.Formula.Clauses; clause++)
            {
                if (clause % 1024 == 0)
                    search.Deadline.Check();
                Native.Z3_optimize_assert(z3, optimizer, context.Clause(encoding.Formula[clause]));
            }
            var group = context.Symbol("mistakes");
            foreach (var (literal, weight) in softs)
            {
                _ = Native.Z3_optimize_assert_soft(
                    z3,
                    optimizer,
                    context.Term(literal),
                    weight.ToString(CultureInfo.InvariantCulture),
                    group
                );
            }

            if (!context.Check(() => Native.Z3_optimize_check(z3, optimizer, 0, []), search.Deadline))
            {
                search.ProveInfeasible();
                return;
            }
            var model = Native.Z3_optimize_get_model(z3, optimizer);
            Native.Z3_model_inc_ref(z3, model);
            var witness = encoding.Decode(new Model(context, model));
            Native.Z3_model_dec_ref(z3, model);
            search.Offer(witness);
            if (softs.Length > 0)
            {
                var lower = Native.Z3_get_numeral_string(z3, Native.Z3_optimize_get_lower(z3, optimizer, 0));
                search.ProveAtLeast(int.Parse(lower, CultureInfo.InvariantCulture));
            }
        }
        finally
        {
            Native.Z3_optimize_dec_ref(z3, optimizer);
        }
    }

    private sealed class Model(Z3Context context, nint model) : IAssignment
    {
        public bool Holds(Literal literal) => context.Holds(model, literal);
    }
}
