using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// Finds subjects' twins: noisy utility maximisers from a fitted mixture, on the same design and exactly as far from
/// rational. What it finds on a design serves every later group and file.
/// </summary>
internal sealed class TwinFinder(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Sampling sampling)
{
    private const int MostExactDesignsKept = 400;

    private readonly TwinSampler sampler = new(pool, sampling.Seed);
    private readonly TwinScorer scorer = new(pool, models);
    private readonly Dictionary<string, ExactTwins> exact = [];

    /// <param name="group">The group; only its subjects' designs and rational scores are used.</param>
    /// <param name="kind">The kind of noise.</param>
    /// <param name="designs">The designs, by number.</param>
    /// <param name="groups">The number of groups that share the dataset's work.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public TwinSet Find(
        Study group,
        NoiseKind kind,
        IReadOnlyList<Design> designs,
        int groups = 1,
        Action<double>? progress = null
    )
    {
        var scored = group.Scored;
        if (!scored.TrueForAll(subject => Covers(designs[subject.Design])))
            return new TwinSet(group.Group, kind, [], StopReason.None) { IsOutOfScope = true };
        var stop = scored.Select(subject => subject.Rational.Stop).Foremost();
        if (stop != StopReason.None || scored.TrueForAll(subject => subject.Rational.Value == 0))
            return new TwinSet(group.Group, kind, [], stop);

        var budget = new TwinBudget(sampling, pool.First.Backend.CostOf(models), groups);
        Stratum[] strata = [];
        stop = Stops.Attempt(() =>
            strata = Strata(kind, budget.Plan(kind, scored, designs), budget.EffortOfTwin, progress)
        );
        return new TwinSet(group.Group, kind, strata, stop);
    }

    /// <summary>
    /// A twin takes one item whatever the default, so it is no match for those who could do otherwise.
    /// </summary>
    private static bool Covers(Design design) => design.Answers == AnswerKinds.OneItem && !design.HasDefaults;

    private Stratum[] Strata(NoiseKind kind, List<TwinDesign> planned, Effort effort, Action<double>? progress)
    {
        sampler.Tidy();
        var simulated = planned.FindAll(design => !design.IsExact);
        var survey = sampler.Survey(kind, simulated);
        var levels = survey.Levels;
        progress?.Invoke(0.3);
        var mixture = Mixture.Fit(
            levels.Length,
            from design in planned
            from stratum in design.Subjects
            select (
                design.IsExact
                    ? ExactOn(design.Design, levels).Likelihood(kind, stratum.Key)
                    : survey.Likelihood(design, stratum.Key),
                stratum.Value
            )
        );
        var exactStrata = (
            from design in planned
            where design.IsExact
            from score in design.Subjects.Keys
            where score > 0
            select new Stratum(
                design.Number,
                score,
                Twins: 0,
                ExactOn(design.Design, levels).Scores(kind, score, mixture, scorer)
            )
        ).ToList();

        var drawn = (
            from design in simulated.Zip(sampler.Draw(kind, simulated, levels, mixture))
            from stratum in design.Second
            where stratum.Value.Count > 0
            select (design.First.Number, Rational: stratum.Key, Twins: stratum.Value)
        ).ToList();
        progress?.Invoke(0.5);
        var scores = scorer.Score(drawn.ConvertAll(stratum => stratum.Twins), effort, done =>
            progress?.Invoke(0.5 + done / 2)
        );
        return
        [
            .. exactStrata,
            .. drawn.Zip(scores, (stratum, own) =>
                new Stratum(stratum.Number, stratum.Rational, stratum.Twins.Count, own)
            ),
        ];
    }

    private ExactTwins ExactOn(Design design, double[] levels)
    {
        var key = $"{design.Key} {string.Join(' ', levels.Except(Mixture.Levels))}";
        if (exact.TryGetValue(key, out var known))
            return known;
        if (exact.Count >= MostExactDesignsKept)
            exact.Clear();
        return exact[key] = new ExactTwins(pool, design, levels);
    }
}
