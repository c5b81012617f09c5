using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Types;

/// <summary>
/// What rational people and the followers of each model look like on some designs. No subject's answers enter it, but
/// through a kind that is added <see cref="With"/> it.
/// </summary>
internal sealed class TypeModel
{
    /// <summary>With fewer for a stratum, the test is not known to keep its level.</summary>
    private const int LeastRounds = 10;

    /// <summary>Nested models are one family if they give the same score to this share of their followers.</summary>
    private const double AlikeInFamily = 0.9;

    private const int Redrawn = 20;

    private static readonly double[] Strengths = [0.1, 0.3, 1, FollowerSource.WholePrimitive];
    private static readonly double[] Slips = [0.02, 0.1, 0.25];

    private readonly List<Component> components;
    private readonly (
        IReadOnlyList<ChoiceModel> Models,
        List<PeopleKind> Kinds,
        List<KnownPerson> People,
        long Seed
    ) source;

    // By component: the place of the model that it follows, or -1.
    private readonly int[] modelOf;

    private TypeModel(IReadOnlyList<ChoiceModel> models, List<PeopleKind> kinds, List<KnownPerson> people, long seed)
    {
        source = (models, kinds, people, seed);
        Draws = people.Count;
        var drawn = people.CountBy(person => person.Component).ToList();
        PeopleInComponent = drawn[0].Value;
        var common = drawn.Where(each => 8 * each.Value >= drawn[0].Value).Select(each => each.Key).ToList();

        // A model that fits everyone, or nobody but the rational, leaves no mark of its own on the scores.
        components = common.FindAll(each =>
            kinds[each.Kind].Rational is not null
            || people.Exists(person => person.Record.Stratum == each.Stratum && person.Fails[kinds[each.Kind].Model])
        );
        modelOf = [.. components.Select(component => kinds[component.Kind].Model)];
        var tested = modelOf.Distinct().Where(model => model >= 0).Order();
        var kept = components.ToHashSet();
        people = people.FindAll(person => kept.Contains(person.Component));

        Types = Join([.. tested.Select(model => new[] { model })], (one, other) =>
            people.TrueForAll(person => person.Record.Scores[one] == person.Record.Scores[other])
        );
        Families = Join(Types, AreRelatives);
        Trembles =
        [
            .. people
                .Where(person => person.Component.Kind == 0)
                .GroupBy(person => person.Component, person => person.Record.Rational)
                .Select(alike => (alike.Key.Level, alike.Key.Stratum, alike.Average())),
        ];

        Cells = new Cells(people, [.. Types.Select(type => type[0])]);
        var byComponent = people.ToLookup(person => person.Component, person => person.Record);
        var counts = components.ConvertAll(component => Count(byComponent[component]));
        Chances = new CellChances(Cells, components, counts);
        var random = SplitMix.Named(seed, "other chances");
        OtherChances =
        [
            .. Enumerable
                .Range(0, Redrawn)
                .Select(_ => new CellChances(
                    Cells,
                    components,
                    counts.ConvertAll(own => Studies.Resample(own, random))
                )),
        ];

        bool AreRelatives(int one, int other)
        {
            if (FamilyOf(models[one]) == FamilyOf(models[other]))
                return true;
            var isNested = people.Select(Lead).Where(sign => sign != 0).Distinct().Count() < 2;
            var followers = people.FindAll(person =>
                kinds[person.Component.Kind].Model is var own && (own == one || own == other)
            );
            return isNested && followers.Count(person => Lead(person) == 0) >= AlikeInFamily * followers.Count;

            int Lead(KnownPerson person) => Math.Sign(person.Record.Scores[one] - person.Record.Scores[other]);
        }
    }

    /// <summary>The number of people who were simulated.</summary>
    public int Draws { get; }

    /// <summary>How many of them are of one rational kind and level.</summary>
    public int PeopleInComponent { get; }

    /// <summary>
    /// The places of the models that can be tested. Those that the designs cannot tell apart are together.
    /// </summary>
    public List<int[]> Types { get; }

    /// <summary>The same, with near relatives together.</summary>
    public List<int[]> Families { get; }

    /// <summary>The mean rational score of those who tremble, by level from the lowest.</summary>
    public (double Level, int Stratum, double Score)[] Trembles { get; }

    public Cells Cells { get; }

    /// <summary>As the simulated people show them.</summary>
    public CellChances Chances { get; }

    /// <summary>
    /// As other people might have, by resampling. Tests and intervals allow for that error with these.
    /// </summary>
    public CellChances[] OtherChances { get; }

    /// <summary>
    /// The rounds that are wanted. A small design tells little of each person, so the error of the simulation matters
    /// more there, and its people cost least.
    /// </summary>
    public static int RoundsOn(Design design) => Math.Clamp(3600 / Math.Max(1, design.Domain.Cells), 32, 128);

