using BoundedChoice.Analysis.Sampling;

namespace BoundedChoice.Analysis.Types;

/// <summary>
/// The chance that a model is named when some subjects follow it, the rest are rational, and all tremble at one level.
/// Such people are drawn once, and studies of any size are resampled from their cells.
/// </summary>
internal sealed class NamingPower
{
    /// <summary>The strength of a mild follower, who is about as near to rational as real subjects are.</summary>
    public const double Mild = 0.3;

    /// <summary>A plan draws so many times the usual rounds. With no more, its power would be off by 15 points or so.</summary>
    public const int RoundsOfPlan = 4;

    private const int LeastRounds = 10;
    private const int StudiesInBatch = 100;
    private const int BatchesOfPlan = 4;

    /// <summary>So many subjects stand for the whole population.</summary>
    private const int Population = 100_000;

    private readonly TypeModel types;
    private readonly long seed;
    private readonly Dictionary<(int Model, double Strength), double[]> cells;

    private NamingPower(TypeModel types, long seed, List<PeopleKind> kinds, List<KnownPerson> people)
    {
        (this.types, this.seed) = (types, seed);
        cells = people
            .GroupBy(person => (kinds[person.Component.Kind].Model, person.Component.Strength), person => person.Record)
            .ToDictionary(alike => alike.Key, alike => SharesOf(types.Count(alike)));
    }

    /// <summary>Null if the steps do not pay for enough people.</summary>
    /// <param name="types">What the test knows.</param>
    /// <param name="rounds">Each stratum has as great a share of them as of the subjects.</param>
    /// <param name="strengths">Those that will be asked for.</param>
    /// <param name="noise">The chance of a tremble.</param>
    /// <param name="steps">What it may spend.</param>
    public static NamingPower? Of(
        Sampler sampler,
        TypeModel types,
        List<Round> rounds,
        double[] strengths,
        double noise,
        long steps
    )
    {
        // Rational people are most of a study, so more of them are drawn.
        List<PeopleKind> kinds =
        [
            PeopleKind.Of(RationalKind.Trembling) with
            {
                Levels = [noise],
                InRound = 3 * PeopleKind.UsualInRound,
            },
            .. types.Types.Select(type => new PeopleKind(null, type[0], strengths, [noise])),
        ];
        var drawn = new KnownPeople(sampler, rounds, "power").Draw(kinds, steps, LeastRounds);
        return drawn.IsKnown ? new NamingPower(types, sampler.Seed, kinds, drawn.Value) : null;
    }

    /// <summary>
    /// That the model is named, alone or with its relatives. Null if it has no such followers, or cannot be tested.
    /// </summary>
    /// <param name="isForPlan">Whether a power that is not near 0 or 1 is worth more studies.</param>
    public double? At(int model, double strength, int subjects, double share, bool isForPlan = false)
    {
        if (
            types.Types.Find(own => own.Contains(model)) is not { } type
            || !cells.TryGetValue((type[0], strength), out var followers)
        )
        {
            return null;
        }
        if (subjects < TypeResult.LeastSubjects)
            return 0;

        var family = types.Families.Find(own => own.Contains(model))!;
        var test = new TypeTest(types, family);
        var random = SplitMix.Named(seed, $"power {type[0]}");
        double[] mixture = [.. followers.Zip(cells[(-1, 0)], (own, other) => share * own + (1 - share) * other)];
        var population = Array.ConvertAll(mixture, chance => (int)(Population * chance));
        var (byChance, tried) = (new List<double>(), new List<double>());
        while (true)
        {
            byChance.AddRange(test.GainsByChance(population, subjects, random).Take(StudiesInBatch));
            tried.AddRange(Enumerable.Range(0, StudiesInBatch).Select(_ => EvidenceOfStudy()));
            var critical = Critical(byChance);
            var power = tried.Count(evidence => evidence > critical) / (double)tried.Count;
            if (!isForPlan || power is < 0.05 or > 0.95 || tried.Count == BatchesOfPlan * StudiesInBatch)
                return power;
        }

        // None where the share is too small to be named.
        double EvidenceOfStudy()
        {
            // A small study may recruit few followers by chance, and that costs it much of its power.
            var study = Studies.Draw(mixture, subjects, random);
            var evidence = test.Evidence(study);
            return
                evidence > 0
                && types.ShareOf(family, types.Chances.Fit(study, types.Start()).Weights) >= TypeTest.LeastShare
                ? evidence
                : 0;
        }
    }

    private static double[] SharesOf(int[] counts)
    {
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }

    /// <summary>
    /// The gain that passes Holm's first step. The greatest few gains are taken to fall off exponentially.
    /// </summary>
    private double Critical(List<double> gains)
    {
        const int Tail = 12;
        var top = gains.OrderDescending().Take(Tail + 1).ToList();
        var excess = top.SkipLast(1).Average() - top[^1];
        var tests = Math.Max(TypeTest.LeastTests, types.Families.Count);
        return Math.Max(0, top[^1] + excess * Math.Log(Tail * tests / TypeTest.Level / gains.Count));
    }
}
