using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>
/// The choice functions that a model fits on some menus, as columns: the cell chosen from each menu, and then a last
/// row that all share. Where they are too many to list, each is found when it is the best under some weights, and then
/// kept.
/// </summary>
/// <param name="model">A model of single choices.</param>
/// <param name="domain">The menus.</param>
/// <param name="listed">All of them, or null.</param>
internal sealed class ChoiceFunctions(ChoiceModel model, Domain domain, List<int[]>? listed, Deadline deadline)
{
    private const int MostListed = 30_000;
    private const int MostItemsOfListedOrders = 6;
    private const int MostItemsInSubsets = 16;
    private const int MostAtOnce = 40;
    private const int MostKept = 1500;
    private const long WorkInTurn = 20_000;

    private readonly List<int[]> known = [];
    private RationalSubsets? subsets;

    /// <summary>What the work in hand may spend.</summary>
    public Allowance Allowance { get; set; } = new(long.MaxValue);

    /// <summary>Null unless they are few.</summary>
    public static List<int[]>? List(Worker worker, ChoiceModel model, Design design)
    {
        if (model.IsRationalChoice && design.Domain.Items > MostItemsOfListedOrders)
            return null;
        var (fits, stop) = FitCounter.Count(worker, model, design, Budget.ListingFits);
        if (stop is not (StopReason.None or StopReason.Limit))
            throw new SearchStoppedException(stop);
        if (stop == StopReason.Limit || fits > MostListed)
            return null;
        var formula = new Formula();
        var (subject, encoding) = UnknownSubject.Following(design, formula, model, mostShowings: 1);
        using var solver = new TieredSolver(formula, subject.Variables);
        return
        [
            .. SolutionTree
                .Walk(solver, [], subject.Variables, worker.NewDeadline())
                .Select(solution => ColumnOf(encoding.Decode(solution), model, design.Domain)),
        ];
    }

    /// <summary>
    /// Some of the best columns whose sum of gains is above a least value. None if there is no such column.
    /// </summary>
    public List<int[]> Above(double[] gains, double least)
    {
        var found = Among(known, gains, least);
        if (found is not [])
            return found;
        found = listed is null ? Search(gains, least) : Among(listed, gains, least);
        known.RemoveRange(0, Math.Max(0, known.Count - MostKept));
        known.AddRange(found);
        return found;
    }

    /// <summary>By cell, a mixture that lies well inside all of them.</summary>
    public double[] Centre(SplitMix random)
    {
        if (model.IsRationalChoice || model.Extends(ModelCatalog.Parse("rc", model.Semantics)))
            return [.. domain.AllCells().Select(cell => 1.0 / domain.Menus[cell.Menu].Count)];
        var spanning = listed
            ??
            [
                .. Enumerable
                    .Range(0, domain.Cells)
                    .SelectMany(_ =>
                        Search(
                            [.. Enumerable.Range(0, domain.Cells + 1).Select(_ => random.Normal())],
                            double.NegativeInfinity
                        )
                    ),
            ];
        var centre = new double[domain.Cells + 1];
        foreach (var cell in spanning.SelectMany(column => column))
            centre[cell] += 1.0 / spanning.Count;
        return centre[..^1];
    }

    public void Spend(long steps) => Allowance.Charge(steps, deadline);

    /// <summary>By the direct evaluator.</summary>
    private static int[] ColumnOf(Primitive primitive, ChoiceModel model, Domain domain)
    {
        ItemSet[] chosen = [.. domain.Menus.Select(menu => primitive.Choose(menu))];
        if (!model.Admits(primitive, domain) || Array.Exists(chosen, items => items.Count != 1))
            throw new InvalidOperationException($"A solver's choice function is not one of {model.Name}.");
        return [.. chosen.Select((items, menu) => domain.Cell(menu, items.First)), domain.Cells];
    }

    private List<int[]> Among(List<int[]> columns, double[] gains, double least)
    {
        Spend(columns.Count * (long)domain.Menus.Length / 6);
        var best = new PriorityQueue<int[], double>();
        foreach (var column in columns)
        {
            var gain = LeastSquares.Sum(column, gains);
            if (gain <= least)
                continue;
            if (best.Count < MostAtOnce)
                best.Enqueue(column, gain);
            else
                best.EnqueueDequeue(column, gain);
        }
        return [.. best.UnorderedItems.Select(each => each.Element)];
    }

    /// <summary>
    /// The best column is the best primitive for a subject who made each choice as often as its gain says.
    /// </summary>
    private List<int[]> Search(double[] gains, double least)
    {
        var floors = domain
            .Menus.Select((menu, index) => gains.Skip(domain.FirstCell(index)).Take(menu.Count).Min())
            .ToList();
        double[] excess = [.. domain.AllCells().Select((cell, number) => gains[number] - floors[cell.Menu])];
        var scale = (1 << 30) / Math.Max(1e-300, excess.Sum());
        var problem = new Problem(
            new Profile(domain, Array.ConvertAll(excess, gain => (int)Math.Round(gain * scale))),
            model
        );

        // Rounding moves a column's sum by at most half a unit for each menu.
        var needed = (least - gains[^1] - floors.Sum()) * scale + floors.Count;
        var enough = (int)Math.Clamp(problem.Profile.Total - needed, 0, problem.Profile.Total + 1.0);
        var found =
            model.IsRationalChoice && domain.Items <= MostItemsInSubsets
                ? [BestOrder(problem)]
                : MaxSat(problem, enough);
        return found.FindAll(column => Mistakes(problem, column) < enough);
    }

    private static int Mistakes(Problem problem, int[] column) =>
        problem.Profile.Total - column.SkipLast(1).Sum(cell => problem.Profile.Counts[cell]);

    private int[] BestOrder(Problem problem)
    {
        Spend(RationalSubsets.Work(domain.Items) + 20L * domain.Cells);
        var wins = Wins.Of(problem.Demands);
        (subsets ??= new RationalSubsets(domain.Items)).Score(wins, deadline);
        return ColumnOf(new RationalPrimitive(subsets.Order(wins)), model, domain);
    }

    /// <summary>It ends at a witness with fewer mistakes than enough, or at the proof that there is none.</summary>
    private List<int[]> MaxSat(Problem problem, int enough)
    {
        var encoding = model.EncodeForScore(new Formula(deadline.Check), domain);
        foreach (var menu in domain.Menus)
            encoding.Formula.Require(encoding.Members(new Question(menu)));
        var found = new List<int[]>();
        var search = new ScoreSearch(problem, deadline) { Effort = new Effort(enough), Judge = Keep };
        using var solver = TieredSolver.WithoutZ3(encoding.Formula);
        var cores = new CoreGuidedSearch(encoding, solver, search);
        Spend(8L * encoding.Formula.Literals);
        while (!search.IsSettled && !cores.IsFinished && search.Upper >= enough)
        {
            var before = solver.Work;
            cores.Advance(WorkInTurn);
            Spend(2 * (solver.Work - before));
        }
        return found;

        int Keep(Primitive witness)
        {
            found.Add(ColumnOf(witness, model, domain));
            return Mistakes(problem, found[^1]);
        }
    }
}