    /// <summary>How many of these rounds must be paid for.</summary>
    public static int LeastOf(List<Round> rounds) => LeastRounds * rounds.DistinctBy(round => round.Stratum).Count();

    /// <summary>The places of the models that are not rational choice, and count mistakes.</summary>
    public static List<int> Candidates(IReadOnlyList<ChoiceModel> models) =>
        [
            .. Enumerable
                .Range(0, models.Count)
                .Where(place => models[place] is { IsRationalChoice: false, Description.CountsMistakes: true }),
        ];

    /// <param name="rounds">Their designs have no repeats, and the strata take turns.</param>
    /// <param name="steps">What it may spend.</param>
    public static Answer<TypeModel?> On(
        Sampler sampler,
        List<Round> rounds,
        long steps,
        Action<double>? progress = null
    )
    {
        List<PeopleKind> kinds =
        [
            .. RationalKind.For(rounds[0].Design.Answers).Select(PeopleKind.Of),
            .. Candidates(sampler.Models).Select(model => FollowersOf(model)),
        ];
        var drawn = new KnownPeople(sampler, rounds, "types").Draw(kinds, steps, LeastOf(rounds), progress);
        return new(drawn.IsKnown ? new TypeModel(sampler.Models, kinds, drawn.Value, sampler.Seed) : null, drawn.Stop);

        // Relatives have much the same followers, so each needs fewer.
        PeopleKind FollowersOf(int place)
        {
            var model = sampler.Models[place];
            var hasRelatives =
                sampler.Models.Count(other => !other.IsRationalChoice && FamilyOf(other) == FamilyOf(model)) > 1;
            return new(null, place, model.HasPrimitives ? Strengths : Strengths[..^1], Slips)
            {
                InRound = PeopleKind.UsualInRound / (hasRelatives ? 2 : 1),
            };
        }
    }

    /// <summary>The same, with the people of one more kind.</summary>
    public TypeModel With(PeopleKind kind, List<KnownPerson> people)
    {
        var more = people.Select(person =>
            person with
            {
                Component = person.Component with { Kind = source.Kinds.Count },
            }
        );
        return new(source.Models, [.. source.Kinds, kind], [.. source.People, .. more], source.Seed);
    }

    /// <summary>
    /// Weights that give the rational type and each family the same total, but for the models that are left out.
    /// </summary>
    public float[] Start(params int[] without)
    {
        var families = Array.ConvertAll(modelOf, model =>
            without.Contains(model) ? (int?)null : Families.FindIndex(family => family.Contains(model))
        );
        var sizes = families.OfType<int>().CountBy(family => family).ToDictionary();
        return Array.ConvertAll(families, family => family is { } own ? 1f / sizes.Count / sizes[own] : 0);
    }

    /// <summary>Whether the designs of a stratum can tell any of these models from noise.</summary>
    public bool Tests(int[] models, int stratum) =>
        components.Index().Any(each => each.Item.Stratum == stratum && models.Contains(modelOf[each.Index]));

    /// <summary>The weight of the components that follow any of these models.</summary>
    public double ShareOf(int[] models, float[] weights) =>
        weights.Where((_, component) => models.Contains(modelOf[component])).Sum(weight => (double)weight);

    /// <summary>The log likelihood of a study, where the followers of these models have a given share.</summary>
    public double LikelihoodAt(int[] study, int[] models, double share)
    {
        var start = Start();
        var usual = ShareOf(models, start);
        var held = Array.ConvertAll(modelOf, model => models.Contains(model) ? 1f : 0);
        float[] scaled =
        [
            .. start.Zip(held, (weight, own) =>
                (float)(weight * (own > 0 ? share / usual : (1 - share) / (1 - usual)))
            ),
        ];
        return Chances.Fit(study, scaled, held).LogLikelihood;
    }

    /// <summary>By cell, how many of the records are in it.</summary>
    public int[] Count(IEnumerable<Record> records)
    {
        var counts = new int[Cells.Count];
        foreach (var record in records)
            counts[Cells.Of(record)]++;
        return counts;
    }

    /// <summary>Variants of one model, such as those with another parameter, are relatives too.</summary>
    private static string FamilyOf(ChoiceModel model) => model.Description.Family ?? model.Name.Split(':')[0];

    /// <summary>Joins any two sets that have a related pair of models.</summary>
    private static List<int[]> Join(List<int[]> sets, Func<int, int, bool> areRelated)
    {
        var joined = new List<int[]>();
        foreach (var set in sets)
        {
            var near = joined.FindAll(other => other.Any(one => set.Any(own => areRelated(one, own))));
            joined.RemoveAll(near.Contains);
            joined.Add([.. near.SelectMany(other => other).Concat(set).Order()]);
        }
        return [.. joined.OrderBy(set => set[0])];
    }
}
