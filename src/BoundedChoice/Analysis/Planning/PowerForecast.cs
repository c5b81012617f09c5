using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The power of the noise test on a design that nobody has answered yet.</summary>
internal sealed class PowerForecast(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design, long seed)
{
    /// <summary>A forecast has more time than a report.</summary>
    private const int DrawsForEach = 5;

    private readonly TwinFinder finder = new(
        pool,
        models,
        new Sampling(Exact: false, Draws: TwinBudget.Reaches(design) ? null : 5 * ImaginedStudy.Subjects, seed)
    );

    /// <summary>Null if the model has no follower here, or their scores were not found.</summary>
    public TestPower? For(int model, double share, double level)
    {
        var worker = pool.First;
        var followers = new Followers(
            models[model],
            design,
            DrawsForEach * Followers.DrawsFor(design, worker.Backend.Cost),
            seed
        );
        if (followers.Answers(worker) is [] || followers.At(worker, model, level) is not { } sample)
            return null;

        return new TestPower(
            ImaginedStudy.WithTwins(sample, share, design, finder),
            models.Count(each => !each.IsRationalChoice)
        );
    }
}
