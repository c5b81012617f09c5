using System.Numerics;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The numbers that are <c>Index</c> modulo <c>Count</c>.</summary>
internal readonly record struct Slice(int Index, int Count)
{
    public static Slice Whole => new(0, 1);
}

/// <summary>
/// The random subjects of a plan, or a slice of them, to be scored all at once or a range at a time.
/// </summary>
internal sealed class Areas
{
    private readonly WorkerPool pool;
    private readonly AreaPlan plan;
    private readonly IReadOnlyList<ChoiceModel> models;
    private readonly Slice slice;
    private readonly Census? census;
    private readonly SubjectClasses? classes;
    private readonly Ceiling[] ceilings;

    public Areas(WorkerPool pool, AreaPlan plan, IReadOnlyList<ChoiceModel> models, Slice slice, Census? census = null)
    {
        this.pool = pool;
        this.plan = plan;
        this.models = models;
        this.slice = slice;
        this.census = census;
        classes = plan.Draws is null ? census?.Classes ?? new SubjectClasses(plan.Design, pool.Stopping) : null;
        long inPlan = plan.Draws ?? classes!.Count;
        Subjects = (int)((inPlan - slice.Index + slice.Count - 1) / slice.Count);

        // The work on bounds goes to the lowest draws of all, so it is one piece, and one shard takes it.
        if (plan.BoundingShare is not null)
            Subjects = plan.Design.Domain.Cells % slice.Count == slice.Index ? 1 : 0;
        ceilings = plan.CutoffOnly
            ? [.. models.Select(_ => new Ceiling(plan.Draws ?? plan.Design.PossibleSubjects))]
            : [];
    }

    public int Subjects { get; }

    /// <summary>Work on bounds is one piece, so this is told the share of it that is done.</summary>
    public Action<double>? BoundingProgress { get; init; }

    /// <summary>One distribution for each model.</summary>
    /// <exception cref="OperationCanceledException">
    /// The pool was interrupted: part of a distribution is no answer.
    /// </exception>
    public static ScoreDistribution[] Measure(
        WorkerPool pool,
        AreaPlan plan,
        IReadOnlyList<ChoiceModel> models,
        Action<double>? progress = null
    )
    {
        var areas = new Areas(pool, plan, models, Slice.Whole) { BoundingProgress = progress };
        var distributions = areas.NewDistributions();
        var done = 0L;
        areas.Measure([new IndexRange(0, areas.Subjects)], (range, part) =>
        {
            Add(distributions, part);
            done += range.Length;
            progress?.Invoke(done / (double)areas.Subjects);
        });
        return distributions;
    }

    /// <summary>
    /// Calls <paramref name="measure"/> for each design. Those that are a small part of the work go to one thread each,
    /// so that threads neither wait for each other nor learn the same design twice.
    /// </summary>
    /// <param name="pool">The threads.</param>
    /// <param name="plans">By design.</param>
    /// <param name="designs">The designs to measure.</param>
    /// <param name="progress">Is told the share of all that is done, by one thread at a time.</param>
    /// <param name="measure">Takes a design, and what to tell the share of it that is done.</param>
    public static void ForEach(
        WorkerPool pool,
        List<AreaPlan> plans,
        List<int> designs,
        Action<double>? progress,
        Action<int, Action<double>> measure
    )
    {
        var weights = designs.ToDictionary(design => design, Weight);
        var total = weights.Values.Sum();
        var isSmall = designs.ToLookup(design => weights[design] * 8 * pool.Threads <= total);
        var done = 0.0;
        var gate = new Lock();
        foreach (var design in isSmall[false])
            Measure(design);
        var small = isSmall[true].OrderByDescending(design => weights[design]).ToList();
        pool.ForEach(small.Count, (_, job) => Measure(small[job]));
        pool.Stopping.ThrowIfCancellationRequested();

        double Weight(int design) =>
            (plans[design].Draws ?? SubjectClasses.Estimate(plans[design].Design).Classes)
            * (1.0 + plans[design].Design.Domain.Cells);

        void Measure(int design)
        {
            var (weight, before) = (weights[design], 0.0);
            measure(design, share =>
            {
                lock (gate)
                    progress?.Invoke((done += (share - before) * weight) / total);
                before = share;
            });
        }
    }

    public static void Add(ScoreDistribution[] sum, ScoreDistribution[] part)
    {
        for (var model = 0; model < sum.Length; model++)
            sum[model].Add(part[model]);
    }

    public ScoreDistribution[] NewDistributions() =>
        [.. models.Select(_ => new ScoreDistribution(isExact: plan.Draws is null) { IsThinned = plan.IsThinned })];

    /// <summary>
    /// Scores some of the subjects in short ranges, and passes each to <paramref name="finished"/>, one call at a
    /// time.
    /// </summary>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public void Measure(IEnumerable<IndexRange> wanted, Action<IndexRange, ScoreDistribution[]> finished)
    {
        if (plan.BoundingShare is { } share)
        {
            foreach (var whole in wanted)
                finished(whole, new DrawBounds(pool, plan.Draws!.Value, Draw, models).Measure(share, BoundingProgress));
            return;
        }
        var size = Math.Clamp(Subjects / (32 * pool.Threads), 1, 256);
        var jobs = wanted.SelectMany(range => range.Split(size)).ToList();
        var gate = new Lock();
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            var part = Measure(worker, jobs[job]);
            if (pool.Stopping.IsCancellationRequested)
                return;
            lock (gate)
                finished(jobs[job], part);
        });
        pool.Stopping.ThrowIfCancellationRequested();
    }

    public static Score AsBounds(Answer<bool> fits)
    {
        if (!fits.IsKnown)
            return Score.Between(0, null, fits.Stop);
        return fits.Value ? Score.Exactly(0) : Score.Between(1, null, StopReason.Limit);
    }

    private ScoreDistribution[] Measure(Worker worker, IndexRange range)
    {
        var part = NewDistributions();
        for (var place = range.Start; place < range.End && !pool.Stopping.IsCancellationRequested; place++)
        {
            var number = (int)(place * slice.Count + slice.Index);
            var (profile, weight) = classes?[number] ?? (Draw(number), BigInteger.One);
            var subject = new SubjectSolver(worker, profile, shared: null);
            var scores = new Score[models.Count];
            for (var model = 0; model < models.Count; model++)
            {
                var effort = plan.CutoffOnly ? ceilings[model].Effort : Effort.Full;
                var score = plan.FitOnly ? AsBounds(subject.Fits(models[model])) : subject.Score(models[model], effort);
                if (plan.CutoffOnly)
                    ceilings[model].See(score, weight);
                part[model].Add(ScoreClass.Of(score), weight);
                scores[model] = score;
            }
            census?.Remember(number, scores);
        }
        return part;
    }

    private Profile Draw(int number) => Simulation.Uniform(plan.Design, new SplitMix(plan.Seed, number));
}
