namespace BoundedChoice.Analysis;

/// <summary>
/// Keeps the random subjects of a dataset within a fixed amount of work, however many designs it has. Each design has a
/// least number of draws, and where those add up to too much, all get fewer. Their streams are then independent, so the
/// errors of the areas cancel in the mean.
/// </summary>
internal static class Thinning
{
    /// <summary>The most for draws × cells × alternatives, summed over the designs.</summary>
    private const double MostLoad = 12_000_000;

    public static List<AreaPlan> Of(List<AreaPlan> plans)
    {
        var simulated = plans.FindAll(plan => plan.Draws is not null);
        var load = simulated.Sum(plan => plan.Draws!.Value * Size(plan));
        if (simulated.Count < 2 || load <= MostLoad)
            return plans;

        // A cut-off is worth the whole load. Where even that is too little for one, the areas need far less.
        var each = MostLoad / simulated.Sum(Size);
        var draws =
            each >= ScoreDistribution.LeastDrawsForCutoff
                ? ScoreDistribution.LeastDrawsForCutoff
                : (int)Math.Ceiling(each / 2);
        return plans.ConvertAll(plan =>
            plan.Draws is null
                ? plan
                : plan with
                {
                    Draws = Math.Max(draws, (int)(plan.Draws * MostLoad / load / 2)),
                    FitOnly = true,
                    Seed = SplitMix.SeedFor(plan.Seed, plan.Design.Key),
                    IsThinned = true,
                }
        );
    }

    private static double Size(AreaPlan plan) => (double)plan.Design.Domain.Cells * plan.Design.Domain.Items;
}
