using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Analysis.Types;

namespace BoundedChoice.Dev;

/// <summary>Runs synthetic experiments on one design, under the six usual models and the usual budget.</summary>
internal sealed class Laboratory : IDisposable
{
    public const int UsualSubjects = 145;

    private readonly ChoiceModel[] models = [.. ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name))];
    private readonly WorkerPool pool = new(() => new TunedBackend(), Environment.ProcessorCount, null, default);
    private readonly List<FollowerSource> sources = [];
    private readonly Design design;

    public Laboratory(Design design, long seed = 1)
    {
        this.design = design;
        People = new People(design);
        Sampler = new Sampler(pool, models, new SamplingOptions(Exact: false, Draws: null, seed));
    }

    public People People { get; }

    public Sampler Sampler { get; }

    public int PlaceOf(string model) => Array.FindIndex(models, each => each.Name == model);

    public Person WithFollowers(string model, int followers, double strength, double level)
    {
        sources.Add(new FollowerSource(models[PlaceOf(model)], design, pool.First.NewDeadline()));
        return People.WithFollowers(sources[^1], followers, strength, level);
    }

    public List<TypeResult> Types(Person person, int subjects, int experiments) =>
        Types(_ => person, subjects, experiments);

    /// <param name="people">By experiment.</param>
    public List<TypeResult> Types(Func<int, Person> people, int subjects, int experiments) =>
        [
            .. Enumerable
                .Range(0, experiments)
                .Select(experiment =>
                    new TypeFinder(Sampler, Experiment(people(experiment), subjects, experiment)).Find(null)
                ),
        ];

    public List<NoiseTest> Tests(Person person, int experiments) =>
        [.. Enumerable.Range(0, experiments).Select(experiment => Test(person, experiment, statesPower: false))];

    public NoiseTest Test(Person person, int experiment, bool statesPower)
    {
        var dataset = Experiment(person, UsualSubjects, experiment);
        var study = new Study(SubjectScores.Of(pool, dataset, []), Population.All);
        var answers = new UsualAnswers(dataset, models, Sampler.Seed);
        var usual = UsualScores.Of(answers, Sampler);
        var finder = new TwinFinder(Sampler, answers.Versions);
        var twins = NoiseTest.AllKinds.Select(kind => finder.Find(usual.NeedingTwins(study, kind), kind));
        var powers = new DesignPowerFinder(Sampler, answers.Versions.Designs);
        return new NoiseTest(study.Subjects, models, twins, usual)
        {
            DesignPower = statesPower ? powers.Find(study) : null,
        };
    }

    public void Dispose()
    {
        sources.ForEach(source => source.Dispose());
        pool.Dispose();
    }

    private DesignIndex Experiment(Person person, int subjects, int experiment)
    {
        // Another seed gives other studies too, and so a check that is independent.
        var random = SplitMix.Named(experiment + 1_000_000 * (Sampler.Seed - 1), "calibration");
        return new DesignIndex(
            [
                .. Enumerable
                    .Range(0, subjects)
                    .Select(number => new Subject(
                        $"{experiment} {number}",
                        design.Alternatives,
                        [.. person(number, random)]
                    )),
            ],
            models
        );
    }
}
