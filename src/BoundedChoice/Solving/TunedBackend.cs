using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>
/// The default: remembered cores and witnesses where a domain is small, and a core-guided search for the rest.
/// </summary>
/// <param name="conflictLimit">How long the search inside the process may try before Z3 takes a question over.</param>
internal sealed class TunedBackend(int conflictLimit = TieredSolver.UsualConflicts) : SatBackend
{
    private const int MostItemsSummedAtOnce = 15;
    private const long FirstTurn = 200_000;
    private const long LongestTurn = 10_000_000;

    /// <summary>A visit to a clause, with its share of conflict analysis and annealing.</summary>
    private const int StepsForVisit = 2;

    /// <summary>Writing a literal of a formula, and reading it into a solver.</summary>
    private const int StepsForLiteral = 8;

    /// <summary>On so few cells no search is long, whatever the model.</summary>
    private const int MostCellsAlwaysQuick = 30;

    /// <summary>On more items, a written model can take any time to ground.</summary>
    private const int MostItemsWrittenQuick = 6;

    /// <summary>On more cells of many items, the work varies too much between people to have a price.</summary>
    private const int MostCellsPriced = 64;

    private const int MostScorers = 48;

    /// <summary>On so few cells, remembered cores settle a subject sooner than a scan of a table does.</summary>
    private const int MostCellsBeforeTable = 45;

    // Kept for other domains than the one in hand: about 10 MB.
    private const int MostPatterns = 80_000;
    private readonly OrderedDictionary<(Domain Domain, ChoiceModel Model), HittingSetScorer> scorers = [];

    private readonly RationalSubsets?[] sums = new RationalSubsets?[MostItemsSummedAtOnce + 1];

    public override string Name => "z3";

    public override int Cost => 1;

    /// <summary>
    /// Tables and remembered cores make the work depend on earlier subjects, so there it is estimated from the size.
    /// </summary>
    public override long? Price(Problem problem)
    {
        var (items, cells, model) = (problem.Domain.Items, problem.Domain.Cells, problem.Model);
        if (model.IsBestOfOrder && items <= MostItemsSummedAtOnce)
            return 20L * cells + RationalSubsets.Work(items);
        if (model.HasTable && items <= TableSource.MostItems)
            return 50L * cells;
        var fresh = 300L * cells;
        if (!HittingSetScorer.Suits(problem) || (model.Description.Text is not null && items > MostItemsWrittenQuick))
            return cells <= MostCellsAlwaysQuick && items <= MostItemsWrittenQuick ? fresh : null;
        var remembered = (long)(2500 * Math.Pow(Math.Max(cells, 20) / 45.0, 3));
        if (items <= TableSource.MostItems)
            return remembered;
        if (items == TableSource.MostItems + 1 && cells > MostCellsPriced && model.Description.Text is null)
            return 3 * remembered / 2;
        return cells <= MostCellsPriced ? Math.Max(fresh, 4 * remembered) : null;
    }

