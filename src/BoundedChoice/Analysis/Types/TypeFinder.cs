using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Types;

/// <summary>Finds the types of a dataset's groups. Groups with the same designs share their simulated people.</summary>
internal sealed class TypeFinder
{
    /// <summary>The share of followers at which a power is stated.</summary>
    public const double StatedShare = 0.25;

    private const long BytesOfRound = 150_000;

    private readonly Sampler sampler;
    private readonly DesignIndex dataset;
    private readonly UsualAnswers usual;
    private readonly Dictionary<string, TypeGroup> groups = [];
    private readonly int shares;
    private SubjectResult[]? scores;

    public TypeFinder(Sampler sampler, DesignIndex dataset)
    {
        (this.sampler, this.dataset) = (sampler, dataset);
        usual = new UsualAnswers(dataset, sampler.Models, sampler.Seed);
        var canFail = usual.Versions.Designs.Select(Consistency.CanFail).ToList();
        var tested = Enumerable
            .Range(0, dataset.Subjects.Count)
            .Where(subject => DesignOf(subject) >= 0 && canFail[DesignOf(subject)])
            .GroupBy(subject => dataset.Subjects[subject].Group ?? "");
        foreach (var group in tested)
            groups[group.Key] = new([.. group], RepresentativeOf, Budget.Multiple);

        var large = groups.Values.Where(group => group.Subjects.Length >= TypeResult.LeastSubjects);
        shares = Math.Max(1, large.DistinctBy(group => group.Key).Count());
    }

    public bool StatesPower { get; init; }

    /// <summary>A number of draws is for random choosers and twins, and so lifts no limit here.</summary>
    private Budget Budget => sampler.Options.Budget;

    public TypeResult Find(string? name, Action<double>? progress = null)
    {
        if (!groups.TryGetValue(name ?? "", out var group))
            return new TypeResult(name, []);
        var result = new TypeResult(name, group.Subjects);
        if (result.HasTooFew() || TypeModel.Candidates(sampler.Models) is [])
            return result;

        // Drawing the people is most of the work.
        var drawn = Remember(group.Key, BytesOfRound * group.Rounds.Count, () =>
            TypeModel.On(sampler, group.Rounds, Budget.Types / shares, done => progress?.Invoke(0.8 * done))
        );
        if (drawn.Value is not { Types: [_, ..] } types)
            return result with { Stop = drawn.Stop, Draws = drawn.Value?.Draws ?? 0 };

        scores ??= SubjectScores.Of(sampler.Pool, usual.Versions, [.. sampler.Models]);
        var rounds = Array.ConvertAll(usual.Rounds, round =>
            Array.ConvertAll(group.Subjects, subject => scores[round[subject]])
        );
        var stop = rounds
            .SelectMany(round => round)
            .SelectMany(own => own.Models.Select(model => model.Score).Append(own.Rational), (_, score) => score.Stop)
            .Foremost();
        if (stop != StopReason.None)
            return result with { Stop = stop };

        List<Record[]> records =
        [
            .. rounds.Select(round => round.Zip(group.Subjects.Select(group.StratumOf), RecordOf).ToArray()),
        ];

        result = new TypeFit(sampler.Pool, types, records, sampler.Seed).Fill(result) with { Draws = types.Draws };
        if (result.Named() is not [])
            result = Confirm(group, result, types, records);
        return StatesPower
            ? result with
            {
                Powers = Powers(group, result, types, NoiseFor(types, records[0])),
            }
            : result;
    }

