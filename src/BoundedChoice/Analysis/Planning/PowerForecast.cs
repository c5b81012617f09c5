using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Planning;

/// <summary>The power of the noise test on a design that nobody has answered yet.</summary>
internal sealed class PowerForecast(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design, long seed)
{
    /// <summary>A forecast has more time than a report.</summary>
    private const int DrawsForEach = 5;

    private readonly Sampler sampler = new(
        pool,
        models,
        new SamplingOptions(
            Exact: false,
            TwinPlan.Reaches(design, Budget.Usual) ? null : DrawsForEach * ImaginedStudy.Subjects,
            seed
        )
        {
            Budget = new Budget(DrawsForEach),
        }
    );

    /// <summary>Null if the model has no follower here, or their scores were not found.</summary>
    public TestPower? For(int model, double share, double level)
    {
        var followers = new Followers(
            sampler,
            model,
            design,
            DrawsForEach * Followers.DrawsFor(sampler, design),
            sampler.Budget.Followers
        );
        if (followers.Answers(pool.First) is [] || followers.At(level) is not { } sample)
            return null;

        return new TestPower(
            ImaginedStudy.WithTwins(sample, share, design, sampler, studies: 1),
            models.Count(each => !each.IsRationalChoice)
        );
    }
}
