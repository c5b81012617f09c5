using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>The numbers that are <c>Index</c> modulo <c>Count</c>.</summary>
internal readonly record struct Slice(int Index, int Count)
{
    public static Slice Whole => new(0, 1);
}

/// <summary>Scores uniform random choosers on a dataset's designs.</summary>
internal sealed class RandomChoosers(Sampler sampler)
{
    private const int MostInJob = 256;

    /// <summary>The most classes on one design that are worth remembering for twins.</summary>
    private const int MostClassesRemembered = 200_000;

    private static readonly TimeSpan RecordingInterval = TimeSpan.FromSeconds(0.5);

    /// <summary>Which choosers to take of a plan that the budget does not govern. Any other is scored whole.</summary>
    public Slice Slice { get; init; } = Slice.Whole;

    /// <summary>
    /// Whether only the area and the cut-off are wanted, so that a draw which is above it needs no score.
    /// </summary>
    public bool CutoffOnly { get; init; }

    /// <summary>Whether twins will follow, who are in the classes that an exact area scores.</summary>
    public bool ServesTwins { get; init; }

    public Action<double>? Progress { get; init; }

    /// <summary>All at once, for some designs of a dataset.</summary>
    public AreaTable Measure(DesignIndex dataset, List<int> designs)
    {
        var parts = new List<AreaPart>();
        Score(dataset, designs, [], parts.AddRange);
        return new AreaTable(parts);
    }

    /// <summary>
    /// Scores those that the known parts lack, and records them as it goes, from one thread at a time.
    /// </summary>
    public void Score(DesignIndex dataset, List<int> designs, List<AreaPart> known, Action<AreaPart[]> record)
    {
        var plans = AreaPlan.For(dataset, sampler);
        var isGoverned = designs
            .Select(design => plans[design])
            .ToLookup(plan => plan.Draws is not null && !sampler.Budget.IsUnlimited);
        Score([.. isGoverned[false]], Slice, known, record);
        if (isGoverned.Contains(true) && !known.Exists(part => part.IsWhole))
            record([.. Sample([.. isGoverned[true]], dataset).Select(part => part with { IsWhole = true })]);
    }

    /// <summary>As many draws as the budget allows. If that is too few for a cut-off, they are only bounded.</summary>
    private IEnumerable<AreaPart> Sample(List<AreaPlan> wanted, DesignIndex dataset)
    {
        var bounds = new ChooserBounds(sampler, wanted) { Progress = Progress };
        var affordable = sampler.Budget.RandomChoosers / wanted.Sum(plan => plan.Draws!.Value * bounds.Price(plan));
        var plans = affordable >= 1 ? wanted : wanted.ConvertAll(Fewer);
        if (affordable < 1 && bounds.LeastDraws * wanted.Sum(bounds.Price) > sampler.Budget.RandomChoosers)
            return bounds.Find(dataset.Parts).Select(part => part with { IsCut = true });
        var parts = new List<AreaPart>();
        Score(plans, Slice.Whole, [], parts.AddRange);
        var table = new AreaTable(parts);
        return plans.Select(plan => Whole(plan, table) with { IsCut = affordable < 1 });

        AreaPlan Fewer(AreaPlan plan) =>
            (wanted.Count > 1 ? plan.Thinned() : plan) with
            {
                Draws = Math.Max(bounds.LeastDraws, (int)(plan.Draws!.Value * affordable)),
            };
    }

    private AreaPart Whole(AreaPlan plan, AreaTable table, params IEnumerable<IndexRange> subjects) =>
        AreaPart.Of(plan, subjects, sampler.Models.Select((_, model) => (model, table[plan.Number, model])));

