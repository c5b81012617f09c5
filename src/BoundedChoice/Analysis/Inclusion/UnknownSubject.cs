using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>A subject of a design, with the answers as the first variables of a formula.</summary>
internal sealed class UnknownSubject
{
    private readonly Design design;
    private readonly Formula formula;

    private UnknownSubject(Design design, Formula formula, IEnumerable<Question> questions, AnswerKinds kinds)
    {
        (this.design, this.formula, Kinds) = (design, formula, kinds);
        Slots = [.. questions.Select(question => new Slot(question, question.Menu.Select(_ => formula.NewVariable())))];
        Variables = [.. Slots.SelectMany(slot => slot.Given)];
        foreach (var slot in Slots)
            formula.RequireAnswer(slot.Given, kinds);
    }

    public AnswerKinds Kinds { get; }

    public Slot[] Slots { get; }

    public Literal[] Variables { get; }

    /// <summary>Anyone who answers each question once, in a way that the design allows.</summary>
    public static UnknownSubject Anyone(Design design, Formula formula) =>
        new(design, formula, design.Questions.Select(asked => asked.Question), design.Answers);

    /// <summary>Anyone whom a model explains.</summary>
    /// <param name="formula">An empty one.</param>
    /// <param name="mostShowings">A model that excuses some answers may explain different ones to a repeated question.</param>
    public static (UnknownSubject Subject, ModelEncoding Encoding) Following(
        Design design,
        Formula formula,
        ChoiceModel model,
        int mostShowings
    )
    {
        var questions = design.Questions.SelectMany(asked =>
            Enumerable.Repeat(asked.Question, model.ChoosesSets ? Math.Min(mostShowings, asked.Times) : 1)
        );
        var subject = new UnknownSubject(
            design,
            formula,
            questions,
            model.ChoosesSets ? design.Answers : AnswerKinds.OneItem
        );
        return (subject, subject.ExplainedBy(model));
    }

    /// <summary>The same variables in another empty formula.</summary>
    public UnknownSubject In(Formula other) => new(design, other, Slots.Select(slot => slot.Question), Kinds);

    public ModelEncoding ExplainedBy(ChoiceModel model)
    {
        var encoding = model.Encode(formula, design.Domain);
        foreach (var (question, given) in Slots)
        {
            var due = encoding.Members(question);
            formula.Require(encoding.StaysInside(question));
            if (model.ChoosesSets)
            {
                formula.Require(model.Accepts(formula, given, due));
                continue;
            }
            foreach (var (chosen, explained) in given.Zip(due))
                formula.Require(!chosen, explained);
            if (Kinds.HasFlag(AnswerKinds.Deferral))
                formula.Require(given);
        }
        return encoding;
    }

    /// <summary>The variables, each as it is in a solution.</summary>
    public Literal[] Values(IAssignment assignment) =>
        Array.ConvertAll(Variables, variable => assignment.Holds(variable) ? variable : !variable);

    /// <summary>An observation for each showing of the design.</summary>
    public Observation[] Read(IAssignment assignment)
    {
        var answers = Slots.ToLookup(
            slot => slot.Question,
            slot => slot.Question.Answered(slot.Question.Menu.Where(item => assignment.Holds(slot[item])))
        );
        return
        [
            .. design.Questions.SelectMany(
                asked => Enumerable.Range(0, asked.Times),
                (asked, time) => time == 0 ? answers[asked.Question].First() : answers[asked.Question].Last()
            ),
        ];
    }

    /// <summary>The first showing of a menu; null if there is none.</summary>
    public Slot? SlotOf(ItemSet menu) => Array.Find(Slots, slot => slot.Question.Menu == menu);

    /// <summary>For each item of the question's menu, "it is chosen".</summary>
    internal sealed record Slot(Question Question, Literal[] Given)
    {
        public Literal this[int item] => Given[Question.Menu.RankOf(item)];
    }
}
