using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Predictions;

/// <summary>
/// What models predict for a menu: the items that, as one more row, give the rest of a subject's rows the least score.
/// </summary>
internal static class Predictor
{
    /// <summary>By model. The subject's own rows at the menu are taken out first.</summary>
    /// <param name="worker">Whose back end to use.</param>
    /// <param name="menu">Two or more items. Any that are new to the subject come after their own.</param>
    /// <param name="work">The steps that one score may take.</param>
    public static Charged<Answer<ItemSet>[]> Predict(
        Worker worker,
        Subject subject,
        ItemSet menu,
        IReadOnlyList<ChoiceModel> models,
        long work = long.MaxValue
    )
    {
        Observation[] rest = [.. subject.Observations.Where(row => row.Menu != menu)];
        var items = menu.ToArray();
        var domain = new Domain(
            Math.Max(subject.Alternatives.Length, items[^1] + 1),
            [.. rest.Select(row => row.Menu), menu],
            subject.Givens
        );
        var question = new Question(menu, Order: Accuracy.FirstOrder(subject, menu));

        // An item that often won is likely to score low, and the others then need only be shown to score higher.
        var candidates = items
            .OrderByDescending(item => rest.Count(row => row.Choice == item))
            .Select(item =>
                (Item: item, Subject: Open(Profile.Of(domain, [.. rest, question.Answered(ItemSet.Of(item))])))
            )
            .ToList();
        Answer<ItemSet>[] predicted = [.. models.Select(model => Least(candidates, model, work))];
        return new(predicted, candidates.Sum(candidate => candidate.Subject.Steps));

        SubjectSolver Open(Profile profile) =>
            work == long.MaxValue ? worker.Open(profile, subject.Id) : worker.OpenForBudget(profile, models);
    }

    private static Answer<ItemSet> Least(
        List<(int Item, SubjectSolver Subject)> candidates,
        ChoiceModel model,
        long work
    )
    {
        var (least, predicted) = (int.MaxValue - 1, default(ItemSet));
        foreach (var (item, subject) in candidates)
        {
            var score = subject.Score(model, new Effort(least == int.MaxValue - 1 ? int.MaxValue : least + 1, work));
            if (score.Status == SearchStatus.Infeasible || score.Lower > least)
                continue;
            if (score.IsUnknown)
                return new(default, score.Stop);

            predicted = (score.Lower < least ? default : predicted) | ItemSet.Of(item);
            least = score.Lower;
        }

        return new(predicted);
    }
}
