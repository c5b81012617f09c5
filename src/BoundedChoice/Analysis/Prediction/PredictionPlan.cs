namespace BoundedChoice.Analysis;

/// <summary>
/// Which menus a run holds out: all, or within a fixed amount of work a seeded sample, taken in rounds of one from each
/// subject. It depends on sizes alone, so every machine and every shard has the same plan.
/// </summary>
internal static class PredictionPlan
{
    // In the units of AreaPlan.CostOfSubject. The first round may take the larger amount, so that everyone has a
    // figure.
    private const double Work = 8000;
    private const double WorkOfFirstRound = 300_000;

    /// <returns>By subject.</returns>
    public static List<ItemSet>[] Of(DesignIndex dataset, int backendCost, long seed)
    {
        var subjects = dataset.Subjects;
        var random = SplitMix.Named(seed, "prediction");
        var order = random.Permutation(subjects.Count);
        var left = new Queue<ItemSet>?[subjects.Count];
        var costs = dataset.Designs.Select(design => backendCost * AreaPlan.CostOfSubject(design)).ToList();
        List<ItemSet>[] plan = [.. subjects.Select(_ => new List<ItemSet>())];
        var spent = 0.0;
        for (var round = 0; order.Length > 0; round++)
        {
            foreach (var subject in order)
            {
                if (
                    dataset[subject] < 0
                    || !(left[subject] ??= new(random.Shuffled(Accuracy.MenusOf(subjects[subject])))).TryDequeue(
                        out var menu
                    )
                )
                {
                    continue;
                }
                if ((spent += menu.Count * costs[dataset[subject]]) > (round == 0 ? WorkOfFirstRound : Work))
                    return plan;

                plan[subject].Add(menu);
            }

            order = Array.FindAll(order, subject => left[subject] is { Count: > 0 });
        }

        return plan;
    }
}
