using BoundedChoice.Analysis;

namespace BoundedChoice.Dev;

/// <summary>Draws the subject with a given number in an experiment.</summary>
internal delegate Subject Person(int number, SplitMix random);

/// <summary>
/// How often the noise test calls a model beyond noise, on simulated experiments whose truth is known. It prints the
/// table of docs/noise.md.
/// </summary>
internal sealed class Calibration : IDisposable
{
    public const int Subjects = 145;
    private const int Followers = 40;

    private readonly ChoiceModel[] models = [.. ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name))];
    private readonly WorkerPool pool = new(() => new TunedBackend(), Environment.ProcessorCount, null, default);
    private readonly Design shownOnce;
    private readonly Design design;
    private readonly TwinFinder finder;

    public Calibration(string design, int repeats = 1)
    {
        shownOnce = Design.Parse(design);
        this.design = shownOnce.Repeated(repeats);
        finder = new TwinFinder(pool, models, new Sampling(Exact: false, Draws: null, Seed: 1));
    }

    public static int Run()
    {
        Console.WriteLine("| Design | Subjects | Called beyond noise | Experiments |\n| --- | --- | --- | ---: |");
        Study("4", 1, experiments: 200, withFollowers: 50);
        Study("4", 3, experiments: 40, withFollowers: 10);
        Study("5:2,4,5", 1, experiments: 40, withFollowers: 10);
        return 0;
    }

    public Person Noisy(NoiseKind kind, double level) =>
        (_, random) => Simulation.DrawMaximiser("", design, kind, level, random);

    /// <summary>Each person has a level of their own, and any of the three kinds of noise or one given kind.</summary>
    public Person Varied(NoiseKind? kind) =>
        (_, random) =>
            Simulation.DrawMaximiser(
                "",
                design,
                kind ?? (NoiseKind)random.Below(3),
                0.02 + 0.6 * random.Fraction(),
                random
            );

    /// <summary>Luce's rule, with log utilities that are normal and so unequally spaced.</summary>
    public Person Luce(double spread) =>
        (_, random) =>
        {
            var utilities = design.Alternatives.Select(_ => Math.Exp(spread * random.Normal())).ToList();
            return Answering(menu =>
            {
                var items = menu.ToArray();
                var total = items.Sum(item => utilities[item]);
                return items[Mixture.Pick(Array.ConvertAll(items, item => utilities[item] / total), random)];
            });
        };

    /// <summary>Some are drawn uniformly from those whom a model fits, and the rest are noisy maximisers.</summary>
    public Person WithFollowers(string name) =>
        (number, random) =>
            number < Followers
                ? Follower(ModelCatalog.Parse(name), random)
                : Noisy(NoiseKind.Tremble, 0.15)(number, random);

    /// <summary>For each experiment, the models that are called beyond noise.</summary>
    public List<List<string>> Verdicts(Person person, int experiments) =>
        [.. Enumerable.Range(0, experiments).Select(experiment => Verdict(person, experiment))];

    public void Dispose() => pool.Dispose();

    private static void Study(string design, int repeats, int experiments, int withFollowers)
    {
        using var study = new Calibration(design, repeats);
        var shown = repeats == 1 ? $"`{design}`" : $"`{design}`, {repeats} times";
        (string Name, Person Person)[] nulls =
        [
            ("tremble 0.15", study.Noisy(NoiseKind.Tremble, 0.15)),
            ("logit 0.2", study.Noisy(NoiseKind.Logit, 0.2)),
            ("probit 0.3", study.Noisy(NoiseKind.Probit, 0.3)),
            ("Luce, unequally spaced", study.Luce(2.5)),
            ("tremble, level varies", study.Varied(NoiseKind.Tremble)),
            ("kind and level vary", study.Varied(null)),
        ];
        foreach (var (name, person) in nulls)
            Row(name, "any model", study.Verdicts(person, experiments).Count(found => found.Count > 0), experiments);
        foreach (var model in (string[])["cla", "oc", "rs-order"])
        {
            Row(
                $"{Followers} whom `{model}` fits",
                $"`{model}`",
                study.Verdicts(study.WithFollowers(model), withFollowers).Count(found => found.Contains(model)),
                withFollowers
            );
        }

        void Row(string subjects, string called, int count, int of) =>
            Console.WriteLine($"| {shown} | {subjects} | {called} | {count} of {of} |");
    }

    private Subject Answering(Func<ItemSet, int> choose) =>
        new(
            "",
            design.Alternatives,
            [.. design.Showings().Select(question => new Observation(question.Menu, choose(question.Menu)))]
        );

    /// <summary>A follower gives the same answer each time that a menu is shown.</summary>
    private Subject Follower(ChoiceModel model, SplitMix random)
    {
        while (true)
        {
            var profile = Simulation.Uniform(shownOnce, random);
            if (pool.First.Open(profile).Score(model).Value != 0)
                continue;
            var choices = profile
                .Choices()
                .ToDictionary(choice => shownOnce.Domain.Menus[choice.Menu], choice => choice.Item);
            return Answering(menu => choices[menu]);
        }
    }

    private List<string> Verdict(Person person, int experiment)
    {
        var random = SplitMix.Named(experiment, "calibration");
        var subjects = Enumerable.Range(0, Subjects).Select(number => person(number, random)).ToList();
        var designs = new DesignIndex(subjects, []);
        var results = SubjectScores.Of(pool, subjects, designs, models);
        var test = new NoiseTest(
            results,
            models,
            NoiseTest.Kinds.Select(kind => finder.Find(new Study(results, Population.All), kind, designs.Designs))
        );
        return [.. test.Models.Where(model => test.IsBeyondNoise(model) == true).Select(model => models[model].Name)];
    }
}
