using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// A study in which some people follow a model. They raise the noise that the test infers, and with it the twins'
/// scores, so the power of the test rests on this study's twins and not on those of a real one.
/// </summary>
internal static class ImaginedStudy
{
    public const int Subjects = 200;

    /// <summary>The sample with its twins, as one of so many studies that share a budget.</summary>
    public static FollowerSample WithTwins(
        FollowerSample sample,
        double share,
        Design design,
        Sampler sampler,
        int studies
    )
    {
        var scores = Spread(sample.Followers, share).Concat(Spread(sample.Others, 1 - share));
        var study = new Study(
            [.. scores.Select(score => new SubjectResult("", design.Alternatives, 0, Score.Exactly(score), []))],
            Population.All
        );
        var finder = new TwinFinder(sampler, new DesignIndex(design), studies);
        return sample with
        {
            Twins = Array.ConvertAll(NoiseTest.Kinds, kind =>
                TwinMoments.Of(finder.Find(study, kind).Strata, sample.Model)
            ),
        };
    }

    /// <summary>Rational scores at even steps through the people, for their share of the study.</summary>
    private static IEnumerable<int> Spread(ScoreCount[] people, double share)
    {
        var all = people.SelectMany(alike => Enumerable.Repeat(alike.Rational, alike.People)).ToList();
        var wanted = (int)Math.Ceiling(Subjects * share);
        return Enumerable.Range(0, wanted).Select(place => all[(int)((place + 0.5) * all.Count / wanted)]);
    }
}
