using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;

namespace BoundedChoice.Dev;

/// <summary>Draws the subject with a given number in an experiment.</summary>
internal delegate Subject Person(int number, SplitMix random);

/// <summary>
/// How often the noise test calls a model beyond noise, on simulated experiments whose truth is known. It prints the
/// tables of docs/reference/noise.md.
/// </summary>
internal sealed class Calibration : IDisposable
{
    public const int Subjects = 145;

    private static readonly SamplingOptions Usual = new(Exact: false, Draws: null, Seed: 1);

    private readonly ChoiceModel[] models = [.. ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name))];
    private readonly WorkerPool pool = new(() => new TunedBackend(), Environment.ProcessorCount, null, default);

    private readonly Design design;
    private readonly Sampler sampler;

    public Calibration(string design, int repeats = 1)
    {
        this.design = Design.Parse(design).Repeated(repeats);
        sampler = new Sampler(pool, models, Usual);
    }

    public static int Run()
    {
        Console.WriteLine(
            "| Design | Rational subjects with | Experiments | Beyond noise | A finding |\n| --- | --- | ---: "
                + "| ---: | ---: |"
        );
        FalseAlarms("4", 1, experiments: 200);
        FalseAlarms("4", 3, experiments: 40);
        FalseAlarms("5:2,4,5", 1, experiments: 100);
        FalseAlarms("5", 1, experiments: 100);
        FalseAlarms("5", 6, experiments: 20);

        Console.WriteLine(
            "\n| Design | Study's noise | Model | Stated power | Beyond noise | A finding |\n| --- | ---: "
                + "| --- | ---: | ---: | ---: |"
        );
        Power("4", experiments: 200, 0.15, 0.2, 0.25, 0.3);
        Power("5", experiments: 100, 0.2, 0.3, 0.45);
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

    /// <summary>Each answer follows one of a person's two orders, at random.</summary>
    public Person TwoOrders() =>
        (_, random) =>
        {
            int[][] orders = [random.Permutation(design.Domain.Items), random.Permutation(design.Domain.Items)];
            return Answering(menu => Array.Find(orders[random.Below(2)], menu.Contains));
        };

    /// <summary>
    /// The items lie on a line, and each answer is the nearest to an ideal point that is drawn afresh.
    /// </summary>
    public Person IdealPoint() =>
        (_, random) =>
        {
            var places = design.Alternatives.Select(_ => random.Fraction()).ToList();
            var usual = random.Fraction();
            return Answering(menu =>
            {
                var ideal = usual + 0.2 * random.Normal();
                return menu.ToArray().MinBy(item => Math.Abs(places[item] - ideal));
            });
        };

    /// <summary>A quarter follow a model, the rest are rational, and all tremble.</summary>
    public Person WithFollowers(string name, double level)
    {
        var answers = new Followers(
            new Sampler(pool, models, Usual with { Seed = 2 }),
            PlaceOf(name),
            design,
            draws: 2000,
            long.MaxValue
        ).Answers(pool.First);
        var domain = design.Domain;
        return (number, random) =>
        {
            if (number >= DesignPower.Share * Subjects)
                return Noisy(NoiseKind.Tremble, level)(number, random);

            var meant = answers[random.Below(answers.Count)];
            return Answering(menu =>
                menu.ToArray()[
                    random.Fraction() < level
                        ? random.Below(menu.Count)
                        : meant[domain.IndexOf(menu)] - domain.FirstCell(domain.IndexOf(menu))
                ]
            );
        };
    }

    /// <summary>For each experiment, its noise test.</summary>
    public List<NoiseTest> Tests(Person person, int experiments) =>
        [.. Enumerable.Range(0, experiments).Select(experiment => Test(person, experiment, statesPower: false))];

    public int PlaceOf(string model) => Array.FindIndex(models, each => each.Name == model);

    public NoiseTest Test(Person person, int experiment, bool statesPower)
    {
        var random = SplitMix.Named(experiment, "calibration");
        var subjects = Enumerable
            .Range(0, Subjects)
            .Select(number => new Subject(
                $"{experiment} {number}",
                design.Alternatives,
                person(number, random).Observations
            ))
            .ToList();
        var designs = new DesignIndex(subjects, []);
        var study = new Study(SubjectScores.Of(pool, designs, models), Population.All);
        return new NoiseTest(
            study.Subjects,
            models,
            NoiseTest.AllKinds.Select(kind => new TwinFinder(sampler, designs).Find(study, kind))
        )
        {
            DesignPower = statesPower ? new DesignPowerFinder(sampler, designs.Designs).Find(study) : null,
        };
    }

    public void Dispose() => pool.Dispose();

    private static void FalseAlarms(string design, int repeats, int experiments)
    {
        using var study = new Calibration(design, repeats);
        var shown = repeats == 1 ? $"`{design}`" : $"`{design}`, {repeats} times";
        (string Name, Person Person)[] slips =
        [
            ("tremble 0.15", study.Noisy(NoiseKind.Tremble, 0.15)),
            ("logit 0.2", study.Noisy(NoiseKind.Logit, 0.2)),
            ("probit 0.3", study.Noisy(NoiseKind.Probit, 0.3)),
            ("Luce's rule, unequally spaced", study.Luce(2.5)),
            ("tremble, level varies", study.Varied(NoiseKind.Tremble)),
            ("kind and level vary", study.Varied(null)),
        ];
        foreach (
            var (name, person) in (design == "5" ? [] : slips)
                .Append(("two orders", study.TwoOrders()))
                .Append(("an ideal point", study.IdealPoint()))
        )
        {
            var tests = study.Tests(person, experiments);
            var beyond = tests.Count(test => test.Models.Exists(model => test.IsBeyondNoise(model) == true));
            var findings = tests.Count(test => test.Models.Exists(model => test.IsBeyondTastes(model) == true));
            Console.WriteLine($"| {shown} | {name} | {experiments} | {beyond} | {findings} |");
        }
    }

    /// <summary>
    /// The power that is stated for a study with no followers, beside full simulation at the level that it assumes.
    /// </summary>
    private static void Power(string design, int experiments, params double[] levels)
    {
        using var study = new Calibration(design);
        foreach (var level in levels)
        {
            var stated = study.Test(study.Noisy(NoiseKind.Tremble, level), 0, statesPower: true);
            foreach (var name in (string[])["rs-order", "cla", "oc"])
            {
                var model = study.PlaceOf(name);
                var tests = study.Tests(
                    study.WithFollowers(
                        name,
                        stated.DesignPower!.Samples.Single(sample => sample.Model == model).Level
                    ),
                    experiments
                );
                var (beyond, findings) = (
                    Verdicts.Share(tests.Select(test => test.IsBeyondNoise(model))),
                    Verdicts.Share(tests.Select(test => test.IsBeyondTastes(model)))
                );
                Console.WriteLine(
                    $"| `{design}` | {level} | `{name}` | {stated.PowerFor(model)?.Value:0%} | {beyond:0%} | "
                        + $"{findings:0%} |"
                );
            }
        }
    }

    private Subject Answering(Func<ItemSet, int> choose) =>
        new(
            "",
            design.Alternatives,
            [.. design.Showings().Select(question => new Observation(question.Menu, choose(question.Menu)))]
        );
}
