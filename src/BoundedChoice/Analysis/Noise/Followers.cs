using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>How many simulated people had one rational score, and one score under a model.</summary>
internal sealed record ScoreCount(int Rational, int Score, int People);

/// <summary>Followers of one model and rational people, who all tremble at one level.</summary>
/// <param name="Model">The model's place in the list.</param>
/// <param name="Level">The chance of a tremble.</param>
/// <param name="Followers">Their scores.</param>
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
/// rational choice does not. One thread at a time may use an instance.
/// </summary>
internal sealed class Followers(ChoiceModel model, Design design, int draws, long seed)
{
    private const int MostAttemptsForEach = 4;

    private readonly Dictionary<(bool Follows, double Level), DrawRow> rows = [];
    private readonly Dictionary<double, FollowerSample?> samples = [];

    private List<int[]>? answers;

    /// <summary>As many draws as a fixed amount of work allows.</summary>
    public static int DrawsFor(Design design, int backendCost) =>
        (int)
            Math.Clamp(
                Math.Min(6000 / (AreaPlan.CostOfSubject(design) * backendCost), 600_000 / NoisyDraws.Cost(design)),
                60,
                400
            );

    /// <summary>By follower and menu: the cell that they mean to choose. The other methods need at least one.</summary>
    public List<int[]> Answers(Worker worker) => answers ??= FindAnswers(worker);

    /// <summary>
    /// The level, of so many equal steps, at which this share of followers gives about this mean rational score.
    /// </summary>
    public double LevelFor(Worker worker, double share, double mean, int steps)
    {
        var (low, high) = (0, steps);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = Excess(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (Math.Abs(Excess(low)) < Math.Abs(Excess(high)) ? low : high) / (double)steps;

        double Excess(int step) =>
            share * Row(worker, follows: true, step / (double)steps).Rational.Average()
            + (1 - share) * Row(worker, follows: false, step / (double)steps).Rational.Average()
            - mean;
    }

    /// <summary>Null if some follower's score is not found.</summary>
    public FollowerSample? At(Worker worker, int place, double level)
    {
        if (samples.TryGetValue(level, out var known))
            return known;
        if (Score(worker, Row(worker, follows: true, level)) is not { } followers)
            return samples[level] = null;

        var others = Counted(Row(worker, follows: false, level).Rational.Select(rational => (rational, 0)));
        return samples[level] = new FollowerSample(place, level, followers, others);
    }

    private static ScoreCount[] Counted(IEnumerable<(int Rational, int Score)> people) =>
        [
            .. people
                .Order()
                .CountBy(person => person)
                .Select(alike => new ScoreCount(alike.Key.Rational, alike.Key.Score, alike.Value)),
        ];

    private ScoreCount[]? Score(Worker worker, DrawRow row)
    {
        var people = new NoisyDraws(row);
        var scores = new List<(int, int)>();
        foreach (var (draw, rational) in row.Rational.Index())
        {
            if (worker.Open(people.ProfileOf(draw)).Score(model, Budget.Usual.OneScore).Value is not { } score)
                return null;

            scores.Add((rational, score));
        }

        return Counted(scores);
    }

    private DrawRow Row(Worker worker, bool follows, double level)
    {
        if (rows.TryGetValue((follows, level), out var known))
            return known;

        var row = new DrawRow(design, NoiseKind.Tremble, level, SplitMix.SeedFor(seed, $"followers {follows}"))
        {
            Answers = follows
                ? (draw, random, counts) => Tremble(Answers(worker)[draw % answers!.Count], level, random, counts)
                : null,
        };
        row.Rational.AddRange(
            new NoisyDraws(row).RationalScores(worker, new IndexRange(0, follows ? draws : 2 * draws))
        );
        return rows[(follows, level)] = row;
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

    /// <summary>
    /// The menus are taken in random order, and each gets a random item among those that the model still allows.
    /// </summary>
    private List<int[]> FindAnswers(Worker worker)
    {
        var (domain, deadline) = (design.Domain, worker.NewDeadline());
        var encoding = model.Encode(new Formula(deadline.Check), domain);
        var cells = domain
            .Menus.Select((menu, index) => Enumerable.Range(domain.FirstCell(index), menu.Count).ToArray())
            .ToArray();
        Literal[] chooses = [.. domain.AllCells().Select(cell => encoding.Chooses(cell.Menu, cell.Item))];
        foreach (var menu in cells)
            encoding.Formula.Require(Array.ConvertAll(menu, cell => chooses[cell]));

        using var solver = new TieredSolver(encoding.Formula, []);
        var random = SplitMix.Named(seed, $"followers {design.Key}");
        var found = new List<int[]>();
        for (var attempt = 0; attempt < MostAttemptsForEach * draws && found.Count < draws; attempt++)
        {
            solver.Prefer([.. random.Shuffled(cells).SelectMany(random.Shuffled).Select(cell => chooses[cell])]);
            if (!solver.Solve([], deadline))
                break;

            var meant = Array.ConvertAll(cells, menu => Array.Find(menu, cell => solver.Holds(chooses[cell])));
            var profile = new Profile(domain, [.. chooses.Select(literal => solver.Holds(literal) ? 1 : 0)]);
            if (
                new SubjectSolver(worker, profile, shared: null).Fits(ModelCatalog.Parse("rc")) is
                { IsKnown: true, Value: false }
            )
            {
                found.Add(meant);
            }
        }

        return found;
    }
}
