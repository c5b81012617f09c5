using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>A written model as clauses.</summary>
internal sealed class WrittenEncoding : ModelEncoding
{
    private readonly WrittenModel model;
    private readonly Grounder grounder;

    public WrittenEncoding(WrittenModel model, Formula formula, Domain domain)
        : base(formula, domain)
    {
        this.model = model;
        grounder = new Grounder(model.Tree, domain, new ClauseLogic(formula));
        grounder.RequireAll();
    }

    public IEnumerable<ItemSet> FilteredMenus => grounder.Unknowns.FilteredMenus;
    public override IReadOnlyList<Literal> Held => grounder.Unknowns.Held;
    public override IReadOnlyList<Literal> Grown => grounder.Unknowns.Grown;
    internal override IEnumerable<Literal> Decoded => grounder.Unknowns.All;
    internal override IReadOnlyDictionary<ItemSet, Literal[]> Picks => grounder.Picks;

    internal override IEnumerable<Literal> SmallParts => grounder.Unknowns.Small;

    internal override IEnumerable<(int X, int Y, Literal Beats)> Relations => grounder.Unknowns.Relations;

    internal override bool FixesAnswers => !grounder.AnswersUseHelpers;
    internal override IEnumerable<(Fact, Literal)> Facts =>
        Fact.Candidates(model.Description.Facts, Domain).Select(fact => (fact, grounder.Unknowns.LiteralOf(fact)));

    internal override Func<int, int, Literal>? Order =>
        model.Tree.Unknowns.Find(unknown => unknown is { Type: UnknownType.Linear, IsPart: true }) is { } order
            ? (x, y) => grounder.Unknowns.Beats(order, x, y)
            : null;

    public override Primitive Decode(IAssignment assignment) => grounder.Unknowns.Decode(assignment);

    internal override Func<Primitive, bool> DigitOf(Literal variable) => grounder.Unknowns.DigitOf(variable);

    internal override Literal Explains(Observation row) =>
        model.CanGive(row) ? grounder.Gives(model.AsAsked(row)) : Literal.False;

    internal override Literal[] Members(Question question)
    {
        if (!model.ChoosesSets)
            return base.Members(question);

        var answer = grounder.Answer(model.AsAsked(question.Answered(default)).Question);
        return question.Menu.Select(item => answer[item]);
    }

    internal override Literal StaysInside(Question question) =>
        model.ChoosesSets && !model.Excuses(question.Menu.Count)
            ? grounder.StaysInside(model.AsAsked(question.Answered(default)).Question)
            : Literal.True;

    protected override Literal DefineChoice(int menu, int item) =>
        grounder.Gives(new Observation(Domain.Menus[menu], item));
}
