using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>
/// Makes the tests of frequencies, each within a number of steps and from a random stream of its own.
/// </summary>
/// <param name="Pool">Its cache serves the groups and subjects who have the same menus.</param>
/// <param name="Steps">What one test may spend. Its area and its expected share may each spend a quarter as much again.</param>
internal sealed record FrequencyTester(WorkerPool Pool, long Seed, long Steps)
{
    /// <summary>With fewer showings of the median menu, the tests are not known to keep their level.</summary>
    public const int LeastShowings = 5;
    public const int LeastShowingsForAttention = 20;

    private const int MostCellsKept = 500;

    /// <summary>The p-values can be as low as one over this.</summary>
    public int MostDraws { get; init; } = 999;

    /// <summary>Whether to leave out the share, the area and the cells.</summary>
    public bool IsBrief { get; init; }

    public static FrequencyResult Outline(Frequencies? data, IReadOnlyList<Subject> subjects, bool isPooled) =>
        new(
            subjects[0].Group,
            isPooled ? null : subjects[0].Id,
            data?.People.Count ?? subjects.Count,
            data?.Choices ?? subjects.Sum(subject => subject.Rows),
            data?.Showings.Length ?? 0,
            []
        )
        {
            ShownOnce = data?.Showings.Count(showings => showings == 1) ?? 0,
            Memory =
                data is { People.Count: 1 } && subjects is [{ Presentation.IsInSequence: true }] ? data.Memory() : null,
        };

    public FrequencyTest Test(Worker worker, Frequencies? data, ChoiceModel model, string name)
    {
        var result = Begin(data, name, LeastShowings);
        if (data is null || data.Showings is [])
            return result;
        MixtureTest? test = null;
        var stop = Stops.Attempt(() =>
        {
            var functions = Functions(worker, data, model, Steps);
            test = new MixtureTest(data, functions, Stream(data, name));
            test.FindStatistic();
            result = result with { Statistic = Round(test.Statistic) };
            if (result.Testability != Testability.TooFew)
                result = result with { P = test.PValue(MostDraws), Draws = test.Draws };
            if (IsBrief)
                return;
            test.FindShare();
            functions.Allowance = new Allowance(Steps / 4);
            result = result with
            {
                Share = Round(test.Share),
                ExpectedShare = Round(test.ExpectedShare()),
                Area = AreaOf(worker, data, model),
            };
        });
        var isLocated = result.P < RandomAttention.Level && !IsBrief;
        return result with
        {
            Stop = stop,
            ShareLow = IsBrief ? null : Round(test?.Share),
            StatisticHigh = Round(test?.Statistic),
            PLow = result.P,
            Cells = result.Statistic is null || IsBrief ? [] : CellsOf(data, test!.Fitted),
            Irregularity = isLocated && model.IsRationalChoice ? IrregularityOf(data) : null,
        };
    }

    /// <param name="worker">It has the time limit.</param>
    /// <param name="data">The frequencies.</param>
    /// <param name="more">Asks more of the search, after the test.</param>
    public FrequencyTest Test(
        Worker worker,
        Frequencies? data,
        AttentionModel model,
        Action<RandomAttention>? more = null
    )
    {
        var result = Begin(data, model.Name, LeastShowingsForAttention);
        if (data is null || data.Showings is [])
            return result;
        if (Inequality.OfRegularity(data.Domain) is [])
            result = result with { Testability = Testability.Untestable };
        var (allowance, deadline) = (new Allowance(Steps), worker.NewDeadline());
        RandomAttention? search = null;
        var stop = Stops.Attempt(() =>
        {
            search = new RandomAttention(data, model, Stream(data, model.Name), work =>
                allowance.Charge(work, deadline)
            );
            result = result with { Statistic = Round(search.Statistic), Draws = RandomAttention.Draws };
            search.FindBest();
            result = result with { P = result.Testability == Testability.TooFew ? null : search.Best!.P };
            more?.Invoke(search);
            allowance = new Allowance(Steps / 4);
            Stops.WithinLimit(() =>
                result = result with
                {
                    Area = more is null && !IsBrief ? search.Area(SplitMix.Named(Seed, "area")) : null,
                }
            );
        });
        return result with
        {
            Stop = stop,
            StatisticHigh = result.Statistic,
            PLow = result.Testability == Testability.TooFew ? null : search?.Best?.P,
        };
    }

    private static FrequencyTest Begin(Frequencies? data, string name, int leastShowings)
    {
        if (data is null)
            return new(name) { Stop = StopReason.TooLarge };
        if (!Consistency.CanFail(data.Domain.Menus))
            return new(name) { Testability = Testability.Untestable };
        return new(name)
        {
            Testability = data.MedianShowings < leastShowings ? Testability.TooFew : Testability.Testable,
        };
    }

    private static double? Round(double? value) => value is { } known ? Math.Round(known, 6) : null;

    private static FittedCell[] CellsOf(Frequencies data, double[] fitted) =>
        [
            .. data
                .Domain.AllCells()
                .Select(
                    (cell, number) =>
                        new FittedCell(
                            Show(data, cell.Menu),
                            data.Labels[cell.Item],
                            (int)data.Showings[cell.Menu],
                            Math.Round(data.Shares[number], 4),
                            Math.Round(fitted[number], 4)
                        )
                )
                .OrderByDescending(cell => Math.Round(cell.Showings * Math.Pow(cell.Observed - cell.Fitted, 2), 6))
                .ThenByDescending(cell => cell.Observed - cell.Fitted)
                .Take(MostCellsKept),
        ];

    /// <summary>The clearest, if it is two standard errors or more.</summary>
    private static Irregularity? IrregularityOf(Frequencies data)
    {
        var clear = Inequality.OfRegularity(data.Domain).Where(each => each.Test(data).T >= 2).ToList();
        if (clear is [])
            return null;
        var worst = clear.MaxBy(each => each.Test(data).T);
        var (large, small) = worst.Sides(data.Domain, data.Shares);
        return new(data.Labels[worst.Item], Show(data, worst.Small), small, Show(data, worst.Large), large);
    }

    private static string Show(Frequencies data, int menu) => Labels.Show(data.Domain.Menus[menu], data.Labels);

    /// <summary>It depends on the data, so that a group's result does not depend on which others there are.</summary>
    private SplitMix Stream(Frequencies data, string name) =>
        SplitMix.Named(Seed, $"frequencies {name} {string.Join(' ', data.Shares.Select(share => (int)(1e6 * share)))}");

    private ChoiceFunctions Functions(Worker worker, Frequencies data, ChoiceModel model, long allowed)
    {
        var key = (typeof(ChoiceFunctions), data.Domain, model);
        if (!Pool.Cache.TryGet<List<int[]>?[]>(key, out var listed))
        {
            listed = [ChoiceFunctions.List(worker, model, Design.Of(data.Labels, data.Domain))];
            Pool.Cache.Put(key, listed, 100 + (listed[0]?.Count ?? 0) * (40L + 4 * data.Showings.Length));
        }
        return new ChoiceFunctions(model, data.Domain, listed[0], worker.NewDeadline())
        {
            Allowance = new Allowance(allowed),
        };
    }

    private double? AreaOf(Worker worker, Frequencies data, ChoiceModel model) =>
        Pool.Cache.GetOrAdd((typeof(MixtureTest), data.Domain, model, Seed, Steps), 100, () =>
            new[] { MixtureTest.Area(data, Functions(worker, data, model, Steps / 4), SplitMix.Named(Seed, "area")) }
        )[0];
}
