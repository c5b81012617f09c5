using BoundedChoice.Encodings;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>What Z3 has confirmed of some results. The names are part of a results folder's format.</summary>
/// <param name="Level">What was asked for.</param>
/// <param name="Z3">Its version; null if it was not there.</param>
internal sealed record Verification(VerifyLevel Level, string? Z3)
{
    /// <summary>The scores that are known, and of those the ones confirmed.</summary>
    public long Scores { get; init; }
    public long ConfirmedScores { get; init; }

    /// <summary>The same for complete lists, where all are verified.</summary>
    public long Lists { get; init; }
    public long ConfirmedLists { get; init; }

    /// <summary>Whether the run left the lists out.</summary>
    public bool LacksLists { get; init; }

    public Verification Plus(Verification other) =>
        new(Level < other.Level ? Level : other.Level, Z3 ?? other.Z3)
        {
            LacksLists = LacksLists || other.LacksLists,
            Scores = Scores + other.Scores,
            ConfirmedScores = ConfirmedScores + other.ConfirmedScores,
            Lists = Lists + other.Lists,
            ConfirmedLists = ConfirmedLists + other.ConfirmedLists,
        };
}

/// <summary>Z3 and the search that found a result disagree, so one of them or an encoding is at fault.</summary>
internal sealed class DisagreementException(Subject subject, ChoiceModel model, string claim)
    : Exception($"Z3 does not confirm that under {model.Name} subject {subject.Id} {claim}")
{
    public Subject Subject => subject;
    public ChoiceModel Model => model;

    /// <summary>Which primitives were listed; null if it is the score that is at fault.</summary>
    public Selection? Listed { get; init; }
}

/// <summary>Has Z3 prove results a second time. What it has confirmed for one dataset serves the next.</summary>
internal sealed class Verifier(WorkerPool pool, VerifyLevel level, Selection selection) : IDisposable
{
    private const int ClaimsInJob = 128;

    /// <summary>In a sample, a problem may take about five times its estimate.</summary>
    private const int StepsForCost = 15;

    private readonly ConcurrentDictionary<Worker, Z3Checker> checkers = [];

    public static bool IsClaim(Score score) => score.Status is SearchStatus.Complete or SearchStatus.Infeasible;

    /// <summary>Whether this would add to what was confirmed before.</summary>
    public bool Improves(Verification? earlier, bool hasLists) =>
        (level == VerifyLevel.All && earlier?.LacksLists == hasLists)
        || level > (earlier?.Level ?? VerifyLevel.None)
        || (level != VerifyLevel.None && earlier!.Z3 is null && Z3Library.IsAvailable);

    /// <param name="subjects">All those of the dataset.</param>
    /// <param name="resultOf">By problem: what was found; null for a problem that is another shard's.</param>
    /// <param name="progress">Is told the share that is done.</param>
    /// <exception cref="DisagreementException">Z3 finds otherwise.</exception>
    public Verification Run(
        IReadOnlyList<Subject> subjects,
        ChoiceModel[] models,
        Func<long, ModelResult?> resultOf,
        Action<double> progress
    )
    {
        var numbers = Enumerable.Range(0, subjects.Count * models.Length).Select(number => (long)number);
        var summary = new Verification(level, Z3Library.Version)
        {
            Scores = numbers.LongCount(HasScore),
            Lists = numbers.LongCount(number => ListedIn(number) is not null),
        };
        if (!Z3Library.IsAvailable)
            return summary;

        var profiles = new Profile?[subjects.Count];
        var planned = level == VerifyLevel.All ? numbers : VerificationPlan.Sample(ProfileOf, subjects.Count, models);
        var claims = planned.Where(HasScore).GroupBy(ClaimOf).ToList();
        var jobs = claims.GroupBy(same => (same.Key.Problem.Domain, same.Key.Problem.Model)).SelectMany(Jobs).ToList();
        long scores = 0,
            lists = 0;
        pool.ForEach(
            jobs.Count,
            (worker, job) =>
            {
                foreach (var same in jobs[job])
                {
                    var verdict = Judge(worker, subjects[(int)(same.First() / models.Length)], same.Key);
                    Interlocked.Add(ref scores, verdict.HasScore ? same.Count() : 0);
                    Interlocked.Add(ref lists, verdict.HasList ? same.Count() : 0);
                }
            },
            progress
        );
        return summary with { ConfirmedScores = scores, ConfirmedLists = lists };

        Profile ProfileOf(int subject) => profiles[subject] ??= Profile.Of(subjects[subject]);

        bool HasScore(long number) => resultOf(number) is { } result && IsClaim(result.Score);

        long? ListedIn(long number) =>
            level == VerifyLevel.All && resultOf(number)?.Undominated is { Status: SearchStatus.Complete } list
                ? list.Count
                : null;

        Claim ClaimOf(long number) =>
            new(
                new Problem(ProfileOf((int)(number / models.Length)), models[number % models.Length]),
                resultOf(number)!.Score.Value,
                ListedIn(number)
            );
    }

