using BoundedChoice.Analysis.Stochastic;

namespace BoundedChoice.Dev;

/// <summary>How often the tests of frequencies reject. It prints the figures of docs/frequencies.md.</summary>
internal sealed class FrequencyCalibration(string designName)
{
    private const int Experiments = 200;

    private readonly Design design = Design.Parse(designName);

    /// <summary>Given a source of chance, makes a population; given that, a person, who answers menus.</summary>
    private delegate Func<Func<ItemSet, int>> Population(SplitMix random);

    private int Items => design.Domain.Items;

    public static void Run()
    {
        Console.WriteLine("| Design | People | Study | Rejected: rc | oc | ram | aom |");
        new FrequencyCalibration("4").Rows();
        new FrequencyCalibration("5").Rows();
    }

    private static int Best(int[] ranks, ItemSet menu) => menu.ToArray().MinBy(item => ranks[item]);

    private void Rows()
    {
        (string, Population)[] rational =
        [
            ("3 rankings", Rankings(3)),
            ("8 rankings", Rankings(8)),
            ("probit tastes", Probit),
        ];
        foreach (var (name, population) in rational)
        {
            foreach (var people in (int[])[20, 80, 500])
                Row(name, $"{people} people a menu", population, random => OneEach(people, random));
            Row(name, "100 people, 5 menus each", population, random => Several(100, 5, 1, random));
            Row(name, "60 people, 3 menus 4 times each", population, random => Several(60, 3, 4, random));
            foreach (var showings in (int[])[6, 20])
                Row(name, $"one person, {showings} showings", Moods(population, 0), _ => [Repeated(showings)]);
        }
        foreach (var people in (int[])[20, 80, 500])
            Row("3 in 10 drawn by a decoy", $"{people} people a menu", Decoy, random => OneEach(people, random));
        foreach (var showings in (int[])[6, 20])
        {
            Row("probit tastes, repeats half the time", $"one person, {showings} showings", Moods(Probit, 0.5), _ =>
                [Repeated(showings)]
            );
        }
    }

    private void Row(string people, string study, Population population, Func<SplitMix, IEnumerable<ItemSet[]>> menus)
    {
        using var pool = new WorkerPool(() => new TunedBackend(), Environment.ProcessorCount, null, default);
        var tester = new FrequencyTester(pool, 1, Budget.Usual.OneMixture) { IsBrief = true, MostDraws = 199 };
        var experiments = pool.Map(Experiments, (worker, experiment) =>
        {
            var random = new SplitMix(SplitMix.SeedFor(experiment, people + study), 0);
            var newPerson = population(random);
            var data = Frequencies.Of([.. menus(random).Select(own => Answer(own, newPerson()))]);

            // Random utility implies each of the others, so none should be rejected more often.
            var triesAll = Items == 4 && experiment < Experiments / 2;
            var models = (triesAll ? ["rc", "oc"] : (string[])["rc"]).Select(name =>
                tester.Test(worker, data, ModelCatalog.Parse(name), name)
            );
            return models
                .Concat(triesAll ? AttentionModel.All.Select(model => tester.Test(worker, data, model)) : [])
                .ToList();
        });
        var byModel = experiments
            .SelectMany(tests => tests)
            .Where(test => test.P is not null)
            .ToLookup(test => test.Model);
        var rates = ((string[])["rc", "oc", "ram", "aom"]).Select(model =>
            byModel.Contains(model)
                ? $"{byModel[model].Count(test => test.P < RandomAttention.Level)}/{byModel[model].Count()}"
                : ""
        );
        Console.WriteLine($"| `{designName}` | {people} | {study} | {string.Join(" | ", rates)} |");
    }

    private Subject Answer(ItemSet[] menus, Func<ItemSet, int> person) =>
        design.AnsweredBy("", menus.Select(menu => new Observation(menu, person(menu))));

    private IEnumerable<ItemSet[]> OneEach(int people, SplitMix random) =>
        random.Shuffled(Repeated(people)).Select(menu => new[] { menu });

    private IEnumerable<ItemSet[]> Several(int people, int menus, int times, SplitMix random) =>
        Enumerable
            .Range(0, people)
            .Select(_ =>
                random
                    .Shuffled([.. design.Domain.Menus])
                    .Take(menus)
                    .SelectMany(menu => Enumerable.Repeat(menu, times))
                    .ToArray()
            );

    private ItemSet[] Repeated(int times) =>
        [.. Enumerable.Repeat(design.Domain.Menus, times).SelectMany(menus => menus)];

    /// <summary>With few rankings the truth lies on the boundary, where a test is likeliest to err.</summary>
    private Population Rankings(int count) =>
        random =>
        {
            var rankings = Enumerable.Range(0, count).Select(_ => random.Permutation(Items)).ToList();
            return () =>
            {
                var ranks = rankings[random.Below(count)];
                return menu => Best(ranks, menu);
            };
        };

    private Func<Func<ItemSet, int>> Probit(SplitMix random)
    {
        var means = design.Alternatives.Select(_ => random.Normal()).ToList();
        return () =>
        {
            var utilities = means.ConvertAll(mean => mean + random.Normal());
            return menu => menu.ToArray().MaxBy(item => utilities[item]);
        };
    }

    /// <summary>Nobody likes item 0. Some take item 1 whenever both are there.</summary>
    private Func<Func<ItemSet, int>> Decoy(SplitMix random) =>
        () =>
        {
            var (ranks, isDrawn) = (random.Permutation(Items), random.Fraction() < 0.3);
            ranks[0] = Items;
            return menu => isDrawn && menu.Contains(0) && menu.Contains(1) ? 1 : Best(ranks, menu);
        };

    /// <summary>
    /// One person who is another member of the population at each showing, unless they repeat their last answer.
    /// </summary>
    private static Population Moods(Population population, double memory) =>
        random =>
        {
            var (mood, last) = (population(random), new Dictionary<ItemSet, int>());
            return () =>
                menu =>
                    last.TryGetValue(menu, out var before) && random.Fraction() < memory
                        ? before
                        : last[menu] = mood()(menu);
        };
}
