using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Types;

/// <summary>All that the test of types sees of a person.</summary>
/// <param name="Stratum">The place of their design among the study's <see cref="Strata"/>.</param>
/// <param name="Questions">How many they answered.</param>
/// <param name="Reversals">
/// The pairs of items that they chose both ways round. Slips to a near rival reverse few, and so differ from a model's
/// departures even where the scores are alike.
/// </param>
/// <param name="Scores">By model.</param>
internal sealed record Record(int Stratum, int Questions, int Reversals, int Rational, int[] Scores)
{
    /// <summary>A score that is not a number must be known to be past the cap.</summary>
    public static Record Of(int stratum, int items, Observation[] answers, int rational, IEnumerable<Score> scores) =>
        new(
            stratum,
            answers.Length,
            Consistency.ReversedPairs(items, answers),
            rational,
            [.. scores.Select(score => Math.Min(Cap(answers.Length), score.Value ?? int.MaxValue))]
        );

    /// <summary>
    /// A score past this shows only that the person is no follower. Those are by far the dearest to find.
    /// </summary>
    public static int Cap(int questions) => Math.Max(4, (questions + 4) / 5);
}

/// <summary>
/// A kind of people to draw: rational ones, or else the followers of a model at each of some strengths.
/// </summary>
/// <param name="Rational">Null for followers.</param>
/// <param name="Model">The place of the model; -1 for rational people.</param>
/// <param name="Strengths">One 0 for rational people.</param>
/// <param name="Levels">Those of the noise.</param>
internal sealed record PeopleKind(RationalKind? Rational, int Model, double[] Strengths, double[] Levels)
{
    public const int UsualInRound = 8;

    /// <summary>How many are drawn in one round, at each strength and level.</summary>
    public int InRound { get; init; } = UsualInRound;

    public static PeopleKind Of(RationalKind kind) => new(kind, -1, [0], kind.Levels);
}

/// <summary>People of one kind, strength and level of noise, in one stratum.</summary>
internal readonly record struct Component(int Kind, double Strength, double Level, int Stratum);

/// <summary>The design on which a few people of every kind are drawn.</summary>
internal sealed record Round(Design Design, int Stratum = 0)
{
    /// <summary>Some times the rounds that a study with one design wants.</summary>
    public static List<Round> On(Design design, int times = 1) =>
        [.. Enumerable.Repeat(new Round(design), times * TypeModel.RoundsOn(design))];
}

/// <summary>A simulated person, whose kind is known.</summary>
/// <param name="Component">What they were drawn from.</param>
/// <param name="Fails">By model, whether they score more than the answers alone force on any model.</param>
internal sealed record KnownPerson(Component Component, Record Record, bool[] Fails);

/// <summary>
/// Draws and scores people of known kinds, in rounds. A round has a few of every component on one design, so subjects
/// with many designs cost no more than those with one.
/// </summary>
/// <param name="wanted">The rounds, of which the budget may pay for only the first.</param>
/// <param name="purpose">It names the random streams.</param>
internal sealed class KnownPeople(Sampler sampler, List<Round> wanted, string purpose)
{
    private const int AttemptsForFollower = 150;

    /// <summary>Making a person's answers and their profile, for each cell of the design.</summary>
    private const int StepsForCell = 30;

    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", sampler.Models[0].Semantics);

    /// <summary>
    /// The people of as many whole rounds as the steps pay for; unknown if that is fewer than the least.
    /// </summary>
    public Answer<List<KnownPerson>> Draw(
        List<PeopleKind> kinds,
        long steps,
        int leastRounds,
        Action<double>? progress = null
    )
    {
        var jobs = new List<Answer<List<KnownPerson>>>();
        var mostInRound = steps / leastRounds;
        var allowance = new Allowance(steps);

        // A first pair of rounds shows whether the rest can be paid for.
        var trial = Math.Min(2, wanted.Count);
        Add(trial, new Allowance(trial * mostInRound));
        if (jobs.Count == trial * kinds.Count && jobs[^1].IsKnown)
            Add(wanted.Count, allowance);

        var rounds = jobs.Count(job => job.IsKnown) / kinds.Count;
        var stop = jobs.Select(job => job.Stop).Foremost();
        if (stop is not (StopReason.None or StopReason.Limit))
            return new([], stop);
        return rounds < leastRounds
            ? new([], StopReason.Limit)
            : new([.. jobs.Take(rounds * kinds.Count).SelectMany(job => job.Value)]);

        void Add(int rounds, Allowance part)
        {
            var (first, before) = (jobs.Count, part.Left);
            jobs.AddRange(
                sampler.Pool.Spend(
                    rounds * kinds.Count - first,
                    part,
                    (worker, job) =>
                        Draw(worker, kinds, (first + job) % kinds.Count, (first + job) / kinds.Count, mostInRound),
                    part == allowance ? progress : null
                )
            );
            if (part != allowance)
                allowance.Spend(before - part.Left);
        }
    }

