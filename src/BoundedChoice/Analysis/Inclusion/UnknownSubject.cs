using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>A subject of a design whom one model explains, with the answers as variables.</summary>
internal sealed class UnknownSubject
{
    private readonly Design design;
    private readonly Formula formula;
    private readonly Slot[] slots;
    private Literal? isChoiceFunction;

    public UnknownSubject(Design design, ChoiceModel model, ModelEncoding encoding)
    {
        this.design = design;
        formula = encoding.Formula;

        // A model that excuses some answers may explain two different ones to a repeated question.
        var questions = design.Questions.SelectMany(asked =>
            Enumerable.Repeat(asked.Question, model.ChoosesSets ? Math.Min(2, asked.Times) : 1)
        );
        foreach (var (question, _) in design.Questions)
            formula.Require(encoding.StaysInside(question));

        slots = [.. questions.Select(question => new Slot(question, Answer(model, encoding.Members(question))))];
        Cells =
        [
            .. slots
                .Where(slot => slot.Question.Menu.Count > 1)
                .DistinctBy(slot => slot.Question.Menu)
                .SelectMany(slot => slot.Given),
        ];
    }

    /// <summary>By cell: the item is chosen when its menu is first asked.</summary>
    public Literal[] Cells { get; }

    /// <summary>Pairs of literals that a symmetry of the design exchanges.</summary>
    public IEnumerable<(Literal Own, Literal Image)> Images(Relabelling map)
    {
        var first = slots.DistinctBy(slot => slot.Question).ToDictionary(slot => slot.Question, slot => slot.Given);
        foreach (var (question, given) in first)
        {
            var image = question.Map(map.Items);
            foreach (var item in question.Menu)
                yield return (given[question.Menu.RankOf(item)], first[image][image.Menu.RankOf(map.Items[item])]);
        }
    }

    /// <summary>An observation for each showing of the design.</summary>
    public Observation[] Read(IAssignment assignment)
    {
        var answers = slots.ToLookup(
            slot => slot.Question,
            slot =>
                slot.Question.Answered(
                    slot.Question.Menu.Where(item => assignment.Holds(slot.Given[slot.Question.Menu.RankOf(item)]))
                )
        );
        return
        [
            .. design.Questions.SelectMany(
                asked => Enumerable.Range(0, asked.Times),
                (asked, time) => time == 0 ? answers[asked.Question].First() : answers[asked.Question].Last()
            ),
        ];
    }

    /// <summary>
    /// A literal forced true by the subjects that a rival explains as it does with this primitive, and by none that it
    /// does not explain.
    /// </summary>
    public Literal CoveredBy(ChoiceModel rival, Primitive primitive)
    {
        if (!rival.ChoosesSets)
        {
            return formula.And(
                isChoiceFunction ??= DefineChoiceFunction(),
                rival.Covers(primitive, formula, design.Domain, Cells)
            );
        }
        return formula.And(Array.ConvertAll(slots, slot =>
            {
                var due = primitive.Answer(slot.Question);
                return rival.Accepts(
                    formula,
                    slot.Given,
                    slot.Question.Menu.Select(item => due.Contains(item) ? Literal.True : Literal.False)
                );
            }));
    }

    private Literal[] Answer(ChoiceModel model, Literal[] due)
    {
        if (model.ChoosesSets)
        {
            var given = formula.NewAnswer(due.Length, design.Answers);
            formula.Require(model.Accepts(formula, given, due));
            return given;
        }
        isChoiceFunction = Literal.True;
        formula.Require(due);
        formula.RequireAtMostOne(due);
        return due;
    }

    /// <summary>Each menu gets one item, and always the same.</summary>
    private Literal DefineChoiceFunction() =>
        formula.And([
            .. slots
                .GroupBy(slot => slot.Question.Menu, slot => slot.Given)
                .SelectMany(menu =>
                    menu.Skip(1)
                        .Select(given => formula.Equal(given, menu.First()))
                        .Append(formula.ExactlyOne(menu.First()))
                ),
        ]);

    /// <summary>For each item of the question's menu, "it is chosen".</summary>
    private sealed record Slot(Question Question, Literal[] Given);
}
