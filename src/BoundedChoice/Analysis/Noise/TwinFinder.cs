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

    private readonly Dictionary<string, ExactTwins> exact = [];
    private TasteTwins? tastes;

    /// <summary>Whether to find also what twins reveal, which only a report needs.</summary>
    public bool HasBenchmarks { get; init; }

    public Censuses Censuses { get; init; } = new();

    private TwinScorer Scorer => field ??= new(pool, models, Censuses);

    /// <summary>
    /// A twin takes one item whatever the default, so it is no match for those who could do otherwise.
    /// </summary>
    public static bool Covers(Design design) => design.Answers == AnswerKinds.OneItem && !design.HasDefaults;

    /// <param name="group">The group; of its results only the designs and rational scores are used.</param>
    /// <param name="kind">The kind of noise.</param>
    /// <param name="dataset">The designs and, for varying tastes, the subjects.</param>
    /// <param name="groups">The number of groups that share the dataset's work.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public TwinSet Find(
        Study group,
        NoiseKind kind,
        DesignIndex dataset,
        int groups = 1,
        Action<double>? progress = null
    )
    {
        var (scored, designs) = (group.Scored, dataset.Designs);
        var set = new TwinSet(group.Group, kind, [], scored.Select(subject => subject.Rational.Stop).Foremost());
        if (!scored.TrueForAll(subject => Covers(designs[subject.Design])))
            return set with { Stop = StopReason.None, IsOutOfScope = true };
        if (set.Stop != StopReason.None || scored.TrueForAll(subject => subject.Rational.Value == 0))
            return set;

        var budget = new TwinBudget(sampling, pool.First.Backend.CostOf(models), groups)
        {
            IsImagined = dataset.Subjects.Count == 0,
        };
        progress ??= _ => { };
        var stop = Stops.Attempt(() =>
            set =
                kind == NoiseKind.Tastes
                    ? set with
                    {
                        Strata = WithTastes(scored, dataset, budget, progress),
                    }
                    : WithSlips(set, budget.Plan(kind, scored, designs), budget, progress)
        );
        return set with { Stop = stop };
    }

    private Stratum[] WithTastes(
        List<SubjectResult> scored,
        DesignIndex dataset,
        TwinBudget budget,
        Action<double> progress
    )
    {
        var tested = budget
            .ForTastes(scored.Where(NoiseTest.IsInPopulation), dataset.Designs)
            .ConvertAll(result =>
                (result, dataset.Subjects[result.Number], Design.Of(dataset.Subjects[result.Number]).For(models))
            );
        tastes ??= new TasteTwins(pool, Scorer, sampling.Seed);
        return tastes.Find(tested, budget.TwinsOfTastes(tested.Count), budget.EffortOfTwin, progress);
    }

    private TwinSet WithSlips(TwinSet empty, List<TwinDesign> planned, TwinBudget budget, Action<double> progress)
    {
        sampler.Tidy();
        var kind = empty.Kind;
        var simulated = planned.FindAll(design => !design.IsExact);
        var survey = sampler.Survey(kind, simulated);
        var levels = survey.Levels;
        progress(0.3);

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
                ExactOn(design.Design, levels).Scores(kind, score, mixture, Scorer)
            )
        ).ToList();
        var drawn = (
            from design in simulated.Zip(sampler.Draw(kind, simulated, levels, mixture))
            from stratum in design.Second
            where stratum.Value.Count > 0
            select (
                design.First.Number,
                Rational: stratum.Key,
                Twins: stratum.Value,
                Subjects: design.First.Subjects[stratum.Key]
            )
        ).ToList();
        progress(0.5);

        var scores = Scorer.Score(drawn.ConvertAll(stratum => stratum.Twins), budget.EffortOfTwin, done =>
            progress(0.5 + done / 2)
        );
        return empty with
        {
            Strata =
            [
                .. exactStrata,
                .. drawn.Zip(scores, (stratum, own) =>
                    new Stratum(stratum.Number, stratum.Rational, stratum.Twins.Count, own)
                ),
            ],
            Benchmark =
                HasBenchmarks && !budget.IsImagined && exactStrata is []
                    ? TwinBenchmark.Of(pool, models, BySubject())
                    : null,
        };

        List<Twin>[] BySubject() =>
            SplitMix
                .Named(sampling.Seed, "benchmark")
                .Shuffled([.. drawn.SelectMany(stratum => Enumerable.Repeat(stratum.Twins, stratum.Subjects))]);
    }

    private ExactTwins ExactOn(Design design, double[] levels)
    {
        var key = $"{design.Key} {string.Join(' ', levels.Except(Mixture.Levels))}";
        if (exact.TryGetValue(key, out var known))
            return known;
        if (exact.Count >= MostExactDesignsKept)
            exact.Clear();
        return exact[key] = new ExactTwins(pool, design, Censuses.Take(design, pool.Stopping), levels);
    }
}
