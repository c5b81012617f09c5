using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// MaxSAT by the OLL method (Morgado, Dodaro and Marques-Silva 2014). The invariant is
/// mistakes = lower bound + the weight of the soft literals that are false. Each core moves weight from its literals
/// into the bound, and brings in a counter that charges for a second, third, ... false literal of that core.
/// </summary>
internal sealed class CoreGuidedSearch
{
    private readonly ModelEncoding encoding;
    private readonly ISatSolver solver;
    private readonly ScoreSearch search;
    private readonly OrderedDictionary<Literal, int> softs = [];

    // For the soft literal "at most k of a core are false": the same with k + 1.
    private readonly Dictionary<Literal, Literal> weaker = [];
    private readonly Literal[] tolerances;
    private int lower;

    public CoreGuidedSearch(ModelEncoding encoding, ISatSolver solver, ScoreSearch search)
    {
        (this.encoding, this.solver, this.search) = (encoding, solver, search);
        var choices = search.Problem.Profile.Choices();
        tolerances =
        [
            .. choices
                .Select(choice => encoding.Tolerates(choice.Menu, choice.Item))
                .Where(literal => literal != Literal.True),
        ];

        lower = search.Problem.Lost;
        foreach (var rivals in search.Problem.Demands.GroupBy(demand => demand.Observation.Question))
            AddRivals([.. rivals.OrderByDescending(demand => demand.Count)]);
        search.ProveAtLeast(lower);
    }

    /// <summary>Runs until the bounds meet.</summary>
    public void Close() => Run(untilSatisfied: false);

    /// <summary>Adds the clauses that leave exactly the primitives with the least number of mistakes.</summary>
    public void RequireOptimum()
    {
        Run(untilSatisfied: true);
        foreach (var literal in tolerances.Concat(softs.Keys))
            encoding.Formula.Require(literal);
    }

    /// <summary>
    /// One question has at most one right answer. With counts w1 ≥ w2 ≥ ..., all but w1 are lost whatever happens, and
    /// w(k) − w(k+1) more are lost unless one of the k most frequent answers is given.
    /// </summary>
    private void AddRivals(Tally[] ranked)
    {
        lower += ranked.Skip(1).Sum(demand => demand.Count);
        for (var k = 1; k <= ranked.Length; k++)
        {
            var weight = ranked[k - 1].Count - (k < ranked.Length ? ranked[k].Count : 0);
            if (weight == 0)
                continue;
            var given = encoding.Formula.Or([
                .. ranked.Take(k).Select(demand => encoding.Explains(demand.Observation)),
            ]);
            if (given == Literal.False)
                lower += weight;
            else if (given != Literal.True)
                AddWeight(given, weight);
        }
    }

    private void Run(bool untilSatisfied)
    {
        // Heavy literals go first, and counters wait until the disjoint cores run out (Berg and Järvisalo 2017).
        var threshold = softs.Values.DefaultIfEmpty().Max();
        var waiting = new List<(Literal[] Core, int Weight)>();
        while (untilSatisfied || !search.IsClosed)
        {
            if (
                !solver.Solve(
                    [.. tolerances, .. softs.Where(soft => soft.Value >= threshold).Select(soft => soft.Key)],
                    search.Deadline
                )
            )
            {
                var core = Shrink(SoftCore());
                if (core.Length == 0)
                {
                    search.ProveInfeasible();
                    return;
                }
                waiting.Add((core, Charge(core)));
                continue;
            }

            search.Offer(encoding.Decode(solver));
            var lighter = softs.Values.Where(weight => weight < threshold).DefaultIfEmpty().Max();
            if (waiting.Count == 0 && lighter == 0)
                return;
            if (waiting.Count == 0)
                threshold = (lighter + 1) / 2 + lighter / 4;
            foreach (var (core, weight) in waiting)
                Relax(core, weight);
            waiting.Clear();
        }
    }

    private Literal[] SoftCore() => [.. solver.Core.Where(softs.ContainsKey).Distinct()];

    /// <summary>
    /// Drops the literals that a core can do without: small cores make small counters and quick proofs.
    /// </summary>
    private Literal[] Shrink(Literal[] core)
    {
        for (var next = core.Length - 1; next >= 0 && core.Length > 1; next = Math.Min(next, core.Length) - 1)
        {
            if (solver.RefutesQuickly([.. tolerances, .. core[..next], .. core[(next + 1)..]], search.Deadline))
            {
                var dropped = core[next];
                core = [.. core.Intersect(SoftCore()).Where(literal => literal != dropped)];
            }
        }
        return core;
    }

    private int Charge(Literal[] core)
    {
        var weight = core.Min(literal => softs[literal]);
        search.ProveAtLeast(lower += weight);
        foreach (var literal in core)
            AddWeight(literal, -weight);
        return weight;
    }

    private void Relax(Literal[] core, int weight)
    {
        foreach (var literal in core)
        {
            if (weaker.TryGetValue(literal, out var next))
                AddWeight(next, weight);
        }

        if (core.Length == 1)
            return;
        var exceeds = encoding.Formula.Totalizer(Array.ConvertAll(core, literal => !literal), core.Length);
        AddWeight(!exceeds[1], weight);
        for (var k = 2; k < exceeds.Length; k++)
            weaker[!exceeds[k - 1]] = !exceeds[k];
    }

    private void AddWeight(Literal literal, int weight)
    {
        var total = softs.GetValueOrDefault(literal) + weight;
        if (total == 0)
            softs.Remove(literal);
        else
            softs[literal] = total;
    }
}
