using BoundedChoice.Cp.CpSat;
using Google.OrTools.Sat;

namespace BoundedChoice.Cp;

/// <summary>
/// A model that is written in the language. Its orders are integer ranks, its sets and filters are bounded by their
/// sizes, and its comparisons of numbers are linear constraints.
/// </summary>
internal sealed class WrittenFormulation : CpFormulation
{
    /// <summary>Each takes some kilobytes.</summary>
    private const int MostConstraints = 1_000_000;

    private readonly WrittenModel model;
    private readonly Grounder grounder;

    // By the number of the grounder's variable.
    private readonly List<ILiteral> booleans;

    public WrittenFormulation(WrittenModel model, Problem problem, Deadline deadline)
        : base(problem, deadline)
    {
        this.model = model;
        booleans = [Model.TrueLiteral()];
        grounder = new Grounder(model.Tree, problem.Domain, new ConstraintLogic(this));
        grounder.RequireAll();
        Held.AddRange(grounder.Unknowns.Held.Select(Boolean));
        Grown.AddRange(grounder.Unknowns.Grown.Select(Boolean));
    }

    public override Primitive Decode(Func<ILiteral, bool> holds) =>
        grounder.Unknowns.Decode(new Solution(literal => holds(Boolean(literal))));

    public override ILiteral LiteralOf(Fact fact) => Boolean(grounder.Unknowns.LiteralOf(fact));

    protected override void Explain(Observation row, BoolVar explained) =>
        Model.AddImplication(
            explained,
            Boolean(model.CanGive(row) ? grounder.Gives(model.AsAsked(row)) : Literal.False)
        );

    private ILiteral Boolean(Literal literal) =>
        literal.IsNegated ? booleans[literal.Variable].Not() : booleans[literal.Variable];

    private Literal Register(ILiteral boolean)
    {
        booleans.Add(boolean);
        return new Literal(2 * (booleans.Count - 1));
    }

    private Literal[,] NewRelation(UnknownType type)
    {
        var all = ItemSet.All(Problem.Domain.Items);
        var beats = new ILiteral[all.Count, all.Count];
        var literals = new Literal[all.Count, all.Count];
        var ranks = type is UnknownType.Linear or UnknownType.Weak or UnknownType.Acyclic ? NewLevels() : [];
        foreach (var (x, y) in all.ToArray().SelectMany(x => all.Without(x).Select(y => (x, y))))
        {
            beats[x, y] = type is UnknownType.Linear or UnknownType.Weak
                ? Reify(ranks[x] < ranks[y], ranks[x] >= ranks[y])
                : Model.NewBoolVar("");
            literals[x, y] = Register(beats[x, y]);
            if (x > y && type != UnknownType.Relation)
            {
                Model.AddLinearConstraint(
                    LinearExpr.Sum([beats[x, y], beats[y, x]]),
                    type is UnknownType.Tournament or UnknownType.Linear ? 1 : 0,
                    1
                );
            }
        }

        if (type == UnknownType.Linear)
            Model.AddAllDifferent(ranks);

        foreach (var y in all)
            Constrain(type, beats, ranks, y);

        return literals;
    }

    /// <summary>What a relation's type asks of one item and those that may beat it.</summary>
    private void Constrain(UnknownType type, ILiteral[,] beats, IntVar[] ranks, int y)
    {
        Check();
        var others = ItemSet.All(Problem.Domain.Items).Without(y);
        if (type == UnknownType.Weak)
            Model.Add(ranks[y] == LinearExpr.Sum(others.Select(x => beats[x, y])));
        if (type == UnknownType.Acyclic)
            DefineLevel(ranks[y], others.Select(x => (beats[x, y], ranks[x])));
        if (type != UnknownType.Partial)
            return;

        foreach (var (x, z) in others.ToArray().SelectMany(x => others.Without(x).Select(z => (x, z))))
            Model.Add(LinearExpr.Sum([beats[x, y], beats[y, z], beats[x, z].Not()]) <= 2);
    }

    private void Check()
    {
        Deadline.Check();
        if (Model.Model.Constraints.Count > MostConstraints)
            throw new FormulaTooLargeException();
    }

    private sealed class Solution(Func<Literal, bool> holds) : IAssignment
    {
        public bool Holds(Literal literal) => holds(literal);
    }

    private sealed class ConstraintLogic(WrittenFormulation owner) : Logic
    {
        public override void Check() => owner.Check();

        public override void Require(ReadOnlySpan<Literal> clause)
        {
            if (!clause.Contains(Literal.True))
                owner.Model.AddBoolOr(clause.ToArray().Select(owner.Boolean));
        }

        public override Literal And(Literal[] conjuncts) =>
            owner.Register(owner.NoneOf(conjuncts.Select(literal => owner.Boolean(!literal))));

        public override Literal IsPositive(WholeSum number)
        {
            var sum =
                LinearExpr.WeightedSum(
                    number.Terms.Select(term => owner.Boolean(term.Literal)),
                    number.Terms.Select(term => term.Weight)
                ) + number.Constant;
            return owner.Register(owner.Reify(sum >= 1, sum <= 0));
        }

        public override Func<int, int, Literal> NewRelation(Unknown relation, int items)
        {
            var beats = owner.NewRelation(relation.Type);
            return (x, y) => x == y ? Literal.False : beats[x, y];
        }

        public override OpenSet NewPart(Unknown unknown, ItemSet whole)
        {
            var part = OpenSet.Of(whole, _ => owner.Register(owner.Model.NewBoolVar("")));
            var size = LinearExpr.Sum(whole.Select(item => owner.Boolean(part[item])));
            owner.Model.AddLinearConstraint(
                size,
                unknown.IsFilter ? 1 : 0,
                unknown.Type == UnknownType.Choice ? 1 : whole.Count
            );
            return part;
        }
    }
}
