using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>A model of one preference with a random consideration set.</summary>
/// <param name="Name">What the command calls it.</param>
/// <param name="Title">Its name in words.</param>
/// <param name="Requires">
/// Given an inequality of regularity, its two menus and the items that are better than its own: what the model puts in its place.
/// </param>
internal sealed record AttentionModel(
    string Name,
    string Title,
    Func<Inequality, ItemSet, ItemSet, ItemSet, Inequality?> Requires
)
{
    /// <summary>Cattaneo, Ma, Masatlioglu and Suleymanov (2020), and Cattaneo, Cheung, Ma and Masatlioglu.</summary>
    public static AttentionModel[] All { get; } =
    [
        new("ram", "random attention", (own, large, small, better) => (large - small).IsSubsetOf(better) ? own : null),
        new("aom", "attention overload", (own, _, small, better) =>
            small.Without(own.Item).IsSubsetOf(better) ? null : own with { Bounding = own.Bounding | (small & better) }
        ),
    ];
}

/// <summary>The test of one preference, which lists the items best first.</summary>
internal sealed record TestedOrder(int[] Items, int Inequalities, double Statistic, double P);

/// <summary>
/// Tests preferences under a model of random attention. An item's inequalities depend only on the set of the items
/// above it, so an order is a path through the subsets, and the orders need not be listed.
/// </summary>
internal sealed class RandomAttention
{
    public const int MostItems = 12;
    public const int MostItemsListed = 7;
    public const int Draws = 2000;
    public const double Level = 0.05;

    /// <summary>The search for the greatest p-value ignores gains of less than the error of the draws.</summary>
    private const double Margin = 0.002;

    private readonly Frequencies data;
    private readonly AttentionModel model;
    private readonly Action<long> spend;
    private readonly ILookup<int, Inequality> regularity;
    private readonly float[][] errors;
    private readonly Dictionary<(int Item, ItemSet Above), Evidence> steps = [];

    // By the set of the items that are placed: the least statistic of the rest, and the greatest of their draws.
    private readonly Dictionary<ItemSet, Evidence> rests = [];
    private readonly ItemSet all;

    public RandomAttention(Frequencies data, AttentionModel model, SplitMix random, Action<long> spend)
    {
        (this.data, this.model, this.spend, all) = (data, model, spend, ItemSet.All(data.Domain.Items));
        if (all.Count > MostItems)
            throw new SearchStoppedException(StopReason.TooLarge);
        regularity = Inequality.OfRegularity(data.Domain).ToLookup(each => each.Item);
        errors = Array.ConvertAll(data.Shares, _ => new float[Draws]);
        for (var draw = 0; draw < Draws; draw++)
            DrawErrors(draw, random);
    }

    public double Statistic => Rest(default).Statistic;

    /// <summary>The order with the greatest p-value that has been found.</summary>
    public TestedOrder? Best { get; private set; }

    public IEnumerable<TestedOrder> Orders() => Search([], Evidence.None, (_, _) => true);

    public void FindBest()
    {
        foreach (var order in Search([], Evidence.None, (_, most) => most > (Best?.P + Margin ?? -1)))
            Best = order;
    }

    /// <summary>
    /// For each x and y, an order with x above y that is not rejected, if there is one. If not, y is revealed better.
    /// </summary>
    public List<TestedOrder> Witnesses()
    {
        var found = new List<TestedOrder>();
        foreach (var (x, y) in all.ToArray().SelectMany(x => all.Without(x).Select(y => (x, y))))
        {
            if (!found.Exists(order => order.Items.IndexOf(x) < order.Items.IndexOf(y)))
            {
                found.AddRange(
                    Search([], Evidence.None, (top, most) => most >= Level && (top.Contains(x) || !top.Contains(y)))
                        .Take(1)
                );
            }
        }
        return found;
    }

    /// <summary>The share of random frequencies under which some preference meets all its inequalities.</summary>
    public double Area(SplitMix random)
    {
        const int Tried = 400;
        return Enumerable.Range(0, Tried).Count(_ => CanComplete(default, data.AtRandom(random), [])) / (double)Tried;

        bool CanComplete(ItemSet above, double[] shares, HashSet<ItemSet> seen) =>
            above == all
            || (
                seen.Add(above)
                && (all - above)
                    .ToArray()
                    .Any(item =>
                        Required(item, above)
                            .All(each => each.Sides(data.Domain, shares) is var (large, small) && large <= small)
                        && CanComplete(above | ItemSet.Of(item), shares, seen)
                    )
            );
    }