    public void Dispose()
    {
        foreach (var checker in checkers.Values)
            checker.Dispose();
    }

    /// <summary>Claims that share a formula go to a thread together.</summary>
    private static IEnumerable<IGrouping<Claim, long>[]> Jobs(IEnumerable<IGrouping<Claim, long>> alike) =>
        alike.Chunk(alike.First().Key is { Listed: null } claim && Z3Checker.CanShare(claim.Problem) ? ClaimsInJob : 1);

    private Verdict Judge(Worker worker, Subject subject, Claim claim)
    {
        if (pool.Cache.TryGet<Verdict>((claim, level, selection), out var known))
            return known;

        var checker = checkers.GetOrAdd(worker, _ => new Z3Checker());
        var steps =
            level == VerifyLevel.All
                ? 0
                : (uint)Math.Min(int.MaxValue, StepsForCost * VerificationPlan.Cost(claim.Problem.Domain));
        bool? isScore = null;
        var stop = worker.Attempt(new SearchProgress(subject.Id, claim.Problem.Model, "asking Z3"), () =>
            isScore = checker.IsScore(claim.Problem, claim.Score, worker.NewDeadline(), steps)
        );
        if (isScore == false)
        {
            throw new DisagreementException(
                subject,
                claim.Problem.Model,
                claim.Score is { } score ? $"has the score {score}" : "has no primitive"
            );
        }

        var verdict = new Verdict(
            isScore == true,
            isScore == true && claim.Listed is not null && ConfirmsList(worker, checker, subject, claim)
        );
        if (stop == StopReason.None)
            pool.Cache.Put((claim, level, selection), verdict, 300 + 4L * claim.Problem.Domain.Cells);

        return verdict;
    }

    /// <summary>The list is made again, since few are kept in memory. False if time ran out.</summary>
    private bool ConfirmsList(Worker worker, Z3Checker checker, Subject subject, Claim claim)
    {
        var (problem, score) = (claim.Problem, claim.Score!.Value);
        var listing = default(Listing);
        var isSound = true;
        var stop = Stops.Attempt(() =>
        {
            var listed = new ListedPrimitives(problem, selection, worker.NewDeadline());
            listing = worker
                .Open(subject)
                .Enumerate(problem.Model, Score.Exactly(score), selection, long.MaxValue, primitive =>
                {
                    isSound &= problem.Mistakes(primitive) == score;
                    listed.Add(primitive);
                });
            if (listing.Stop == StopReason.None)
            {
                isSound &=
                    listing.Count == claim.Listed && checker.LacksNothing(problem, score, listed, worker.NewDeadline());
            }
        });
        return isSound
            ? stop == StopReason.None && listing.Stop == StopReason.None
            : throw new DisagreementException(subject, problem.Model, $"has just the {claim.Listed} primitives found")
            {
                Listed = selection,
            };
    }

    /// <summary>A score, and the length of a complete list. Subjects who chose alike make the same claim.</summary>
    private readonly record struct Claim(Problem Problem, int? Score, long? Listed);

    private sealed record Verdict(bool HasScore, bool HasList);
}