    private void Score(List<AreaPlan> plans, Slice slice, List<AreaPart> known, Action<AreaPart[]> record)
    {
        var begun = known.ToLookup(part => part.Design);
        var (waiting, fresh) = (new List<AreaPart>(), new List<AreaPlan>());
        foreach (var plan in plans)
        {
            // Many small files often share a design.
            if (!begun.Contains(plan.Number) && sampler.Pool.Cache.TryGet<AreaPart>(KeyOf(plan), out var part))
                waiting.Add(part with { Design = plan.Number });
            else
                fresh.Add(plan);
        }

        var choosers = sampler.Pool.Map(fresh.Count, (_, job) => new Choosers(this, sampler, fresh[job], slice));
        var size = Math.Clamp(choosers.Sum(own => own.All.Length) / (32 * sampler.Pool.Threads), 1, MostInJob);
        var jobs = (
            from own in choosers
            from missing in own.All.Without(begun[own.Plan.Number].SelectMany(part => part.Subjects))
            from range in missing.Split(size)
            select (Choosers: own, Range: range)
        ).ToList();
        var recorded = new List<AreaPart>();
        var clock = Stopwatch.StartNew();
        sampler.Pool.ForEach(
            jobs.Count,
            (worker, job) =>
            {
                var part = jobs[job].Choosers.Score(worker, jobs[job].Range);
                lock (waiting)
                {
                    // After a failed write the file may end in half a frame, which nothing may follow.
                    sampler.Pool.Stopping.ThrowIfCancellationRequested();
                    waiting.Add(part);
                    if (clock.Elapsed >= RecordingInterval)
                        sampler.Pool.StopOnFailure(Record);
                }
            },
            Progress
        );
        Record();

        var all = new AreaTable(recorded);
        foreach (var own in choosers.Where(own => !begun.Contains(own.Plan.Number)))
            sampler.Pool.Cache.Put(KeyOf(own.Plan), Whole(own.Plan, all, own.All), bytes: 5000);

        object KeyOf(AreaPlan plan) => sampler.Key((plan.Design.Key, plan.Draws, plan.Seed, slice, CutoffOnly));

        void Record()
        {
            var table = new AreaTable(waiting);
            var ranges = waiting.ToLookup(part => part.Design, part => part.Subjects);
            AreaPart[] joined =
            [
                .. plans
                    .Where(plan => ranges.Contains(plan.Number))
                    .Select(plan => Whole(plan, table, ranges[plan.Number].SelectMany(some => some))),
            ];
            record(joined);
            recorded.AddRange(joined);
            waiting.Clear();
            clock.Restart();
        }
    }

    /// <summary>Those of one plan, or of a slice of it.</summary>
    private sealed class Choosers(RandomChoosers owner, Sampler sampler, AreaPlan plan, Slice slice)
    {
        private readonly SubjectClasses? classes = plan.Draws is null ? sampler.ClassesOf(plan.Design) : null;
        private readonly CutoffBound[]? bounds = owner.CutoffOnly
            ? [.. sampler.Models.Select(_ => new CutoffBound(plan.Draws ?? plan.Design.PossibleSubjects))]
            : null;

        public AreaPlan Plan => plan;

        public IndexRange All =>
            new(0, ((long)(plan.Draws ?? classes!.Count) - slice.Index + slice.Count - 1) / slice.Count);

        public AreaPart Score(Worker worker, IndexRange range)
        {
            var sums = sampler.Models.Select(_ => new ScoreDistribution(isExact: classes is not null)).ToArray();
            var effort = classes is null ? sampler.Budget.OneScore : Effort.Full;
            var isRemembered = owner.ServesTwins && classes?.Count <= MostClassesRemembered;
            for (var place = range.Start; place < range.End; place++)
            {
                sampler.Pool.Stopping.ThrowIfCancellationRequested();
                var number = (int)(place * slice.Count + slice.Index);
                var (profile, weight) = classes?[number] ?? (plan.Draw(number), BigInteger.One);
                var person = isRemembered ? worker.Open(profile) : new SubjectSolver(worker, profile, shared: null);
                var scores = sampler.Score(person, null, model =>
                    bounds is null ? effort : effort with { Enough = bounds[model].Enough }
                );
                foreach (var (model, score) in scores.Index())
                {
                    bounds?[model].See(score, weight);
                    sums[model].Add(ScoreClass.Of(score), weight);
                }
            }

            return AreaPart.Of(plan, [range], sums.Index());
        }
    }
}
