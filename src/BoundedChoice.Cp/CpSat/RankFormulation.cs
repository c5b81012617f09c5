using Google.OrTools.Sat;

namespace BoundedChoice.Cp.CpSat;

/// <summary>
/// The models with a preference: all-different integer ranks and, unless choice is rational, a consideration set for
/// each menu.
/// </summary>
internal sealed class RankFormulation : CpFormulation
{
    private readonly LimitedConsideration? attention;
    private readonly Domain domain;
    private readonly IntVar[] rank;
    private readonly ILiteral[,] better;
    private readonly BoolVar[] considered = [];

    public RankFormulation(LimitedConsideration? attention, Problem problem, Deadline deadline)
        : base(problem, deadline)
    {
        (this.attention, domain) = (attention, problem.Domain);
        rank = NewLevels();
        Model.AddAllDifferent(rank);
        better = new ILiteral[domain.Items, domain.Items];
        for (var x = 0; x < domain.Items; x++)
        {
            for (var y = x + 1; y < domain.Items; y++)
            {
                Held.Add(better[x, y] = Reify(rank[x] < rank[y], rank[x] > rank[y]));
                better[y, x] = better[x, y].Not();
            }
        }
        if (attention is null)
            return;

        considered = [.. domain.AllCells().Select(_ => Model.NewBoolVar(""))];
        Grown.AddRange(considered);
        var sizes = domain.Menus.Select((menu, index) => LinearExpr.Sum(Considered(index, menu))).ToList();
        for (var menu = 0; menu < sizes.Count; menu++)
            Model.Add(sizes[menu] >= Math.Clamp(attention.Floor, 1, domain.Menus[menu].Count));
        if (attention.Wide > 0)
            Model.Add(LinearExpr.Sum(sizes.ConvertAll(size => Reify(size >= 2, size <= 1))) >= attention.Wide);
        for (var s = 0; s < domain.Menus.Length; s++)
        {
            deadline.Check();
            for (var t = s + 1; t < domain.Menus.Length; t++)
                Relate(s, t, attention);
        }
        if (attention.Filter == FilterKind.Competition && attention.Semantics != Semantics.Definition)
            RequireLeaders();
    }

    public override Primitive Decode(Func<ILiteral, bool> holds)
    {
        var preference = Relation.From(domain.Items, (x, y) => holds(better[x, y]));
        return attention is null
            ? new RationalPrimitive(preference)
            : new AttentionPrimitive(
                domain,
                preference,
                [
                    .. domain.Menus.Select(
                        (menu, index) =>
                            menu.ToArray()
                                .Where(item => holds(Considers(index, item)))
                                .Aggregate(default(ItemSet), (set, item) => set | ItemSet.Of(item))
                    ),
                ]
            );
    }

    public override ILiteral LiteralOf(Fact fact) =>
        fact.Kind switch
        {
            FactKind.Prefers => better[fact.First, fact.Second],
            FactKind.Attends => Considers(fact.First, fact.Second),
            _ => Considers(fact.First, fact.Second).Not(),
        };

    protected override void Explain(Observation row, BoolVar explained)
    {
        var (menu, item) = (domain.IndexOf(row.Menu), row.Choice);
        foreach (var rival in row.Menu.Without(item))
        {
            Model
                .Add(rank[item] < rank[rival])
                .OnlyEnforceIf(attention is null ? [explained] : [explained, Considers(menu, rival)]);
        }

        if (attention is not null)
        {
            Model.Add(
                attention.Semantics == Semantics.Essence
                    ? explained == Considers(menu, item)
                    : explained <= Considers(menu, item)
            );
        }
    }

    private BoolVar Considers(int menu, int item) => considered[domain.Cell(menu, item)];

    private ILiteral[] Considered(int menu, ItemSet items) =>
        [.. items.ToArray().Select(item => Considers(menu, item))];

    /// <summary>The filter condition between a menu and one that is no smaller.</summary>
    private void Relate(int s, int t, LimitedConsideration model)
    {
        var (onlyS, onlyT, both) = (
            domain.Menus[s] - domain.Menus[t],
            domain.Menus[t] - domain.Menus[s],
            domain.Menus[s] & domain.Menus[t]
        );
        if (model.Filter == FilterKind.Competition)
        {
            foreach (var item in onlyS.IsEmpty ? both : default)
                Model.Add(Considers(t, item) <= Considers(s, item));
        }
        else if (both.Count > 1 && (model.Semantics == Semantics.Complete || onlyT.Count == 1))
        {
            var differenceIgnored = NoneOf([.. Considered(s, onlyS), .. Considered(t, onlyT)]);
            foreach (var item in both)
                Model.Add(Considers(s, item) == Considers(t, item)).OnlyEnforceIf(differenceIgnored);
        }
    }

    /// <summary>
    /// A competition filter extends to every menu when items can take turns so that each waits for the first of any
    /// menu that ignores it.
    /// </summary>
    private void RequireLeaders()
    {
        var turn = NewLevels();
        var first = domain
            .Menus.Select(menu =>
            {
                var first = Model.NewIntVar(0, domain.Items - 1, "");
                Model.AddMinEquality(first, menu.ToArray().Select(item => turn[item]));
                return first;
            })
            .ToList();
        for (var item = 0; item < domain.Items; item++)
        {
            DefineLevel(
                turn[item],
                domain
                    .Menus.Index()
                    .Where(menu => menu.Item.Contains(item))
                    .Select(menu => (Considers(menu.Index, item).Not(), first[menu.Index]))
            );
        }
    }
}
