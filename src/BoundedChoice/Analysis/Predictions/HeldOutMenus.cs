using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Predictions;

/// <summary>One subject's held-out accuracy, by model. A results folder stores this as it is.</summary>
internal sealed record Prediction(int Subject, Accuracy[] Models);

/// <summary>
/// Predicts menus that are held out in turn: all of them, or within the budget a seeded sample, taken in rounds of one
/// from each subject.
/// </summary>
internal sealed class HeldOutMenus(Sampler sampler, DesignIndex dataset)
{
    /// <summary>In a sample, no one score may take more than this share of the steps.</summary>
    private const int LeastScoresAfforded = 32;

    private readonly Budget budget = sampler.Options.Budget;

    /// <param name="wanted">The numbers of the subjects whose results are wanted. The sample is drawn from all.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public Prediction[] Predict(List<int> wanted, Action<double> progress)
    {
        var plan = Plan(out var isWhole);
        var isWanted = wanted.ToHashSet();
        if (isWhole)
            plan = [.. plan.Where(each => isWanted.Contains(each.Subject)).OrderBy(each => each.Subject)];

        // A plan that has every menu is small, and is never cut.
        var allowance = new Allowance(isWhole ? long.MaxValue : budget.Predictions);
        var work = isWhole
            ? budget.AtLeastUsual.OneScore.Work
            : Math.Min(budget.OneScore.Work, budget.Predictions / LeastScoresAfforded);
        var predicted = sampler.Pool.Spend(
            plan.Count,
            allowance,
            (worker, job) =>
                Predictor.Predict(worker, dataset.Subjects[plan[job].Subject], plan[job].Menu, sampler.Models, work),
            progress
        );
        var bySubject = plan.Zip(predicted)
            .ToLookup(each => each.First.Subject, each => KeyValuePair.Create(each.First.Menu, each.Second));
        return
        [
            .. wanted.Select(number => new Prediction(
                number,
                Accuracy.Of(dataset.Subjects[number], bySubject[number].ToDictionary(), sampler.Models.Count)
            )),
        ];
    }

    /// <summary>The first round is always planned, so that everyone may have a figure.</summary>
    private List<(int Subject, ItemSet Menu)> Plan(out bool isWhole)
    {
        var random = SplitMix.Named(sampler.Seed, "prediction");
        var steps = dataset.Designs.Select(sampler.PlannedSteps).ToList();
        var menus = random
            .Permutation(dataset.Subjects.Count)
            .Where(subject => dataset[subject] >= 0)
            .Select(subject => (Subject: subject, Menus: random.Shuffled(Accuracy.MenusOf(dataset.Subjects[subject]))))
            .ToList();
        var plan = new List<(int Subject, ItemSet Menu)>();
        var left = (double)budget.AtLeastUsual.Times(Budget.PlannedPredictions);
        isWhole = false;
        for (var round = 0; (menus = menus.FindAll(each => round < each.Menus.Length)).Count > 0; round++)
        {
            foreach (var (subject, own) in menus)
            {
                left -= own[round].Count * steps[dataset[subject]];
                if (left < 0 && round > 0)
                    return plan;
                plan.Add((subject, own[round]));
            }
        }

        isWhole = true;
        return plan;
    }
}
