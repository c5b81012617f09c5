using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using MathNet.Numerics;

namespace BoundedChoice.Analysis.Planning;

/// <summary>What an experiment may show.</summary>
/// <param name="Allowed">Every menu that it may add.</param>
/// <param name="Included">Those that it must have.</param>
/// <param name="Menus">How many it has in all.</param>
internal sealed record MenuBudget(Design Allowed, ItemSet[] Included, int Menus)
{
    public int Items => Allowed.Domain.Items;
    public ItemSet[] Free => field ??= [.. Allowed.Domain.Menus.Except(Included)];

    public Design With(IEnumerable<ItemSet> added) => Allowed.WithMenus([.. Included, .. added]);
}

/// <summary>
/// Seeks the menus on which the greatest area among some models is least, and breaks ties by the next. Few designs are
/// all tried. Otherwise one menu is swapped at a time, for a fixed number of proposals, and a proposal gets more paths
/// only while it might be better. Nothing depends on the clock or the threads.
/// </summary>
internal sealed class MenuSearch(WorkerPool pool, IReadOnlyList<ChoiceModel> models, MenuBudget budget, long seed)
{
    private const int MostDesignsTried = 500;
    private const int ProposalsAtOnce = 4;
    private const int Finalists = 4;
    private const int LeastProposals = 24;
    private const int MostProposals = 1200;

    /// <summary>The steps of a proposal's paths, for each of cells × items².</summary>
    private const double StepsOfProposal = 500;

    /// <summary>The paths at each stage, and by what factor a proposal may then seem worse and still go on.</summary>
    private static readonly (int Paths, double Slack)[] Stages = [(12, 1.3), (48, 1.1), (240, 1)];

    private static readonly Comparer<double[]> ByGreatestArea = Comparer<double[]>.Create(
        (left, right) => left.OrderDescending().ToArray().SequenceCompareTo([.. right.OrderDescending()])
    );

    private readonly SplitMix random = SplitMix.Named(seed, "plan");

    /// <summary>Whether every design is tried, with exact areas.</summary>
    public bool IsExhaustive { get; private set; }

    /// <param name="cover">Menus that, with those included, bring each pair together.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public Design Run(List<ItemSet> cover, Action<double> progress)
    {
        var added = budget.Menus - budget.Included.Length;
        if (SpecialFunctions.Binomial(budget.Free.Length, added) > MostDesignsTried)
            return Climb(cover, added, progress);
        var designs = Choose(budget.Free, added)
            .Where(Covers)
            .Select(budget.With)
            .DistinctBy(design => design.Representative().Key)
            .ToList();
        IsExhaustive = designs.TrueForAll(AreaEstimator.IsExactOn);
        var rated = pool.Map(designs.Count, (worker, job) => Rate(worker, designs[job], null)!, progress);

        return rated.Aggregate((best, next) => next.Beats(best) ? next : best).Design;
    }

    private static IEnumerable<ItemSet[]> Choose(ItemSet[] menus, int count) =>
        count == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(0, menus.Length - count + 1)
                .SelectMany(
                    first => Choose(menus[(first + 1)..], count - 1),
                    (first, rest) => (ItemSet[])[menus[first], .. rest]
                );

    private bool Covers(ItemSet[] added) => PairCover.Covers(budget.Items, [.. budget.Included, .. added]);

