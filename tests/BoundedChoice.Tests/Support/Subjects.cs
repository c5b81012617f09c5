using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Cp.CpSat;

namespace BoundedChoice.Tests.Support;

/// <summary>Subjects and solvers for tests. Every random subject comes from a seed that failures print.</summary>
internal static class Subjects
{
    public static readonly Semantics[] EverySemantics = Enum.GetValues<Semantics>();

    /// <summary>"ab:a bc:c" is a from {a,b} and c from {b,c}.</summary>
    public static Subject Parse(string text) =>
        Subject.Create(
            "s",
            text.Split(' ')
                .Select(row => (row.Split(':')[0].Select(letter => $"{letter}").ToArray(), row.Split(':')[1]))
        );

    public static string Show(Subject subject) =>
        string.Join(
            ' ',
            subject.Observations.Select(row =>
                $"{string.Concat(row.Menu.ToArray().Select(item => subject.Alternatives[item]))}:{subject.Alternatives[row.Choice]}"
            )
        );

    /// <summary>
    /// Uniform choices from some distinct menus. An untidy subject also has repeats and a one-item menu.
    /// </summary>
    public static Subject Random(int seed, int items, int menus, bool untidy = false)
    {
        var random = new Random(seed);
        var shown = Enumerable
            .Range(1, (1 << items) - 1)
            .Where(menu => int.PopCount(menu) is > 1 and < 6)
            .OrderBy(_ => random.Next())
            .Take(menus)
            .ToList();
        if (untidy)
        {
            shown.AddRange([
                .. Enumerable.Range(0, random.Next(1, 2 * menus)).Select(_ => shown[random.Next(shown.Count)]),
                1 << random.Next(items),
            ]);
        }

        return Subject.Create(
            $"seed {seed}",
            shown
                .Select(menu => Array.ConvertAll(new ItemSet((ulong)menu).ToArray(), item => $"{(char)('a' + item)}"))
                .Select(menu => (menu, menu[random.Next(menu.Length)]))
        );
    }

    /// <summary>"z3-handover" is the default back end with no patience, so that Z3 takes over in mid-search.</summary>
    public static ScoreDistribution[] RandomScores(
        WorkerPool pool,
        Design design,
        IReadOnlyList<ChoiceModel> models,
        bool exact = true
    )
    {
        var areas = new RandomChoosers(new Sampler(pool, models, new SamplingOptions(exact, null, 1))).Measure(
            new DesignIndex(design),
            [0]
        );
        return [.. models.Select((_, model) => areas[0, model])];
    }

    public static WorkerPool Pool(string backend = "z3", int threads = 1, TimeSpan? timeout = null) =>
        new(
            () =>
                backend switch
                {
                    "z3" => new TunedBackend(),
                    "z3-handover" => new TunedBackend(conflictLimit: 0),
                    "z3-optimize" => new PlainBackend(),
                    _ => new CpSatBackend(),
                },
            threads,
            timeout,
            CancellationToken.None
        );

    public static List<Primitive> Primitives(
        this SubjectSolver subject,
        ChoiceModel model,
        Selection selection = Selection.Undominated
    )
    {
        var found = new List<Primitive>();
        Assert.AreEqual(
            new Listing(SearchStatus.Complete, 0),
            subject.Enumerate(model, subject.Score(model), selection, long.MaxValue, found.Add) with
            {
                Count = 0,
            }
        );
        return found;
    }

    public static void AreSameSet<T>(IEnumerable<T> expected, IEnumerable<T> actual, string? context = null) =>
        CollectionAssert.AreEquivalent(expected.ToList(), actual.ToList(), context);
}
