using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The power of the noise test on a design that nobody has answered yet.</summary>
internal sealed class PowerForecast(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design, long seed)
{
    /// <summary>The twins are those of an imagined study of this size.</summary>
    private const int Imagined = 200;

    /// <summary>A forecast has more time than a report.</summary>
    private const int DrawsForEach = 5;

    private readonly TwinFinder finder = new(
        pool,
        models,
        new Sampling(Exact: false, Draws: TwinBudget.Reaches(design) ? null : 5 * Imagined, seed)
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

        var scores = Spread(sample.Followers, share).Concat(Spread(sample.Others, 1 - share));
        var study = new Study(
            [.. scores.Select(score => new SubjectResult("", design.Alternatives, 0, Score.Exactly(score), []))],
            Population.All
        );
        var twins = NoiseTest.Kinds.ToDictionary(
            kind => kind,
            kind => finder.Find(study, kind, new DesignIndex(design)).Strata
        );
        return new TestPower(sample, twins, models.Count(each => !each.IsRationalChoice));
    }

    /// <summary>Rational scores at even steps through the people, for their share of the study.</summary>
    private static IEnumerable<int> Spread(ScoreCount[] people, double share)
    {
        var all = people.SelectMany(alike => Enumerable.Repeat(alike.Rational, alike.People)).ToList();
        var wanted = (int)Math.Ceiling(Imagined * share);
        return Enumerable.Range(0, wanted).Select(place => all[(int)((place + 0.5) * all.Count / wanted)]);
    }
}
