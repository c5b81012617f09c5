using Google.OrTools.Sat;

namespace BoundedChoice.Cp.CpSat;

/// <summary>
/// Shortlisting: two 0/1 matrices, integer depths for acyclicity, and reified counts of the items that eliminate
/// another.
/// </summary>
internal sealed class ShortlistFormulation : CpFormulation
{
    private readonly Shortlisting model;
    private readonly Domain domain;
    private readonly BoolVar[,] first;
    private readonly BoolVar[,] second;
    private readonly Dictionary<ItemSet, (BoolVar[] Shortlisted, BoolVar[] Survives)> stages = [];

    public ShortlistFormulation(Shortlisting model, Problem problem, Deadline deadline)
        : base(problem, deadline)
    {
        (this.model, domain) = (model, problem.Domain);
        first = NewRationale(
            acyclic: model.Rationales == RationaleClass.Acyclic
                || (model.Rationales == RationaleClass.Asymmetric && model.Semantics == Semantics.Complete)
        );
        second = NewRationale(acyclic: model.Rationales == RationaleClass.Acyclic);
        if (model.Semantics == Semantics.Essence)
        {
            foreach (var rationale in Grown.Chunk(Grown.Count / 2))
                Model.Add(LinearExpr.Sum(rationale) >= 1);
        }

        // With an acyclic first rationale, deciding every pair and triple is deciding every menu.
        var decided = model.Semantics switch
        {
            Semantics.Essence => domain.Menus,
            Semantics.Complete => from pair in Pairs()
            from z in Enumerable.Range(0, domain.Items)
            select ItemSet.Of(pair.X) | ItemSet.Of(pair.Y) | ItemSet.Of(z),
            _ => [],
        };
        foreach (var menu in decided.Distinct())
            Model.Add(LinearExpr.Sum(Stages(menu).Survives) == 1);
    }

    public override Primitive Decode(Func<ILiteral, bool> holds) =>
        new ShortlistPrimitive(
            Relation.From(domain.Items, (x, y) => holds(first[x, y])),
            Relation.From(domain.Items, (x, y) => holds(second[x, y]))
        );

    public override ILiteral LiteralOf(Fact fact) =>
        (fact.Kind == FactKind.Rationale1 ? first : second)[fact.First, fact.Second];

    protected override void Explain(Observation row, BoolVar explained)
    {
        var (menu, item) = (Problem.Domain.IndexOf(row.Menu), row.Choice);
        var (shortlisted, survives) = Stages(domain.Menus[menu]);
        var place = domain.Menus[menu].RankOf(item);
        Model.Add(explained <= survives[place]);
        Model.Add(LinearExpr.Sum(survives) == 1).OnlyEnforceIf(explained);
        if (model.Semantics == Semantics.Essence)
            Model.Add(shortlisted[place] <= explained);
    }

    private IEnumerable<(int X, int Y)> Pairs() =>
        from x in Enumerable.Range(0, domain.Items)
        from y in Enumerable.Range(0, domain.Items)
        where x != y
        select (x, y);

    private BoolVar[,] NewRationale(bool acyclic)
    {
        var beats = new BoolVar[domain.Items, domain.Items];
        foreach (var (x, y) in Pairs())
            Grown.Add(beats[x, y] = Model.NewBoolVar(""));
        foreach (var (x, y) in Pairs())
        {
            Deadline.Check();
            if (x < y)
                Model.Add(beats[x, y] + beats[y, x] <= 1);
            foreach (
                var z in model.Rationales == RationaleClass.Order
                    ? ItemSet.All(domain.Items).Without(x).Without(y)
                    : default
            )
            {
                Model.Add(beats[x, y] + beats[y, z] - beats[x, z] <= 1);
            }
        }
        var depth = acyclic ? NewLevels() : [];
        for (var y = 0; y < depth.Length; y++)
        {
            DefineLevel(
                depth[y],
                ItemSet.All(domain.Items).Without(y).ToArray().Select(x => ((ILiteral)beats[x, y], depth[x]))
            );
        }

        return beats;
    }

    /// <summary>
    /// For each item of a menu, in order: whether it passes the first rationale, and whether it passes both.
    /// </summary>
    private (BoolVar[] Shortlisted, BoolVar[] Survives) Stages(ItemSet menu)
    {
        if (stages.TryGetValue(menu, out var known))
            return known;
        Deadline.Check();
        var items = menu.ToArray();
        var shortlisted = Array.ConvertAll(items, x => NoneOf(menu.Without(x).ToArray().Select(y => first[y, x])));
        var survives = Array.ConvertAll(items, x =>
            NoneOf([
                shortlisted[menu.RankOf(x)].Not(),
                .. menu.Without(x)
                    .ToArray()
                    .Select(y => NoneOf([shortlisted[menu.RankOf(y)].Not(), second[y, x].Not()])),
            ])
        );
        return stages[menu] = (shortlisted, survives);
    }
}
