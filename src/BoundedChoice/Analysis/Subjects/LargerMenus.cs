using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// One subject's scores without their one-item menus. Some models excuse any answer to those, and would otherwise seem
/// best for that alone.
/// </summary>
/// <param name="Subject">Their place in the dataset.</param>
/// <param name="Choices">How many they made from menus of two or more.</param>
/// <param name="Scores">By model; null where it is not known, or there is none.</param>
/// <param name="Random">By model, the mean score of uniform random subjects on the same menus.</param>
internal sealed record LargerMenus(int Subject, int Choices, int?[] Scores, double?[] Random)
{
    private const int DrawsInAll = 400;

    /// <summary>Empty unless someone was shown one item alone, and some model is asked about such menus.</summary>
    public static LargerMenus[] Of(
        WorkerPool pool,
        IReadOnlyList<Subject> subjects,
        IReadOnlyList<ChoiceModel> models,
        long seed
    )
    {
        if (
            !models.Any(model => model.ChoosesSets)
            || !subjects.Any(subject => subject.Observations.Any(row => row.Menu.Count == 1))
        )
        {
            return [];
        }

        var found = new LargerMenus?[subjects.Count];
        pool.ForEach(subjects.Count, (worker, number) =>
        {
            var whole = subjects[number];
            if (whole.IsTooLarge || whole.Observations.All(row => row.Menu.Count == 1))
                return;

            var rest = whole.Restrict(whole.Observations.Where(row => row.Menu.Count > 1));
            var design = Design.Of(rest).Allowing(Design.Of(whole).Answers);
            var random = new SplitMix(SplitMix.SeedFor(seed, "larger menus"), number);
            var draws =
                design.Domain.Cells > AreaPlan.MostCellsScored ? 0 : (DrawsInAll + subjects.Count - 1) / subjects.Count;
            var drawn = Enumerable
                .Range(0, draws)
                .Select(_ => ScoresOf(worker.Open(Simulation.Uniform(design, random))))
                .ToList();
            found[number] = new LargerMenus(
                number,
                rest.Observations.Length,
                ScoresOf(worker.Open(rest)),
                [
                    .. models.Select(
                        (_, model) =>
                            drawn.Exists(draw => draw[model] is null) ? null : drawn.Average(draw => draw[model])
                    ),
                ]
            );
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return [.. found.OfType<LargerMenus>()];

        int?[] ScoresOf(SubjectSolver opened) =>
            [.. models.Select(model => opened.Score(model, Budget.Usual.OneScore).Value)];
    }
}
