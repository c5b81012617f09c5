using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>
/// Areas, and bounds on cut-offs, where the budget cannot pay for enough random choosers' scores. Each draw is tested
/// for a fit, and then each round gives more work to fewer draws: those whose lower bounds hold a cut-off open.
/// </summary>
/// <param name="plans">What is wanted on each design.</param>
internal sealed class ChooserBounds(Sampler sampler, List<AreaPlan> plans)
{
    private const int UsualDraws = 200;
    private const int TrialDraws = 8;

    /// <summary>By round after the first: one draw in so many is taken.</summary>
    private static readonly int[] Sparseness = [4, 16];

    private readonly Allowance allowance = new(sampler.Budget.RandomChoosers);
    private readonly Dictionary<int, long?> prices = plans.ToDictionary(
        plan => plan.Number,
        plan => sampler.Price(plan.Design)
    );
    private double? stepsOfScores;

    public Action<double>? Progress { get; init; }

    /// <summary>For each design, if it is to have a cut-off.</summary>
    public int LeastDraws => Math.Max(ScoreDistribution.LeastDrawsForCutoff, UsualDraws / plans.Count);

    /// <summary>The steps that one draw's scores will take: their price, or else what a few trial draws took.</summary>
    public double Price(AreaPlan plan) =>
        prices[plan.Number] ?? (stepsOfScores ??= Trial()) * DesignSize.Steps(plan.Design);

    /// <param name="parts">By design. The draws on a whole design serve its parts, where they can.</param>
    public List<AreaPart> Find(Dictionary<int, DesignPart> parts)
    {
        var models = Enumerable.Range(0, sampler.Models.Count).ToList();
        var wholes = (
            from whole in plans.Select(plan => parts.GetValueOrDefault(plan.Number)?.Whole).OfType<Design>().Distinct()
            from model in models
            where sampler.Models[model].HasTable || sampler.Models[model].IsBestOfOrder
            select new Sample(new AreaPlan(whole, UsualDraws, sampler.Seed), model)
        ).ToDictionary(sample => (sample.Plan.Design, sample.Model));
        Fill([.. wholes.Values], allowance.Left / 2);

        var samples = plans
            .SelectMany(
                _ => models,
                (plan, model) => Shared(plan, model) ?? new Sample(plans.Count > 1 ? plan.Thinned() : plan, model)
            )
            .ToList();
        Fill(samples.FindAll(sample => sample.Scores.Count == 0), allowance.Left);
        return samples.ConvertAll(sample =>
            AreaPart.Of(
                sample.Plan with
                {
                    IsThinned = sample.Plan.IsThinned || sample.Scores.Count < ScoreDistribution.LeastDrawsForCutoff,
                },
                [],
                [(sample.Model, sample.Distribution())]
            )
        );

        Sample? Shared(AreaPlan plan, int model) =>
            parts.TryGetValue(plan.Number, out var part)
                ? wholes.GetValueOrDefault((part.Whole, model))?.On(plan, part.Missed)
                : null;
    }

    /// <summary>The steps that trial draws took for each that was planned; infinity if one was given up.</summary>
    private double Trial()
    {
        var unpriced = plans.FindAll(plan => prices[plan.Number] is null);
        var effort = new Effort(Work: allowance.Left / LeastDraws / plans.Count);
        var tried = sampler.Pool.Spend<double>(TrialDraws, new Allowance(allowance.Left / 16), (worker, job) =>
        {
            var plan = unpriced[job * unpriced.Count / TrialDraws];
            var person = new SubjectSolver(worker, plan.Draw(-1 - job), shared: null);
            var isHard = Array.Exists(sampler.Score(person, null, _ => effort), score =>
                score.Stop == StopReason.Limit
            );
            return new(isHard ? double.PositiveInfinity : person.Steps / DesignSize.Steps(plan.Design), person.Steps)
            {
                IsLast = isHard,
            };
        });
        return tried.DefaultIfEmpty(double.PositiveInfinity).Average();
    }