    private void DrawErrors(int draw, SplitMix random)
    {
        for (var menu = 0; menu < data.Showings.Length; menu++)
        {
            var (first, end, total) = (data.Domain.FirstCell(menu), data.Domain.FirstCell(menu + 1), 0.0);
            for (var cell = first; cell < end; cell++)
            {
                total += errors[cell][draw] = (float)(
                    Math.Sqrt(data.Shares[cell] / data.EffectiveShowings[menu]) * random.Normal()
                );
            }
            for (var cell = first; cell < end; cell++)
                errors[cell][draw] -= (float)(data.Shares[cell] * total);
        }
    }

    /// <summary>The orders that begin so, the likeliest first.</summary>
    /// <param name="top">The best items.</param>
    /// <param name="soFar">What their inequalities say.</param>
    /// <param name="isWanted">Whether to go on from some best items, given a bound on the p-value of any order that begins with them.</param>
    private IEnumerable<TestedOrder> Search(int[] top, Evidence soFar, Func<int[], double, bool> isWanted)
    {
        var above = ItemSet.Of(top);
        if (above == all)
            return [new TestedOrder(top, soFar.Inequalities, soFar.Statistic, soFar.P)];
        spend(all.Count * Draws / 2);
        return (all - above)
            .Select(item => (Item: item, Evidence: soFar.With(Step(item, above))))
            .Select(next =>
                (
                    Top: (int[])[.. top, next.Item],
                    next.Evidence,
                    Most: next.Evidence.With(Rest(above | ItemSet.Of(next.Item))).P
                )
            )
            .OrderByDescending(next => next.Most)
            .Where(next => isWanted(next.Top, next.Most))
            .SelectMany(next => Search(next.Top, next.Evidence, isWanted));
    }

    private IEnumerable<Inequality> Required(int item, ItemSet above)
    {
        spend(4L * regularity[item].Count());
        var menus = data.Domain.Menus;
        return regularity[item]
            .Select(each => model.Requires(each, menus[each.Large], menus[each.Small], above))
            .OfType<Inequality>();
    }

    private Evidence Step(int item, ItemSet above)
    {
        if (steps.TryGetValue((item, above), out var known))
            return known;
        var (count, statistic, draws) = (0, 0.0, new float[Draws]);
        foreach (var inequality in Required(item, above))
        {
            var (t, error) = inequality.Test(data);
            (count, statistic) = (count + 1, Math.Max(statistic, t));
            if (error > 0)
            {
                Raise(
                    draws,
                    inequality,
                    (float)(1 / error),
                    (float)(Math.Min(t, 0) / Math.Sqrt(Math.Log(data.Choices)))
                );
            }
        }
        return steps[(item, above)] = new Evidence(count, statistic, draws);
    }

    /// <summary>
    /// An inequality with room to spare is shifted down, so that it hardly counts (Andrews and Soares 2010).
    /// </summary>
    private void Raise(float[] draws, Inequality inequality, float scale, float shift)
    {
        spend(Draws / 8);
        var large = errors[data.Domain.Cell(inequality.Large, inequality.Item)];
        var bounding = inequality.Bounding.Select(item => errors[data.Domain.Cell(inequality.Small, item)]);
        for (var draw = 0; draw < Draws; draw += Vector<float>.Count)
        {
            var excess = new Vector<float>(large, draw);
            foreach (var small in bounding)
                excess -= new Vector<float>(small, draw);
            Vector
                .MaxNative(new Vector<float>(draws, draw), excess * scale + new Vector<float>(shift))
                .CopyTo(draws, draw);
        }
    }

    private Evidence Rest(ItemSet above)
    {
        if (above == all)
            return Evidence.None;
        if (rests.TryGetValue(above, out var known))
            return known;
        var ways = (all - above).Select(item => Step(item, above).With(Rest(above | ItemSet.Of(item))));
        return rests[above] = ways.Aggregate((some, next) => some.With(next)) with
        {
            Inequalities = 0,
            Statistic = ways.Min(way => way.Statistic),
        };
    }

    /// <summary>Of some inequalities: their number, their greatest t or 0, and the same for each draw.</summary>
    private sealed record Evidence(int Inequalities, double Statistic, float[] Greatest)
    {
        public static Evidence None { get; } = new(0, 0, new float[Draws]);

        public double P => Greatest.Count(draw => draw >= Statistic) / (double)Draws;

        public Evidence With(Evidence other)
        {
            var greatest = new float[Draws];
            for (var draw = 0; draw < Draws; draw += Vector<float>.Count)
            {
                Vector
                    .MaxNative(new Vector<float>(Greatest, draw), new Vector<float>(other.Greatest, draw))
                    .CopyTo(greatest, draw);
            }
            return new(Inequalities + other.Inequalities, Math.Max(Statistic, other.Statistic), greatest);
        }
    }
}