    private Design Climb(List<ItemSet> cover, int added, Action<double> progress)
    {
        var current = Start();
        List<Rating> visited = [current];
        var proposals = (int)
            Math.Clamp(
                Budget.MenuSearch / StepsOfProposal / (current.Design.Domain.Cells * Math.Pow(budget.Items, 2)),
                LeastProposals,
                MostProposals
            );
        var swaps = Swaps(current.Design);
        for (var tried = 0; tried < proposals; tried += ProposalsAtOnce)
        {
            var batch = Enumerable
                .Range(0, ProposalsAtOnce)
                .TakeWhile(_ => swaps.MoveNext())
                .Select(_ => budget.With(swaps.Current))
                .ToList();
            var rated = pool.Map(batch.Count, (worker, job) => Rate(worker, batch[job], current));

            progress((double)tried / proposals);

            // Where no swap is left to try, the search begins again elsewhere.
            var next = batch is []
                ? Start()
                : rated.OfType<Rating>().Aggregate(current, (leader, other) => other.Beats(leader) ? other : leader);
            if (ReferenceEquals(next, current))
                continue;

            (current, swaps) = (next, Swaps(next.Design));
            visited.Add(current);
        }

        // The search favours designs that its own paths flatter, so the best few are measured afresh.
        var finalists = visited
            .DistinctBy(rating => rating.Design.Representative().Key)
            .OrderBy(rating => rating.Areas[^1], ByGreatestArea)
            .Take(Finalists);
        return finalists
            .MinBy(rating => AreaEstimator.Measure(pool, models, rating.Design, ~seed), ByGreatestArea)!
            .Design;

        Rating Start()
        {
            var drawn = random.Shuffled(budget.Free);
            return Rate(
                pool.First,
                budget.With(Covers(drawn[..added]) ? drawn[..added] : cover.Union(drawn).Take(added)),
                null
            )!;
        }
    }

    /// <summary>
    /// In random order, but first with the menus that are one item from many in the design, since those test a model
    /// most.
    /// </summary>
    private IEnumerator<ItemSet[]> Swaps(Design design)
    {
        var neighbours = new Dictionary<ItemSet, int>();
        ItemSet[] own = [.. design.Domain.Menus.Except(budget.Included)];
        var others = budget
            .Free.Except(own)
            .OrderBy(menu => random.Fraction() / (0.2 + Neighbours(menu)))
            .Take(MostProposals)
            .ToList();
        var pairs = own.SelectMany(_ => others, (leaving, entering) => (Leaving: leaving, Entering: entering));
        return pairs
            .OrderBy(swap => random.Fraction() * (1 + Neighbours(swap.Leaving)) / (0.2 + Neighbours(swap.Entering)))
            .Select(swap => Array.ConvertAll(own, menu => menu == swap.Leaving ? swap.Entering : menu))
            .Where(Covers)
            .GetEnumerator();

        int Neighbours(ItemSet menu)
        {
            pool.Stopping.ThrowIfCancellationRequested();
            if (!neighbours.TryGetValue(menu, out var count))
            {
                neighbours[menu] = count = design.Domain.Menus.Count(other =>
                    ((menu - other) | (other - menu)).Count == 1
                );
            }
            return count;
        }
    }

    /// <summary>Null once the design is clearly worse than its rival.</summary>
    private Rating? Rate(Worker worker, Design design, Rating? rival)
    {
        var samplers = new AreaEstimator?[models.Count];
        var areas = Array.ConvertAll(Stages, _ => new double[models.Count]);
        var order = Enumerable.Range(0, models.Count).OrderByDescending(model => rival?.Areas[^1][model]).ToList();
        try
        {
            return Enumerable.Range(0, Stages.Length).All(Survives) ? new Rating(design, areas) : null;
        }
        finally
        {
            Array.ForEach(samplers, sampler => sampler?.Dispose());
        }

        bool Survives(int stage)
        {
            // A model that fits everyone on both designs is a tie, which the others break.
            var bar = rival?.Areas[stage].Where(area => area < 1).DefaultIfEmpty(1).Max() ?? 1;
            foreach (var model in order)
            {
                var isMinor =
                    stage > 0
                    && 8 * areas[stage - 1][model] < areas[stage - 1].Where(area => area < 1).DefaultIfEmpty().Max();
                var area = areas[stage][model] = isMinor
                    ? areas[stage - 1][model]
                    : (samplers[model] ??= new AreaEstimator(models[model], design, seed, worker.NewDeadline())).Area(
                        Stages[stage].Paths
                    );
                if (rival?.Areas[stage][model] == 1)
                    bar = area < 1 ? 1 : bar;
                else if (area > bar * Stages[stage].Slack)
                    return false;
            }

            return true;
        }
    }

    /// <param name="Areas">By stage and model.</param>
    private sealed record Rating(Design Design, double[][] Areas)
    {
        public bool Beats(Rating other) => ByGreatestArea.Compare(Areas[^1], other.Areas[^1]) < 0;
    }
}
