using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Makes the table of one model on some number of alternatives, once searches have taken about as long as that will.
/// Scores are the same either way, so the clock may decide. All threads share it.
/// </summary>
internal sealed class TableSource(int items, ChoiceModel model)
{
    public const int MostItems = 5;

    private const long BytesOfTable = 4 << 20;
    private static readonly Deadline Never = new(null, default);

    private readonly TimeSpan worth = TimeSpan.FromSeconds(model.ChoosesSets ? 0.01 : 0.1);
    private long searchedTicks;
    private int makers;

    /// <summary>Null until it is made.</summary>
    public PrimitiveTable? Table { get; private set; }

    /// <summary>Null where no table can serve.</summary>
    public static TableSource? For(Problem problem, ResultCache cache)
    {
        if (problem.Domain.Items > MostItems || !problem.Model.HasTable)
            return null;
        var profile = problem.Profile;
        var rows = profile.HasOnlySingleChoices ? profile.Total : profile.Tallies.Sum(tally => tally.Count);
        return rows > PrimitiveTable.MostRows
            ? null
            : cache.GetOrAdd(new Key(problem.Domain.Items, problem.Model), BytesOfTable, () =>
                new TableSource(problem.Domain.Items, problem.Model)
            );
    }

    /// <summary>Notes a search that a table would have spared. One thread makes it, and the others search on.</summary>
    public void Charge(TimeSpan searched)
    {
        if (Interlocked.Add(ref searchedTicks, searched.Ticks) > worth.Ticks && Interlocked.Increment(ref makers) == 1)
            Table = Make();
    }

    public PrimitiveTable Make() => new(model, model.ChoosesSets ? Every() : MostDecisive());

    private List<Primitive> Every()
    {
        var encoding = model.Encode(new Formula(), new Domain(items, []));
        Literal[] variables = [.. encoding.Held, .. encoding.Grown];
        using var solver = new TieredSolver(encoding.Formula, variables);
        return [.. SolutionTree.Walk(solver, [], variables, Never).Select(encoding.Decode)];
    }

    /// <summary>One primitive for each greatest set of choices that can be made together, from all menus.</summary>
    private List<Primitive> MostDecisive()
    {
        var domain = Design.Parse($"{items}").Domain;
        var candidates = new Dictionary<UInt128, Primitive>();
        foreach (var primitive in model.Representatives(items))
            candidates.TryAdd(ChoicesOf(primitive, domain), primitive);

        var found = new List<Primitive>();
        var patterns = new PatternTable();
        var kept = new HashSet<UInt128>();
        foreach (var (choices, primitive) in candidates.OrderByDescending(each => UInt128.PopCount(each.Key)))
        {
            var count = (int)UInt128.PopCount(choices);
            var mayBeInside = count < domain.Menus.Length;
            if (kept.Contains(choices) || (mayBeInside && patterns.GreatestOverlap(choices, count) == count))
                continue;
            foreach (var map in Symmetry.Of(domain).Automorphisms)
            {
                var image = map.MapCells(choices);
                if (!kept.Add(image))
                    continue;
                patterns.Add(image, 0);
                found.Add(primitive.Relabel(map));
            }
            patterns.EndFamily();
        }
        return found;
    }

    private static UInt128 ChoicesOf(Primitive primitive, Domain domain)
    {
        var cells = UInt128.Zero;
        for (var menu = 0; menu < domain.Menus.Length; menu++)
        {
            if (primitive.Choose(domain.Menus[menu]) is { Count: 1 } chosen)
                cells |= UInt128.One << domain.Cell(menu, chosen.First);
        }
        return cells;
    }

    private sealed record Key(int Items, ChoiceModel Model);
}
