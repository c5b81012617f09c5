using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Cli.Hosting;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Tests.Batch;

/// <summary>
/// A run is cut at random points and under random options, and must end with the bytes of an unbroken one.
/// </summary>
[TestClass]
public sealed class CutAndResumeTests : IDisposable
{
    private const int Cuts = 6;

    private readonly Workspace space = new();
    private Random random = new(0);

    public static IEnumerable<int> Seeds =>
        Enumerable.Range(1, 2 * int.Parse(Environment.GetEnvironmentVariable("BOUNDEDCHOICE_HISTORIES") ?? "2"));

    public void Dispose() => space.Dispose();

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void TheEndHasTheBytesOfAnUnbrokenRun(int seed)
    {
        random = new Random(seed);
        foreach (var name in (string[])["a", "b"])
        {
            var design = Pick("3", "4", "5:2,5", "7:2");
            var file = space.Simulate(
                $"in/{name}.csv",
                design,
                random.Next(2, 9),
                "--model",
                "rc",
                "--noise",
                "0.25",
                "--repeats",
                Pick("1", "1", "3"),
                "--seed",
                $"{seed}"
            );
            File.WriteAllLines(file, File.ReadAllLines(file).Where((_, line) => line == 0 || random.Next(20) > 0));
        }

        // These change the work itself, so they stay. The others may differ from one try to the next.
        var lasting = Some(
            ("models", ["rc,rs-acyc,oc", "rs-acyc+weak-warp,cla", "rs-asym,oc"]),
            ("limit", ["5", "40"]),
            ("count-all", ["true", null]),
            ("simulations", [null, null, "60"]),
            ("population", ["all", null])
        );
        var last = Passing(lasting);
        var reports = Run("whole", last, cutAt: int.MaxValue);
        var wereCut = Enumerable.Range(0, Cuts).Count(_ => Run("out", Passing(lasting), random.Next(reports / 3)) < 0);
        Run("out", last, cutAt: int.MaxValue);

        Assert.IsGreaterThan(0, wereCut);
        space.AssertSameResults("whole", "out");
    }

    private string Pick(params string[] some) => some[random.Next(some.Length)];

    private Dictionary<string, string?> Some(params (string Name, string?[] Values)[] options) =>
        options.ToDictionary(option => option.Name, option => option.Values[random.Next(option.Values.Length)]);

    private Dictionary<string, string?> Passing(Dictionary<string, string?> lasting) =>
        Some(
                ("effort", ["0.005", "0.02"]),
                ("threads", ["1", "3"]),
                ("no-lists", ["true", null, null]),
                ("no-noise", ["true", null, null]),
                ("no-predict", ["true", null, null])
            )
            .Concat(lasting)
            .ToDictionary();

    /// <returns>How often the run told of its progress, or -1 if it was cut.</returns>
    private int Run(string output, Dictionary<string, string?> options, int cutAt)
    {
        using var cut = new CancellationTokenSource();
        using var terminal = new Terminal(Stream.Null, Stream.Null, cut.Token);
        var bar = new CuttingBar(cut, cutAt);
        var settings = new Settings(name => name == "out" ? space[output] : options.GetValueOrDefault(name));
        var context = BatchHost.Context(terminal) with { StartProgress = _ => bar };
        try
        {
            new BatchRun(new BatchOptions([space["in"]], settings), context).Run(cut.Token);
            return bar.Reports;
        }
        catch (Exception error) when (error is OperationCanceledException or SearchStoppedException)
        {
            return -1;
        }
    }

    private sealed class CuttingBar(CancellationTokenSource cut, int cutAt) : IProgressBar
    {
        public int Reports { get; private set; }

        public void Report(double done)
        {
            if (Reports++ >= cutAt)
                cut.Cancel();
        }

        public void Dispose() { }
    }
}
