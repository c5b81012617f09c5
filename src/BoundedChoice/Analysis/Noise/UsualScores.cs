using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>The scores of one version of a subject's usual answers, and the number of its design.</summary>
internal sealed record VersionScores(int Design, Score Rational, Score[] Models);

/// <summary>The scores of a dataset's usual answers.</summary>
/// <param name="Versions">By number.</param>
/// <param name="Rounds">By way of breaking the ties, and by subject: the number of their version.</param>
internal sealed record UsualScores(VersionScores[] Versions, int[][] Rounds)
{
    /// <summary>Where there can be no twins, only the rational scores are found.</summary>
    public static UsualScores Of(UsualAnswers usual, Sampler sampler)
    {
        var hasTwins = usual.Versions.Designs.Any(design =>
            TwinFinder.Covers(design) && TwinPlan.Reaches(design, sampler.Budget)
        );
        Score[] unknown = [.. sampler.Models.Select(_ => Score.Between(0, null, StopReason.Limit))];
        var results = SubjectScores.Of(sampler.Pool, usual.Versions, hasTwins ? [.. sampler.Models] : []);
        return new(
            Array.ConvertAll(results, own => new VersionScores(
                own.Design,
                own.Rational,
                hasTwins ? Array.ConvertAll(own.Models, model => model.Score) : unknown
            )),
            usual.Rounds
        );
    }

    /// <summary>By round, the subjects as their usual answers show them.</summary>
    public List<List<SubjectResult>> For(IReadOnlyList<SubjectResult> subjects) =>
        [.. Rounds.Select(round => subjects.Select(subject => As(subject, round[subject.Number])).ToList())];

    /// <summary>
    /// Those whose twins serve all the rounds. Twins with varying tastes belong to one version, which comes once.
    /// </summary>
    public Study NeedingTwins(Study group, NoiseKind kind)
    {
        var all = For(group.Subjects).SelectMany(round => round);
        return new Study(
            [.. kind == NoiseKind.Tastes ? all.DistinctBy(version => version.Number) : all],
            Population.All
        ).Groups[0];
    }

    private SubjectResult As(SubjectResult subject, int number) =>
        subject with
        {
            Number = number,
            Design = Versions[number].Design,
            Rational = Versions[number].Rational,
            Models = Array.ConvertAll(Versions[number].Models, score => new ModelResult(score)),
            Floor = 0,
        };
}
