using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// A model whose primitives may choose several items or none, and may heed a default. They are asked about one-item
/// menus too.
/// </summary>
public abstract class SetChoiceModel : ChoiceModel
{
    internal override ModelDescription Description => new("a choice model") { Answers = AnswerKinds.All };

    internal sealed override bool ChoosesSets => true;

    internal override bool ReadsDefaults => true;

    /// <inheritdoc/>
    public abstract override SetEncoding Encode(Formula formula, Domain domain);

    internal override Tally[] Demands(Profile profile) => profile.Tallies;

    internal override int Cost(Primitive primitive, Observation row) =>
        primitive.Answer(row.Question) == row.Chosen ? 0 : 1;

    internal override Literal Accepts(Formula formula, Literal[] given, Literal[] due) => formula.Equal(given, due);
}

/// <summary>The clauses of a <see cref="SetChoiceModel"/>.</summary>
public abstract class SetEncoding(Formula formula, Domain domain) : ModelEncoding(formula, domain)
{
    private readonly Dictionary<Question, Literal[]> members = [];
    private readonly Dictionary<Observation, Literal> answers = [];

    internal sealed override Literal Explains(Observation row) =>
        answers.TryGetValue(row, out var known) ? known : answers[row] = DefineAnswer(row);

    internal sealed override Literal[] Members(Question question) =>
        members.TryGetValue(question, out var known)
            ? known
            : members[question] = question.Menu.Select(item => DefineMember(question.Menu, question.Default, item));

    /// <summary>A literal that is true exactly when the item is among those that the primitive chooses.</summary>
    /// <param name="menu">Any menu.</param>
    /// <param name="statusQuo">Its default, if it has one.</param>
    /// <param name="item">One of its items.</param>
    protected abstract Literal DefineMember(ItemSet menu, int? statusQuo, int item);

    /// <inheritdoc/>
    protected sealed override Literal DefineChoice(int menu, int item) =>
        Explains(new Observation(Domain.Menus[menu], item));

    private protected virtual Literal DefineAnswer(Observation row) =>
        Formula.And([
            .. row
                .Menu.ToArray()
                .Zip(Members(row.Question), (item, member) => row.Chosen.Contains(item) ? member : !member),
        ]);
}
