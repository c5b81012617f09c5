using BoundedChoice.Encodings;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>
/// Puts one thread's questions to Z3. It gets the model's plain encoding of the subject as they were read: no symmetry,
/// lean encoding, table or remembered core of ours takes part.
/// </summary>
internal sealed class Z3Checker : IDisposable
{
    private const int MostSharedCells = 128;
    private const int MostSharedFormulas = 32;

    private readonly Dictionary<(Domain Domain, ChoiceModel Model), SharedFormula> formulas = [];
    private Z3Context? context;

    private Z3Context Context => context ??= new Z3Context();

    /// <summary>Whether one formula can serve all the subjects who answered these menus once each.</summary>
    public static bool CanShare(Problem problem) =>
        !problem.Model.ChoosesSets
        && problem.Lost == 0
        && problem.Profile.Total == problem.Domain.Menus.Length
        && problem.Domain.Cells <= MostSharedCells;

    /// <summary>Whether some primitive makes just so many mistakes, and none makes fewer.</summary>
    /// <param name="problem">The subject and the model.</param>
    /// <param name="score">Null for the claim that there is no primitive at all.</param>
    /// <param name="mostSteps">After how much of its own work Z3 gives up, with null; 0 for never.</param>
    public bool? IsScore(Problem problem, int? score, Deadline deadline, uint mostSteps)
    {
        RenewIfWorn();
        if (score is { } mistakes && CanShare(problem))
        {
            var formula = FormulaFor(problem, deadline);
            return formula.Allows(problem.Profile, mistakes, deadline)
                && (mistakes == 0 || !formula.Allows(problem.Profile, mistakes - 1, deadline));
        }

        // Where the steps run out must not depend on what this thread did before.
        using var own = mostSteps > 0 ? new Z3Context() : null;
        var search = new ScoreSearch(problem, deadline);
        Z3Optimizer.Minimise(own ?? Context, problem.Encode(deadline.Check), search, mostSteps);
        return search.IsClosed ? search.Lower == (score ?? ScoreSearch.NoWitness) : null;
    }

    /// <summary>Whether every primitive that a list does not account for makes more mistakes than the score.</summary>
    public bool LacksNothing(Problem problem, int score, ListedPrimitives listed, Deadline deadline)
    {
        RenewIfWorn();
        var search = new ScoreSearch(problem, deadline);
        Z3Optimizer.Minimise(Context, listed.Encoding, search);
        return search.Lower > score;
    }

    public void Dispose()
    {
        foreach (var formula in formulas.Values)
            formula.Dispose();

        formulas.Clear();
        context?.Dispose();
        context = null;
    }

    private void RenewIfWorn()
    {
        if (context is { IsWorn: true } || formulas.Count > MostSharedFormulas)
            Dispose();
    }

    private SharedFormula FormulaFor(Problem problem, Deadline deadline)
    {
        var key = (problem.Domain, problem.Model);
        return formulas.TryGetValue(key, out var known)
            ? known
            : formulas[key] = new SharedFormula(problem.Domain, problem.Model, Context, deadline);
    }

    /// <summary>
    /// observed(A, x) → chooses(A, x) ∨ mistake(A), with a counter of the mistakes. A subject and a bound are then
    /// only assumptions, which spares Z3 reading the formula again.
    /// </summary>
    private sealed class SharedFormula : IDisposable
    {
        private readonly Literal[] observed;
        private readonly Literal[] exceeds;
        private readonly Z3Solver solver;

        public SharedFormula(Domain domain, ChoiceModel model, Z3Context context, Deadline deadline)
        {
            var formula = new Formula(deadline.Check);
            var encoding = model.Encode(formula, domain);
            Literal[] mistakes = [.. domain.Menus.Select(_ => formula.NewVariable())];
            observed = [.. domain.AllCells().Select(_ => formula.NewVariable())];
            foreach (var ((menu, item), isObserved) in domain.AllCells().Zip(observed))
            {
                formula.Require(!isObserved, encoding.Chooses(menu, item), mistakes[menu]);
                formula.Require(!isObserved, encoding.Tolerates(menu, item));
            }

            exceeds = formula.Totalizer(mistakes, mistakes.Length);
            solver = new Z3Solver(formula, context);
        }

        public bool Allows(Profile profile, int mistakes, Deadline deadline)
        {
            var bound = mistakes < exceeds.Length ? !exceeds[mistakes] : Literal.True;
            return solver.Solve([bound, .. observed.Where((_, cell) => profile.Counts[cell] > 0)], deadline);
        }

        public void Dispose() => solver.Dispose();
    }
}