    /// <summary>Where an order may have been the same for all, a model must also beat people who slip by menu.</summary>
    private TypeResult Confirm(TypeGroup group, TypeResult first, TypeModel types, List<Record[]> records)
    {
        var shuffling = Shuffling.Of([.. group.Subjects.Select(subject => dataset.Subjects[subject])]);
        if (shuffling is { OfTrials: true, OfPlaces: true })
            return first;
        if (group.Rounds.Exists(round => round.Design.Answers != AnswerKinds.OneItem))
            return first with { Shuffling = shuffling };

        var slips = new MenuSlips(
            group.Subjects.Select(VersionOf),
            SplitMix.Named(sampler.Seed, "slips by menu"),
            sampler.Pool.Stopping
        );
        var kind = PeopleKind.Of(slips.Kind);
        var rounds = group.InTurns(subject => Design.Of(VersionOf(subject)).For([.. sampler.Models]));
        var steps = Budget.SlipsByMenu / shares;
        var drawn = new KnownPeople(sampler, rounds, "types").Draw([kind], steps, TypeModel.LeastOf(rounds));
        if (!drawn.IsKnown)
            return first with { Shuffling = shuffling };
        return new TypeFit(sampler.Pool, types.With(kind, drawn.Value), records, sampler.Seed).Fill(first);
    }

    private Subject VersionOf(int subject) => usual.Versions.Subjects[usual.Rounds[0][subject]];

    /// <summary>
    /// The level of tremble, to the nearest twentieth, at which rational people make as many mistakes as these.
    /// </summary>
    private static double NoiseFor(TypeModel types, Record[] subjects)
    {
        var mean = subjects.Average(subject => subject.Rational);
        var sizes = subjects.CountBy(subject => subject.Stratum).ToDictionary();
        List<(double Level, double Score)> trembles =
        [
            .. from tremble in types.Trembles
            group tremble.Score * sizes[tremble.Stratum] by tremble.Level into scores
            select (scores.Key, scores.Sum() / subjects.Length),
        ];
        var above = trembles.FindIndex(tremble => tremble.Score >= mean);
        if (above <= 0)
            return above == 0 ? trembles[0].Level : 1;
        var (low, high) = (trembles[above - 1], trembles[above]);
        var level = double.Lerp(low.Level, high.Level, (mean - low.Score) / (high.Score - low.Score));
        return Math.Max(1, Math.Round(20 * level)) / 20;
    }

    private int DesignOf(int subject) => usual.Versions[usual.Rounds[0][subject]];

    private Design RepresentativeOf(int subject) => usual.Versions.Designs[DesignOf(subject)];

    private Record RecordOf(SubjectResult version, int stratum)
    {
        // One-item menus that the design leaves out are no questions.
        var asksOneItem = usual.Versions.Designs[version.Design].Questions[0].Question.Menu.Count == 1;
        Observation[] answers =
        [
            .. usual.Versions.Subjects[version.Number].Observations.Where(row => asksOneItem || row.Menu.Count > 1),
        ];
        return Record.Of(
            stratum,
            version.Alternatives.Count,
            answers,
            version.Rational.Lower,
            version.Models.Select(model => model.Score)
        );
    }

    private T Remember<T>(object key, long bytes, Func<T> make) =>
        sampler.Remember((typeof(T), key, shares), bytes, () => new[] { make() })[0];

    private StatedPower[] Powers(TypeGroup group, TypeResult result, TypeModel types, double noise)
    {
        var open = types.Types.FindAll(type =>
            !result.Families.Any(family => family.IsNamed && family.Models.Contains(type[0]))
        );
        if (open is [])
            return [];
        var steps = Budget.PowerOfTypes / shares;
        var rounds = group.InProportion();
        if (
            Remember((group.Key, TypeGroup.KeyOf(rounds), noise), bytes: 500_000, () =>
                NamingPower.Of(sampler, types, rounds, [NamingPower.Mild, 1], noise, steps)
            )
            is not { } power
        )
        {
            return [];
        }

        var found = sampler.Pool.Map(2 * open.Count, (_, job) =>
            power.At(open[job / 2][0], job % 2 == 0 ? NamingPower.Mild : 1, group.Subjects.Length, StatedShare)
        );
        return
        [
            .. from each in open.Zip(found.Chunk(2))
            where !each.Second.Contains(null)
            from model in each.First
            select new StatedPower(model, each.Second[0]!.Value, each.Second[1]!.Value),
        ];
    }
}
