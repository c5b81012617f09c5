using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// Finds subjects' twins: noisy utility maximisers from a fitted mixture, on the same design and exactly as far from
/// rational.
/// </summary>
/// <param name="dataset">The designs and, for varying tastes, the subjects. A dataset with none is imagined.</param>
/// <param name="groups">The number of groups that share the dataset's budget.</param>
internal sealed class TwinFinder(Sampler sampler, DesignIndex dataset, int groups = 1)
{
    private const int MostTwinsOfReal = 250;

    /// <summary>
    /// Power needs only the twins' means and variances, and with so many it is the followers who limit its precision.
    /// </summary>
    private const int MostTwinsOfImagined = 60;

    /// <summary>Whether to find also what twins reveal, which only a report needs.</summary>
    public bool HasBenchmarks { get; init; }

    private bool IsImagined => dataset.Subjects.Count == 0;

    /// <summary>
    /// A twin takes one item whatever the default, so it is no match for those who could do otherwise.
    /// </summary>
    public static bool Covers(Design design) => design.Answers == AnswerKinds.OneItem && !design.HasDefaults;

    /// <param name="group">The group; of its results only the designs and rational scores are used.</param>
    /// <param name="kind">The kind of noise.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public TwinSet Find(Study group, NoiseKind kind, Action<double>? progress = null)
    {
        var scored = group.Scored;
        var set = new TwinSet(group.Group, kind, [], scored.Select(subject => subject.Rational.Stop).Foremost());
        if (!scored.TrueForAll(subject => Covers(dataset.Designs[subject.Design])))
            return set with { Stop = StopReason.None, IsOutOfScope = true };
        if (set.Stop != StopReason.None || scored.TrueForAll(subject => subject.Rational.Value == 0))
            return set;
        var stop = Stops.Attempt(() =>
            set =
                kind == NoiseKind.Tastes
                    ? new TasteTwins(sampler, dataset, groups).Find(set, scored, progress)
                    : WithSlips(set, scored, progress)
        );
        return set with { Stop = stop };
    }

    private TwinSet WithSlips(TwinSet empty, List<SubjectResult> subjects, Action<double>? progress)
    {
        var kind = empty.Kind;
        var plan = IsImagined
            ? new TwinPlan(sampler, 1, MostTwinsOfImagined)
            : new TwinPlan(sampler, groups, MostTwinsOfReal);
        var planned = plan.For(kind, subjects, dataset);
        var simulated = planned.FindAll(design => !design.IsExact);
        var survey = LevelSurvey.Of(sampler, kind, simulated);
        var exact = planned
            .Where(design => design.IsExact)
            .ToDictionary(design => design.Number, design => ExactTwins.On(sampler, design.Design, survey.Levels));
        var mixture = Mixture.Fit(
            survey.Levels.Length,
            from design in planned
            from stratum in design.Subjects
            select (
                design.IsExact
                    ? exact[design.Number].Likelihood(kind, stratum.Key)
                    : survey.Likelihood(design, stratum.Key),
                stratum.Value
            )
        );
        var exactStrata = (
            from design in planned
            where design.IsExact
            from score in design.Subjects.Keys
            where score > 0
            select new Stratum(design.Number, score, Twins: 0, exact[design.Number].Scores(kind, score, mixture))
        ).ToList();

        var drawn = (
            from design in simulated.Zip(TwinSearch.Run(sampler, kind, simulated, survey.Levels, mixture))
            from stratum in design.Second
            select (Design: design.First, Rational: stratum.Key, Twins: stratum.Value)
        ).ToList();
        var steps = IsImagined ? sampler.Budget.ImaginedTwins : sampler.Budget.ScoringTwins;
        var allowance = new Allowance(steps / NoiseTest.Kinds.Length / groups);
        var scores = sampler.Score(drawn.ConvertAll(stratum => stratum.Twins), allowance, progress);
        var found = drawn
            .Zip(scores, (stratum, own) => (stratum.Design, stratum.Rational, Twins: own))
            .Where(stratum => stratum.Twins.Count > 0)
            .ToList();
        var bySubject = found.SelectMany(stratum =>
            Enumerable.Repeat(stratum.Twins, stratum.Design.Subjects[stratum.Rational])
        );
        return empty with
        {
            Strata = [.. exactStrata, .. found.Select(stratum => Stratum.Of(stratum.Design.Number, stratum.Twins))],
            IsCut = allowance.IsSpent,
            Benchmark = HasBenchmarks && exactStrata is [] ? TwinBenchmark.Of(sampler, [.. bySubject], groups) : null,
        };
    }
}
