using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>How many simulated people had one rational score, and one score under a model.</summary>
internal sealed record ScoreCount(int Rational, int Score, int People);

/// <summary>Followers of one model and rational people, who all tremble at one level.</summary>
/// <param name="Model">The model's place in the list.</param>
/// <param name="Level">The chance of a tremble.</param>
/// <param name="Others">The rational people's. Only their rational scores are found.</param>
internal sealed record FollowerSample(int Model, double Level, ScoreCount[] Followers, ScoreCount[] Others)
{
    /// <summary>By kind of slip: the twins of a study of such people. Null where finding them costs too much.</summary>
    public TwinMoments[][]? Twins { get; init; }

    public double MeanRationalScore() =>
        Followers.Sum(alike => (double)alike.Rational * alike.People) / Followers.Sum(alike => alike.People);
}

/// <summary>
/// People who follow one model on one design: each has an answer to every menu, such that the model fits them all and
/// rational choice does not.
/// </summary>
/// <param name="model">The model's place in its list.</param>
/// <param name="draws">How many are wanted.</param>
/// <param name="steps">What each of finding, drawing and scoring them may take.</param>
internal sealed class Followers(Sampler sampler, int model, Design design, int draws, long steps)
{
    private const int MostAttemptsForEach = 4;
    private const int LeastDraws = 60;
    private const int MostDraws = 400;

    /// <summary>With fewer scores than this, the power is left unknown.</summary>
    private const int LeastScored = 30;

    /// <summary>Finding the level draws about so many people for each follower.</summary>
    private const int DrawsForLevel = 21;

    private List<int[]>? answers;

    /// <summary>How many a plan aims at.</summary>
    public static int DrawsFor(Sampler sampler, Design design)
    {
        var scored = Budget.PlannedFollowers / sampler.PlannedSteps(design);
        return (int)
            Math.Clamp(
                Math.Min(scored, 3 * Budget.PlannedNoiseLevel / SimulatedPeople.Steps(design)),
                LeastDraws,
                MostDraws
            );
    }

    public bool IsAffordable => DrawsForLevel * draws * SimulatedPeople.Steps(design) <= 2.0 * steps;

    /// <summary>By follower and menu: the cell that they mean to choose. The other methods need at least one.</summary>
    public List<int[]> Answers(Worker worker) =>
        answers ??= sampler.Remember(
            (typeof(Followers), design.Key, model, draws, steps),
            4L * draws * (8 + design.Repeats.Length),
            () => FindAnswers(worker)
        );

    /// <summary>
    /// The level, of so many equal parts, at which this share of followers gives about this mean rational score.
    /// </summary>
    public double LevelFor(double share, double mean, int parts)
    {
        var (low, high) = (0, parts);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = Excess(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (Math.Abs(Excess(low)) < Math.Abs(Excess(high)) ? low : high) / (double)parts;

        double Excess(int part)
        {
            var (followers, others) = People(part / (double)parts);
            return share * followers.Rational.Average() + (1 - share) * others.Rational.Average() - mean;
        }
    }

    /// <summary>Null if some follower's score is not found, or too few are.</summary>
    public FollowerSample? At(double level)
    {
        var (followers, others) = People(level);
        var scores = sampler.Pool.Spend<int?>(draws, new Allowance(steps), (worker, draw) =>
        {
            var person = worker.OpenForBudget(followers.ProfileOf(draw), [sampler.Models[model]]);
            var score = person.Score(sampler.Models[model], sampler.Budget.OneScore).Value;
            return new(score, person.Steps) { IsLast = score is null };
        });
        if (
            scores.Count < LeastScored
            || scores.Contains(null)
            || followers.Rational.Concat(others.Rational).Contains(SimulatedPeople.Unscored)
        )
        {
            return null;
        }
        return new FollowerSample(
            model,
            level,
            Counted(followers.Rational.Zip(scores, (rational, score) => (rational, score!.Value))),
            Counted(others.Rational.Select(rational => (rational, 0)))
        );
    }

    private static ScoreCount[] Counted(IEnumerable<(int Rational, int Score)> people) =>
        [
            .. people
                .Order()
                .CountBy(person => person)
                .Select(alike => new ScoreCount(alike.Key.Rational, alike.Key.Score, alike.Value)),
        ];

    /// <summary>Followers, and twice as many rational people, with their rational scores.</summary>
    private (SimulatedPeople Followers, SimulatedPeople Others) People(double level)
    {
        var meant = answers!;
        var followers = sampler.People((design.Key, model, draws, steps, level), () =>
            Trembling(follows: true, (draw, random, counts) =>
                Tremble(meant[draw % meant.Count], level, random, counts)
            )
        );
        var others = sampler.People((design.Key, draws, level), () => Trembling(follows: false, null));
        sampler.FindRationalScores([(followers, draws), (others, 2 * draws)]);
        return (followers, others);

        SimulatedPeople Trembling(bool follows, Answering? answering) =>
            new(design, NoiseKind.Tremble, level, SplitMix.SeedFor(sampler.Seed, $"followers {follows}"), answering);
    }

    private void Tremble(int[] meant, double level, SplitMix random, int[] counts)
    {
        var domain = design.Domain;
        for (var menu = 0; menu < meant.Length; menu++)
        {
            for (var showing = 0; showing < design.Repeats[menu]; showing++)
            {
                counts[
                    random.Fraction() < level
                        ? domain.FirstCell(menu) + random.Below(domain.Menus[menu].Count)
                        : meant[menu]
                ]++;
            }
        }
    }

    /// <summary>Of strength 1.</summary>
    private List<int[]> FindAnswers(Worker worker)
    {
        var domain = design.Domain;
        using var source = new FollowerSource(sampler.Models[model], design, worker.NewDeadline());
        var random = SplitMix.Named(sampler.Seed, $"followers {design.Key}");
        var found = new List<int[]>();
        for (var attempt = 0; attempt < MostAttemptsForEach * draws && found.Count < draws; attempt++)
        {
            if (source.Steps > 2.0 * steps)
                return found.Count < LeastScored ? [] : found;
            if (source.Next(strength: 1, random, attempts: 1) is not { } meant)
                continue;
            var choices = meant.Where(row => row.Menu.Count > 1);
            found.Add([.. choices.Select(row => domain.Cell(domain.IndexOf(row.Menu), row.Choice))]);
        }
        return found;
    }
}