    public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline)
    {
        return new PrimitiveSearch(problem, score, ProofOf(problem, score, proof, deadline), deadline, CreateSolver)
        {
            HasShortcuts = true,
        };
    }

    public override IReadOnlyList<Fact> Reveal(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline)
    {
        if (problem.Model.EncodeForFacts(new Formula(deadline.Check), problem.Domain) is not { } sparse)
            return base.Reveal(problem, score, proof, deadline);
        proof = ProofOf(problem, score, proof, deadline);
        using var search = new PrimitiveSearch(problem, score, proof, deadline, CreateSolver, sparse);
        return search.RevealAll() ?? base.Reveal(problem, score, proof, deadline);
    }

    public override BigInteger? CountDirectly(Problem problem, Deadline deadline) =>
        OrderCounter.Count(problem, deadline);

    public override void Dispose()
    {
        foreach (var scorer in scorers.Values)
            scorer.Dispose();
        scorers.Clear();
        base.Dispose();
    }

    protected override void Close(ScoreSearch search)
    {
        var problem = search.Problem;
        if (problem is { Model.IsBestOfOrder: true, Domain.Items: <= MostItemsSummedAtOnce })
        {
            SumOverSubsets(search);
            return;
        }
        var isSmall = HittingSetScorer.Suits(problem) && problem.Domain.Cells <= MostCellsBeforeTable;
        var source = isSmall || !MayRemember(search) ? null : TableSource.For(problem, Cache);
        if (source is null)
        {
            Search(search);
        }
        else if (source.Table is { } table)
        {
            table.Close(search);
        }
        else
        {
            var start = Stopwatch.GetTimestamp();
            Search(search);
            var end = Stopwatch.GetTimestamp();
            source.Charge(Stopwatch.GetElapsedTime(start, end));
            search.Deadline.Refund(end);
        }
    }

    protected override ModelEncoding EncodeForFit(Problem problem, Deadline deadline) =>
        problem.EncodeForScore(deadline.Check);

    // Z3 gets a context of its own, so that the order of primitives does not depend on what this thread solved before.
    protected override ISatSolver CreateSolver(Formula formula, Literal[] priorities) =>
        new TieredSolver(formula, priorities, conflictLimit);

    /// <summary>Whether a search ends within its work must not depend on earlier subjects.</summary>
    private static bool MayRemember(ScoreSearch search) => search.Effort.Work == long.MaxValue;

    private void Search(ScoreSearch search)
    {
        var problem = search.Problem;

        if (MayRemember(search) && HittingSetScorer.Suits(problem))
            ScorerFor(problem, search.Deadline).Tighten(search);
        if (search.IsSettled)
            return;

        // A search that has cost as much as the sum would is given up for it.
        var isOrder = problem is { Model.IsBestOfOrder: true, Domain.Items: <= RationalSubsets.MostItems };
        var sumWork = isOrder ? RationalSubsets.Work(problem.Domain.Items) : long.MaxValue;
        SearchFromBothSides(search, Math.Min(sumWork, search.Effort.Work));
        if (!search.IsSettled && sumWork < search.Effort.Work)
            SumOverSubsets(search);
    }

    private void SumOverSubsets(ScoreSearch search)
    {
        var rows = Wins.Of(search.Problem.Demands);
        var items = search.Problem.Domain.Items;
        var subsets =
            items <= MostItemsSummedAtOnce ? sums[items] ??= new RationalSubsets(items) : new RationalSubsets(items);
        var score = search.Problem.Lost + subsets.Score(rows, search.Deadline);
        search.Steps += RationalSubsets.Work(items);
        search.Offer(new RationalPrimitive(subsets.Order(rows)));
        search.ProveAtLeast(score);
    }

    /// <summary>Cores raise the lower bound and annealing lowers the upper one, in turns that grow.</summary>
    private void SearchFromBothSides(ScoreSearch search, long work)
    {
        var encoding = search.Problem.EncodeForScore(search.Deadline.Check);
        using var solver = CreateSolver(encoding.Formula, []);
        var cores = new CoreGuidedSearch(encoding, solver, search);
        Annealing? annealing = null;
        for (var turn = FirstTurn; !search.IsSettled && work > 0; turn = Math.Min(2 * turn, LongestTurn))
        {
            var before = solver.Work;
            cores.Advance(Math.Min(turn, work));
            work -= solver.Work - before;
            if (search.IsSettled)
                break;
            if (cores.IsFinished)
                throw search.Problem.Inconsistent("the best witness does not attain the lower bound");
            annealing ??= Annealing.For(search.Problem);
            annealing?.Advance((solver.Work - before) / 3, search);
        }
        search.Steps += StepsForVisit * solver.Work + StepsForLiteral * (long)encoding.Formula.Literals;
        if (cores.Lower == search.Upper)
            search.Proof = cores;
    }

    /// <summary>
    /// Finds cores for a score that came from a table, a sum or a memory. A score at the floor needs none.
    /// </summary>
    private CoreGuidedSearch? ProofOf(Problem problem, int score, CoreGuidedSearch? known, Deadline deadline)
    {
        if (score == problem.Floor)
            return null;
        if (known is not null)
            return known;
        var encoding = problem.EncodeForScore(deadline.Check);
        using var solver = CreateSolver(encoding.Formula, []);
        return CoreGuidedSearch.Prove(encoding, solver, problem, score, deadline);
    }

    private Z3Solver? SharedZ3(Formula formula) => Z3Library.IsAvailable ? new Z3Solver(formula, Context) : null;

    private HittingSetScorer ScorerFor(Problem problem, Deadline deadline)
    {
        var key = (problem.Domain, problem.Model);
        if (scorers.TryGetValue(key, out var scorer, out var place) && !scorer.IsFull)
            return scorer;
        if (place >= 0)
            Drop(place);
        while (scorers.Count >= MostScorers || PatternsBeside(problem.Domain) > MostPatterns)
            Drop(0);
        return scorers[key] = new HittingSetScorer(problem.Domain, problem.Model, deadline, SharedZ3);
    }

    private int PatternsBeside(Domain domain) =>
        scorers.Sum(each => each.Key.Domain.Equals(domain) ? 0 : each.Value.Patterns);

    private void Drop(int place)
    {
        scorers.GetAt(place).Value.Dispose();
        scorers.RemoveAt(place);
    }
}
