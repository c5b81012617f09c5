using Google.OrTools.Sat;

namespace BoundedChoice.Cp.CpSat;

/// <summary>
/// The models that choose a set by one preference. Each pair is in one of four states, transitivity is linear, and an
/// item is chosen or not by a count of its rivals.
/// </summary>
internal sealed class PreferenceFormulation : CpFormulation
{
    private readonly PreferenceModel model;
    private readonly ItemSet all;
    private readonly BoolVar[,] better;
    private readonly BoolVar[,] tied;
    private readonly BoolVar[,] unrelated;
    private readonly BoolVar[] acceptable = [];

    // By size less one: the threshold is at least that size.
    private readonly BoolVar[] decides = [];
    private readonly Dictionary<Question, ILiteral[]> chosen = [];

    public PreferenceFormulation(PreferenceModel model, Problem problem, Deadline deadline)
        : base(problem, deadline)
    {
        this.model = model;
        var items = problem.Domain.Items;
        all = ItemSet.All(items);
        better = new BoolVar[items, items];
        tied = new BoolVar[items, items];
        unrelated = new BoolVar[items, items];
        if (model.Rule == ChoiceRule.Outside)
            acceptable = all.Select(_ => Model.NewBoolVar(""));
        if (model.Rule == ChoiceRule.Overload)
        {
            var threshold = Model.NewIntVar(0, model.IsProper ? items - 1 : items, "");
            decides = all.Select(less => Reify(threshold > less, threshold <= less));
        }
        Held.AddRange([.. acceptable, .. decides]);
        foreach (var (x, y) in Pairs().Where(pair => pair.X < pair.Y))
            AddPair(x, y);
        foreach (var (x, y) in Pairs())
        {
            deadline.Check();
            foreach (var z in all.Without(x).Without(y))
                Model.Add(AsGood(x, y) + AsGood(y, z) - AsGood(x, z) <= 1);
        }
        if (model.IsProper)
            RequireProper();
    }

    public override Primitive Decode(Func<ILiteral, bool> holds) =>
        new PreferencePrimitive(
            model.Rule,
            Relation.From(all.Count, (x, y) => holds(better[x, y]) || holds(tied[x, y])),
            acceptable.Length == 0 ? null : all.Where(item => holds(acceptable[item])),
            decides.Length == 0 ? null : decides.Count(size => holds(size))
        );

    public override ILiteral LiteralOf(Fact fact) =>
        fact.Kind switch
        {
            FactKind.Prefers => better[fact.First, fact.Second],
            FactKind.Indifferent => tied[fact.First, fact.Second],
            FactKind.Incomparable => unrelated[fact.First, fact.Second],
            FactKind.Acceptable => acceptable[fact.First],
            FactKind.Unacceptable => acceptable[fact.First].Not(),
            FactKind.Decides => decides[fact.First - 1],
            _ => decides[fact.First - 1].Not(),
        };

    protected override void Explain(Observation row, BoolVar explained)
    {
        if (!chosen.TryGetValue(row.Question, out var flags))
            flags = chosen[row.Question] = row.Menu.Select<ILiteral>(item => IsChosen(row.Question, item));
        Model
            .AddBoolAnd(row.Menu.ToArray().Zip(flags, (item, flag) => row.Chosen.Contains(item) ? flag : flag.Not()))
            .OnlyEnforceIf(explained);
    }

    private IEnumerable<(int X, int Y)> Pairs() => all.ToArray().SelectMany(x => all.Without(x).Select(y => (x, y)));

    private LinearExpr AsGood(int x, int y) => better[x, y] + tied[x, y];

    private void AddPair(int x, int y)
    {
        better[x, y] = Model.NewBoolVar("");
        better[y, x] = Model.NewBoolVar("");
        tied[x, y] = tied[y, x] = Model.NewBoolVar("");
        unrelated[x, y] = unrelated[y, x] = Model.NewBoolVar("");
        Model.AddExactlyOne([better[x, y], better[y, x], tied[x, y], unrelated[x, y]]);
        (model.MayBeIncomplete ? Grown : Held).AddRange([better[x, y], better[y, x], tied[x, y]]);
        if (!model.HasTies)
            Model.Add(tied[x, y] == 0);
        if (model.Rule == ChoiceRule.Outside)
        {
            Model.Add(AsGood(x, y) <= acceptable[x]);
            Model.Add(AsGood(y, x) <= acceptable[y]);
            Model.Add(acceptable[x] + acceptable[y] == 0).OnlyEnforceIf(unrelated[x, y]);
        }
        else if (!model.MayBeIncomplete)
        {
            Model.Add(unrelated[x, y] == 0);
        }
    }

    private void RequireProper()
    {
        if (model.HasTies)
            Model.AddBoolOr(Pairs().Select(pair => tied[pair.X, pair.Y]));
        if (model.MayBeIncomplete)
            Model.AddBoolOr(Pairs().Select(pair => unrelated[pair.X, pair.Y]));
        if (model.Rule == ChoiceRule.Outside)
            Model.AddBoolOr(acceptable.Select(item => item.Not()));
    }

    private BoolVar IsChosen(Question question, int x)
    {
        var rivals = question.Menu.Without(x);
        ILiteral[] above = rivals.Select<ILiteral>(y => better[y, x]);
        return model.Rule switch
        {
            ChoiceRule.Outside => NoneOf([.. above, acceptable[x].Not()]),
            ChoiceRule.Overload => NoneOf([.. above, decides[rivals.Count].Not()]),
            ChoiceRule.Dominant => NoneOf([.. above, .. rivals.Select(y => unrelated[x, y])]),
            ChoiceRule.Partial => NoneOf([.. above, BeatsNone(x, rivals)]),
            ChoiceRule.PartialForced => NoneOf([.. above, NoneOf([BeatsNone(x, rivals).Not(), IsFlat(question.Menu)])]),
            ChoiceRule.StatusQuo when question.Default is { } start && start != x => NoneOf([
                .. above,
                better[x, start].Not(),
            ]),
            ChoiceRule.TopTwo => Reify(LinearExpr.Sum(above) <= 1, LinearExpr.Sum(above) >= 2),
            _ => NoneOf(above),
        };
    }

    private BoolVar BeatsNone(int x, ItemSet rivals) => NoneOf(rivals.Select(y => better[x, y]));

    private BoolVar IsFlat(ItemSet menu) =>
        NoneOf(menu.ToArray().SelectMany(x => menu.Without(x).Select(y => better[x, y])));
}
