using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>
/// The default: remembered cores and witnesses where a domain is small, and a core-guided search for the rest.
/// </summary>
/// <param name="conflicts">
/// How long the ordered search may try before Z3 takes a question over. Scoring hands over sooner, as it gains nothing
/// from the order.
/// </param>
internal sealed class TunedBackend(int conflicts = 4096) : SatBackend
{
    private const int MostScorers = 48;

    // Kept for other domains than the one in hand: about 10 MB.
    private const int MostPatterns = 80_000;
    private readonly OrderedDictionary<(Domain Domain, ChoiceModel Model), HittingSetScorer> scorers = [];

    private readonly PrimitiveTables tables = new();

    public override string Name => "z3";

    public override int Cost => 1;

    public override void Dispose()
    {
        foreach (var scorer in scorers.Values)
            scorer.Dispose();
        scorers.Clear();
        base.Dispose();
    }

    protected override void Close(ScoreSearch search)
    {
        if (tables.For(search.Problem, search.Deadline) is { } table)
            table.Close(search);
        else if (HittingSetScorer.Suits(search.Problem))
            ScorerFor(search.Problem).Tighten(search);
        if (search.IsClosed)
            return;

        var encoding = search.Problem.Encode(search.Deadline.Check);
        using var solver = new TieredSolver(
            encoding.Formula,
            encoding.Held.Concat(encoding.Grown),
            () => new Z3Solver(encoding.Formula, Context),
            conflicts / 8
        );
        new CoreGuidedSearch(encoding, solver, search).Close();
    }

    // Z3 gets a context of its own, so that the order of primitives does not depend on what this thread solved before.
    protected override ISatSolver CreateSolver(Formula formula, Literal[] priorities) =>
        new TieredSolver(formula, priorities, () => new Z3Solver(formula), conflicts);

    private HittingSetScorer ScorerFor(Problem problem)
    {
        var key = (problem.Domain, problem.Model);
        if (scorers.TryGetValue(key, out var scorer, out var place) && !scorer.IsFull)
            return scorer;
        if (place >= 0)
            Drop(place);
        while (scorers.Count >= MostScorers || PatternsBeside(problem.Domain) > MostPatterns)
            Drop(0);
        return scorers[key] = new HittingSetScorer(problem.Domain, problem.Model, formula => new Z3Solver(
            formula,
            Context
        ));
    }

    private int PatternsBeside(Domain domain) =>
        scorers.Sum(each => each.Key.Domain.Equals(domain) ? 0 : each.Value.Patterns);

    private void Drop(int place)
    {
        scorers.GetAt(place).Value.Dispose();
        scorers.RemoveAt(place);
    }
}
