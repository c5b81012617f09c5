using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>
/// Draws simulated people and scores them under one list of models, on all threads and within a budget. What it finds
/// stays in the pool's cache, and serves later groups and files. No result depends on the threads or on that cache.
/// </summary>
internal sealed class Sampler(WorkerPool pool, IReadOnlyList<ChoiceModel> models, SamplingOptions options)
{
    /// <summary>Enough that starting a job costs little.</summary>
    private const double StepsInJob = 300_000;

    public WorkerPool Pool => pool;

    public IReadOnlyList<ChoiceModel> Models => models;

    public SamplingOptions Options => options;

    public long Seed => options.Seed;

    /// <summary>Asking for a number of draws lifts it.</summary>
    public Budget Budget => options.Draws is null ? options.Budget : Budget.Unlimited;

    /// <summary>How many times dearer a person is than under the usual models on the default back end.</summary>
    public int BackendCost { get; } = pool.First.Backend.CostOf(models);

    /// <summary>The steps that a plan counts for one person's scores.</summary>
    public double PlannedSteps(Design design) => DesignSize.Steps(design) * BackendCost;

    /// <summary>What one person's scores are charged; null where that is known only afterwards.</summary>
    public long? Price(Design design)
    {
        var anyone = Simulation.Uniform(design, new SplitMix(0, 0));
        var prices = models.Select(model => pool.First.Backend.Price(new Problem(anyone, model))).ToList();
        return prices.Contains(null) ? null : prices.Sum();
    }

    /// <summary>The key in the pool's cache of something that also depends on these models and options.</summary>
    public object Key(object what) => (this, what);

    /// <summary>A value that depends only on the key, the models and the options.</summary>
    public T Remember<T>(object key, long bytes, Func<T> make)
        where T : class => pool.Cache.GetOrAdd(Key(key), bytes, make);

    public SubjectClasses ClassesOf(Design design) =>
        Remember(
            (typeof(SubjectClasses), design.Key),
            (long)(50_000 + 16 * SubjectClasses.Estimate(design).Classes),
            () => new SubjectClasses(design, pool.Stopping)
        );

    /// <summary>The people that a key stands for, with all that is still known of them.</summary>
    public SimulatedPeople People(object key, Func<SimulatedPeople> make)
    {
        var people = Remember(key, bytes: 500, make);
        people.Key ??= Key(key);
        return people;
    }

    /// <summary>Noisy utility maximisers, at each of some levels.</summary>
    public SimulatedPeople[] Maximisers(Design design, NoiseKind kind, double[] levels) =>
        Array.ConvertAll(levels, level =>
            People((design.Key, kind, level), () => new SimulatedPeople(design, kind, level, Seed))
        );

    /// <summary>Finds the rational scores of each kind's first draws.</summary>
    /// <exception cref="SearchStoppedException">Time ran out.</exception>
    public void FindRationalScores(IEnumerable<(SimulatedPeople People, int Draws)> wanted)
    {
        var jobs = (
            from need in wanted
            where need.Draws > need.People.Rational.Count
            group need.Draws by need.People into most
            let size = Math.Max(1, (long)(StepsInJob / SimulatedPeople.Steps(most.Key.Design)))
            from range in new IndexRange(most.Key.Rational.Count, most.Max()).Split(size)
            select (People: most.Key, Range: range)
        ).ToList();
        var found = new int[jobs.Count][];
        var stops = pool.Spend<StopReason>(jobs.Count, new Allowance(long.MaxValue), (worker, job) =>
        {
            var (people, range) = jobs[job];
            var stop = Stops.Attempt(() => found[job] = people.RationalScores(worker, range, Budget.OneScore));
            return new(stop, 0) { IsLast = stop != StopReason.None };
        });
        if (stops.Foremost() is not StopReason.None and var reason)
            throw new SearchStoppedException(reason);
        foreach (var (job, scores) in jobs.Zip(found))
            job.People.Rational.AddRange(scores);
        Weigh(jobs.Select(job => job.People));
    }

