using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Planning;

/// <summary>The power of the noise test on a design that nobody has answered yet.</summary>
internal sealed class PowerForecast
{
    private const int RowsForLevel = 200_000;

    /// <summary>A forecast has more time than a report.</summary>
    private const int DrawsForEach = 5;

    private readonly Design design;
    private readonly double level;
    private readonly Sampler sampler;

    /// <param name="shown">With its repeats. The test sees only the usual answers, as one showing of it.</param>
    /// <param name="noise">The chance of a tremble at each showing.</param>
    public PowerForecast(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design shown, double noise, long seed)
    {
        (design, level) = shown.HasRepeats ? (shown.Once(), LevelOfUsualAnswers(shown, noise, seed)) : (shown, noise);
        int? draws = TwinPlan.Reaches(design, Budget.Usual) ? null : DrawsForEach * ImaginedStudy.Subjects;
        sampler = new(
            pool,
            models,
            new SamplingOptions(Exact: false, draws, seed) { Budget = new Budget(DrawsForEach) }
        );
    }

    /// <summary>Null if the model has no follower here, or their scores were not found.</summary>
    public TestPower? For(int model, double share)
    {
        var followers = new Followers(
            sampler,
            model,
            design,
            DrawsForEach * Followers.DrawsFor(sampler, design),
            sampler.Budget.Followers
        );
        if (followers.Answers(sampler.Pool.First) is [] || followers.At(level) is not { } sample)
            return null;

        return new TestPower(
            ImaginedStudy.WithTwins(sample, share, design, sampler, studies: 1),
            sampler.Models.Count(each => !each.IsRationalChoice)
        );
    }

    /// <summary>The chance of a tremble at which single answers are wrong as often as the usual answers are.</summary>
    private static double LevelOfUsualAnswers(Design shown, double level, long seed)
    {
        var random = SplitMix.Named(seed, "usual level");
        Observation[] meant =
        [
            .. shown.Questions.Select(asked => asked.Question.Answered(ItemSet.Of(asked.Question.Menu.First))),
        ];
        var people = 1 + RowsForLevel / shown.Questions.Sum(asked => asked.Times);
        var wrong = Enumerable
            .Range(0, people)
            .Sum(_ => UsualAnswers.Of(Simulation.Tremble(shown, meant, level, random), random).Except(meant).Count());
        return Math.Min(1, wrong / (people * meant.Sum(row => 1 - 1.0 / row.Menu.Count)));
    }
}