    private Charged<Answer<List<KnownPerson>>> Draw(
        Worker worker,
        List<PeopleKind> kinds,
        int kind,
        int round,
        long mostSteps
    )
    {
        var (design, own) = (wanted[round].Design, kinds[kind]);
        var name = own.Rational?.Name ?? sampler.Models[own.Model].Name;
        var random = new SplitMix(SplitMix.SeedFor(sampler.Seed, $"{purpose} {name}"), round);
        var people = new List<KnownPerson>();
        var left = new Allowance(mostSteps);
        var stop = Stops.Attempt(() =>
        {
            var drawn = own.Rational is null
                ? Followers(worker, design, own, random, left)
                : Maximisers(design, own, random);
            foreach (var (strength, level, rows) in drawn)
            {
                var answers = design.HasRepeats ? UsualAnswers.Of(rows, random) : rows;
                var component = new Component(kind, strength, level, wanted[round].Stratum);
                people.Add(Score(worker, component, design.Domain, answers, left));
            }
        });
        return new(new(people, stop), mostSteps - left.Left) { IsLast = stop != StopReason.None };
    }

    private static IEnumerable<(double Strength, double Level, Observation[] Rows)> Maximisers(
        Design design,
        PeopleKind kind,
        SplitMix random
    ) =>
        from level in kind.Levels
        from _ in Enumerable.Range(0, kind.InRound)
        select (0.0, level, design.Showings().Select(kind.Rational!.NewPerson(design, level, random)).ToArray());

    /// <summary>They end where none is found, as on a design that has no follower.</summary>
    private IEnumerable<(double Strength, double Level, Observation[] Rows)> Followers(
        Worker worker,
        Design design,
        PeopleKind kind,
        SplitMix random,
        Allowance left
    )
    {
        using var source = new FollowerSource(sampler.Models[kind.Model], design, worker.NewDeadline());
        var charged = 0L;
        var cases =
            from strength in kind.Strengths.OrderByDescending(Math.Abs)
            from level in kind.Levels
            from _ in Enumerable.Range(0, kind.InRound)
            select (strength, level);
        var lacking = double.NaN;
        foreach (var (strength, level) in cases.Where(each => each.strength != lacking))
        {
            var meant = source.Next(strength, random, AttemptsForFollower);
            left.Spend(source.Steps - charged);
            charged = source.Steps;
            if (meant is not null)
                yield return (strength, level, Simulation.Tremble(design, meant, level, random));
            else if (strength == FollowerSource.WholePrimitive)
                lacking = strength;
            else
                yield break;
        }
    }

    private KnownPerson Score(Worker worker, Component component, Domain domain, Observation[] answers, Allowance left)
    {
        sampler.Pool.Stopping.ThrowIfCancellationRequested();
        if (left.IsSpent)
            throw new SearchStoppedException(StopReason.Limit);
        var models = sampler.Models;
        left.Spend(StepsForCell * domain.Cells);
        if (
            Consistency.IsRational(domain.Items, answers)
            && models.All(model => model.IsRationalChoice || model.Extends(rational))
        )
        {
            var flawless = new Record(component.Stratum, answers.Length, 0, 0, new int[models.Count]);
            return new(component, flawless, new bool[models.Count]);
        }

        // The other back ends count no steps, and are many times slower.
        left.Spend((worker.Backend.Cost - 1) * Budget.SmallSubject);
        var person = worker.OpenForBudget(Profile.Of(domain, answers), [rational, .. models]);
        var effort = new Effort(Work: Math.Min(Math.Max(1, left.Left), long.MaxValue - 1));
        var own = person.Score(rational, effort);
        var cap = Record.Cap(answers.Length);
        var scores = own.IsUnknown ? [] : sampler.Score(person, null, _ => effort with { Enough = cap });

        // A price is for a score in full. With the cap it takes about half of that.
        left.Spend(person.SharesResults ? person.Steps / 2 : person.Steps);
        if (
            scores.Where(score => score.Lower < cap).Append(own).Select(score => score.Stop).Foremost()
            is not StopReason.None
                and var stop
        )
        {
            throw new SearchStoppedException(stop);
        }

        var record = Record.Of(component.Stratum, domain.Items, answers, own.Lower, scores);
        var isPlain = person.Profile.HasOnlySingleChoices;
        bool[] fails =
        [
            .. models.Zip(record.Scores, (model, score) =>
                score > (isPlain ? 0 : new Problem(person.Profile, model).Floor)
            ),
        ];
        return new(component, record, fails);
    }
}