    /// <summary>
    /// Scores draws under every model. If the allowance is too small, each list is cut in proportion.
    /// </summary>
    public List<ScoredDraw>[] Score(List<List<Draw>> lists, Allowance allowance, Action<double>? progress = null)
    {
        if (Recall(lists, allowance) is { } known)
            return known;
        var jobs = lists.SelectMany((draws, list) => draws.Select((_, place) => (List: list, Place: place))).ToList();

        // A back end learns from people on one design, so they stay together where all are sure to be scored.
        var price = lists
            .Where(draws => draws.Count > 0)
            .GroupBy(draws => draws[0].People.Design, draws => draws.Count)
            .Sum(alike => alike.Sum() * (Price(alike.Key) ?? double.PositiveInfinity));
        if (price > allowance.Left)
            jobs = [.. jobs.OrderBy(job => job.Place / (double)lists[job.List].Count)];

        var stops = new StopReason[models.Count];
        var scored = pool.Spend<ScoredDraw>(
            jobs.Count,
            allowance,
            (worker, job) =>
            {
                var draw = lists[jobs[job].List][jobs[job].Place];
                var own = draw.People.Scored.GetValueOrDefault(draw.Number) ?? Score(worker, draw, stops);
                return new(own, own.Steps);
            },
            progress
        );

        var results = lists.Select(_ => new List<ScoredDraw>()).ToArray();
        var isSound = stops.Foremost() == StopReason.None;
        foreach (var (job, own) in jobs.Zip(scored))
        {
            results[job.List].Add(own);
            if (isSound)
                own.Draw.People.Scored[own.Draw.Number] = own;
        }

        Weigh(scored.Select(own => own.Draw.People));
        return results;
    }

    /// <summary>One simulated person's score under each model.</summary>
    /// <param name="person">Opened on the calling thread.</param>
    /// <param name="rational">Their rational score, if it is known.</param>
    /// <param name="effort">By model.</param>
    /// <param name="stops">
    /// If given: by model, why someone else's score was not found. One such score voids a test, so no more are tried.
    /// </param>
    public Score[] Score(SubjectSolver person, int? rational, Func<int, Effort> effort, StopReason[]? stops = null)
    {
        if (rational is { } known)
            person.Remember(ModelCatalog.Parse("rc", models[0].Semantics), Solving.Score.Exactly(known));
        var scores = new Score[models.Count];
        for (var model = 0; model < scores.Length; model++)
        {
            var earlier = stops?[model] ?? StopReason.None;
            scores[model] =
                earlier == StopReason.None
                    ? person.Score(models[model], effort(model))
                    : Solving.Score.Between(0, null, earlier);
            if (scores[model].Stop is not (StopReason.None or StopReason.Limit))
                stops?[model] = scores[model].Stop;
        }

        return scores;
    }

    /// <summary>Null unless every draw has been scored, and the allowance pays for them all.</summary>
    private static List<ScoredDraw>[]? Recall(List<List<Draw>> lists, Allowance allowance)
    {
        if (lists.Exists(draws => draws.Exists(draw => !draw.People.Scored.ContainsKey(draw.Number))))
            return null;
        var known = lists.ConvertAll(draws => draws.ConvertAll(draw => draw.People.Scored[draw.Number]));
        var steps = known.Sum(draws => draws.Sum(draw => draw.Steps));
        if (steps >= allowance.Left)
            return null;
        allowance.Spend(steps);
        return [.. known];
    }

    private ScoredDraw Score(Worker worker, Draw draw, StopReason[] stops)
    {
        var person = worker.OpenForBudget(draw.People.ProfileOf(draw.Number), models);
        var scores = Score(person, draw.Rational, _ => Budget.OneScore, stops);
        return new ScoredDraw(draw, scores, person.Steps);
    }

    /// <summary>Tells the cache how large these have grown.</summary>
    private void Weigh(IEnumerable<SimulatedPeople> grown)
    {
        foreach (var people in grown.Distinct().Where(people => people.Key is not null))
        {
            pool.Cache.Put(
                people.Key!,
                people,
                500 + 6L * people.Rational.Count + (120L + 20 * models.Count) * people.Scored.Count
            );
        }
    }
}
