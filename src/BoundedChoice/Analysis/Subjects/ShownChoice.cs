using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// One of a subject's distinct observations, for a report to show. A results folder stores this as it is.
/// </summary>
internal sealed record ShownChoice(int[] Menu, int[] Chosen, int Times, int? Default)
{
    private const int MostRowsInDataset = 200_000;

    /// <summary>
    /// Whether the subject at this place has their choices shown. In a very large dataset only the first have.
    /// </summary>
    public static bool AreKept(Subject subject, int number) =>
        !subject.IsTooLarge && (number + 1L) * subject.Observations.Length <= MostRowsInDataset;

    public static ShownChoice[] Of(Subject subject) =>
        [
            .. Distinct(subject)
                .Select(row => new ShownChoice(
                    row.Key.Menu.ToArray(),
                    row.Key.Chosen.ToArray(),
                    row.Value,
                    row.Key.Default
                )),
        ];

    public static Mistake[] Mistakes(Subject subject, ChoiceModel model, Primitive primitive) =>
        [
            .. Distinct(subject)
                .Index()
                .Where(row => model.Cost(primitive, row.Item.Key) > 0)
                .Select(row => new Mistake(row.Index, Instead(model, primitive, row.Item.Key)?.ToArray())),
        ];

    /// <summary>What the primitive would choose; null if it makes no single choice, where its model has to.</summary>
    public static ItemSet? Instead(ChoiceModel model, Primitive primitive, Observation row)
    {
        var chosen = model.ChoosesSets || row.Menu.Count > 1 ? primitive.Answer(row.Question) : row.Menu;
        return model.ChoosesSets || chosen.Count == 1 ? chosen : null;
    }

    private static IEnumerable<KeyValuePair<Observation, int>> Distinct(Subject subject) =>
        subject
            .Observations.CountBy(row => row)
            .OrderBy(row => row.Key.Question, Comparer<Question>.Create(Question.Compare));
}