    /// <summary>Every sample gets one draw, whose test for a fit shows how many more can be afforded.</summary>
    private void Fill(List<Sample> samples, long steps)
    {
        if (samples.Count == 0)
            return;
        var own = new Allowance(steps);
        var forFits = new Allowance(long.MaxValue);
        Draw(samples, 0, 1, new Effort(Enough: 1, Work: 0), forFits);
        var round = Math.Max(1, long.MaxValue - forFits.Left);
        own.Spend(round);

        // A cut-off is worth all the steps. Where even those are too few for one, the areas need far less.
        var draws = (int)Math.Clamp(steps / round / 2, 1, LeastDraws);
        if (steps / round >= ScoreDistribution.LeastDrawsForCutoff)
            draws = Math.Max(draws, ScoreDistribution.LeastDrawsForCutoff);
        var hasCutoffs = draws >= ScoreDistribution.LeastDrawsForCutoff;
        var work = Math.Max(0, steps / 2 / draws - round) / samples.Count;
        Draw(samples, 1, draws, hasCutoffs ? new Effort(Work: work) : new Effort(Enough: 1, Work: 0), own);
        foreach (var (place, sparseness) in (hasCutoffs ? Sparseness : []).Index())
            Tighten(samples, draws / sparseness, own, own.Left / (Sparseness.Length - place));
        allowance.Spend(steps - own.Left);
    }

    private void Draw(List<Sample> samples, int first, int end, Effort effort, Allowance steps)
    {
        var unknown = Score.Between(0, null, StopReason.Limit);
        var scores = sampler.Pool.Spend(
            (end - first) * samples.Count,
            steps,
            (worker, job) =>
                Improve(worker, samples[job % samples.Count], first + job / samples.Count, unknown, effort),
            Progress
        );
        foreach (var (job, score) in scores.Index())
            samples[job % samples.Count].Scores.Add(score);
    }

    /// <summary>Shares some steps among the lowest draws of each sample.</summary>
    private void Tighten(List<Sample> samples, int lowest, Allowance allowed, long steps)
    {
        var jobs = (
            from sample in samples
            let enough = Math.Max(1, sample.Distribution().GreatestCutoff ?? int.MaxValue)
            from draw in sample.Open(enough).Take(lowest).Index()
            orderby draw.Index
            select (Sample: sample, Draw: draw.Item, Enough: enough)
        ).ToList();
        var work = steps / Math.Max(1, jobs.Count);
        var scores = sampler.Pool.Spend(jobs.Count, allowed, (worker, job) =>
        {
            var (sample, draw, enough) = jobs[job];
            return Improve(worker, sample, draw, sample.Scores[draw], new Effort(enough, work));
        });
        foreach (var (job, score) in jobs.Zip(scores))
            job.Sample.Scores[job.Draw] = score;
    }

    private Charged<Score> Improve(Worker worker, Sample sample, int draw, Score before, Effort effort)
    {
        var model = sampler.Models[sample.Model];
        var person = new SubjectSolver(worker, sample.Plan.Draw(draw), shared: null);
        var isAffordable = effort.Work > (worker.Backend.Price(new Problem(person.Profile, model)) ?? 0);
        var score = isAffordable ? Joined(before, person.Score(model, effort, before.Upper)) : before;

        // The area needs to know whether the draw fits.
        if (score is { Stop: StopReason.Limit, Lower: 0 })
            score = Joined(score, person.Score(model, sampler.Budget.OneScore with { Enough = 1 }, score.Upper));
        return new(score, person.Steps);
    }

    private static Score Joined(Score before, Score after) =>
        after.IsUnknown ? Within(Math.Max(before.Lower, after.Lower), after.Upper ?? before.Upper, after.Stop) : after;

    private static Score Within(int lower, int? upper, StopReason stop) =>
        lower == upper ? Score.Exactly(lower) : Score.Between(lower, upper, stop);

    /// <summary>What is known of the scores of one plan's first draws, under one model.</summary>
    private sealed record Sample(AreaPlan Plan, int Model)
    {
        public List<Score> Scores { get; private init; } = [];

        /// <summary>The draws that may be below a score, the lowest first.</summary>
        public IEnumerable<int> Open(int enough) =>
            Enumerable
                .Range(0, Scores.Count)
                .Where(draw => Scores[draw] is { Stop: StopReason.Limit } open && open.Lower < enough)
                .OrderBy(draw => Scores[draw].Lower)
                .ThenBy(draw => Scores[draw].Upper);

        /// <summary>
        /// The same draws with some trials left out; null if that leaves the area open. Where a model's primitives do
        /// not depend on the menus, leaving a trial out lowers a score by one at most.
        /// </summary>
        public Sample? On(AreaPlan part, int missed)
        {
            var scores = Scores.ConvertAll(score =>
                Within(Math.Max(0, score.Lower - missed), score.Upper, score.IsUnknown ? score.Stop : StopReason.Limit)
            );
            return scores.Exists(score => score.IsBelow(1) is null)
                ? null
                : new Sample(part, Model) { Scores = scores };
        }

        public ScoreDistribution Distribution()
        {
            var distribution = new ScoreDistribution(isExact: false);
            foreach (var score in Scores)
                distribution.Add(ScoreClass.Of(score), 1);
            return distribution;
        }
    }
}
