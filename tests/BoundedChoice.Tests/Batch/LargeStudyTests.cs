using System.Text;
using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Cli.Hosting;
using BoundedChoice.Cli.Output;
using BoundedChoice.Solving.Scoring;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>Long lists, hard subjects and many designs.</summary>
[TestClass]
public sealed class LargeStudyTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    [DataRow("", 10, 10_000)]
    [DataRow("--limit 25", 25, 25)]
    [DataRow("--examples 3", 3, 10_000)]
    [DataRow("--limit 5000 --examples 0", 0, 5000)]
    public void ALongListKeepsItsCountAndSomeExamples(string options, int rows, int count)
    {
        var file = space.Simulate("a.csv", "9:2", 1, "--model", "rc");
        Run([
                "run",
                file,
                "--out",
                space["out"],
                "--no-power",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ])
            .Expect(0);

        var written = space.Csv("out/primitives.csv").CountBy(row => row["model"]).ToDictionary();
        foreach (var row in space.Csv("out/counts.csv"))
        {
            var expected = row["model"] == "rc" ? ("1", "complete", 1) : ($"{count}", "limit", rows);
            Assert.AreEqual(expected, (row["primitives"], row["status"], written.GetValueOrDefault(row["model"])));
        }
    }

    [TestMethod]
    public void TurnsThatArePutOffEndInTheSameBytes()
    {
        space.Simulate("in/a.csv", "7:2,3", 4, "--model", "rc", "--noise", "0.1");
        space.Copy(space["in"], "in/again");
        space.Simulate("in/b.csv", "4", 20, "--model", "rc", "--noise", "0.2");
        Batch("calm", context => context with { TimeSlice = TimeSpan.FromHours(1) }, default);

        var messages = Batch(
            "hurried",
            context => context with { TimeSlice = TimeSpan.FromMilliseconds(0.01) },
            default
        );

        Assert.Contains("put off", messages);
        space.AssertSameResults("calm", "hurried");
    }

    [TestMethod]
    public async Task AHardSubjectLeavesAProvisionalReportOfTheOthers()
    {
        var hard = File.ReadAllLines(space.Simulate("hard.csv", "8", 1));
        var easy = File.ReadAllLines(space.Simulate("easy.csv", "4", 9, "--model", "rc", "--noise", "0.2"));
        space.Write("in/a.csv", string.Join('\n', [.. hard, .. easy.Skip(1).Select(line => $"e{line}")]));
        space.Write("in/b.csv", string.Join('\n', easy));
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var run = Task.Run(() =>
            Batch(
                "out",
                context =>
                    context with
                    {
                        TimeSlice = TimeSpan.FromSeconds(0.1),
                        ProvisionalAfter = TimeSpan.FromSeconds(0.2),
                    },
                interrupt.Token,
                "--no-power",
                "--no-noise"
            )
        );

        while (
            !run.IsCompleted
            && !(Page.Contains("9 of its 10 subjects are finished") && Page.Contains("1 of 2 datasets"))
        )
        {
            await Task.Delay(50);
        }
        Assert.Contains("Reload it to see more", Page);
        await interrupt.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => run);

        await using var page = await BrowserPage.Open(space, "out/report.html");
        Assert.Contains("The run was stopped", (await page.Texts(".provisional")).Single());
        await page.Page.ClickAsync(".overview a[href='#d0']");
        await page.Page.WaitForSelectorAsync("#d0:not(.away) .list");
        Assert.Contains(
            cell => System.Text.RegularExpressions.Regex.IsMatch(cell, @"^[1-9]\d* to \d+$"),
            await page.Texts("#d0 .subjects td")
        );
        await page.Page.ClickAsync(".overview a[href='#d1']");
        await page.Page.WaitForSelectorAsync("#d1:not(.away) .list");
        Assert.HasCount(9, await page.Texts("#d1 .subjects tbody tr"));
        await page.AssertUsableOnAPhone(models: 6);
        page.AssertQuiet();
    }

    [TestMethod]
    public void ATimeoutIsPaidOnce()
    {
        var backend = new NeverDone();
        using var pool = new WorkerPool(() => backend, 1, null, default);
        var opened = pool.First.Open(Subjects.Parse("ab:a bc:b ac:c"));
        var rc = ModelCatalog.Parse("rc");

        Assert.AreEqual(opened.Score(rc), opened.Score(rc));
        var other = pool.First.Open(Subjects.Parse("ab:a bc:b ac:c"));
        other.Remember(rc, opened.Score(rc));

        Assert.AreEqual((SearchStatus.Timeout, 1), (other.Score(rc).Status, backend.Searches));
    }

    [TestMethod]
    public void AFewDrawsForEachDesignGiveAnAreaButNoVerdict()
    {
        var cohorts = Enumerable
            .Range(0, 250)
            .Select(design =>
            {
                var random = new ScoreDistribution(isExact: false) { IsThinned = true };
                random.Add(ScoreClass.Of(Score.Exactly(0)), design % 2);
                random.Add(ScoreClass.Of(Score.Exactly(3)), 4 - design % 2);
                return new Cohort(random, [Score.Exactly(0)]);
            })
            .ToList();

        var power = PowerMeasures.Of(cohorts, IntervalMethod.Wilson);

        var pooled = Selten.Recovered(Estimate.Wilson(1, 250), Estimate.Wilson(0.125, 1000));
        Assert.AreEqual(pooled.Difference.High, power.Difference!.Value.High, 1e-9);
        Assert.AreEqual(
            (0.125, null, null, SearchStatus.Limit),
            (power.Area, power.PassRate, power.Cutoffs, power.Status)
        );
    }

    [TestMethod]
    public void ProgressShowsOffATerminal()
    {
        using var messages = new MemoryStream();
        using var terminal = new Terminal(Stream.Null, messages, default);
        using var bar = new ProgressBar(terminal, "a.csv: twins", firstLine: 0);
        bar.Report(0.25);
        bar.Report(0.5);
        Assert.MatchesRegex(
            @"\Aa.csv: twins: 25% done, about 0:0\d left.\n\z",
            Encoding.UTF8.GetString(messages.ToArray())
        );
    }

    private string Page => File.Exists(space["out/report.html"]) ? File.ReadAllText(space["out/report.html"]) : "";

    private string Batch(
        string output,
        Func<BatchContext, BatchContext> adjust,
        CancellationToken interrupt,
        params string[] switches
    )
    {
        using var messages = new MemoryStream();
        using var terminal = new Terminal(Stream.Null, messages, interrupt);
        var flags = new Dictionary<string, string>
        {
            ["out"] = space[output],
            ["threads"] = "2",
            ["simulations"] = "30",
        };
        var settings = new Settings(name => switches.Contains($"--{name}") ? "true" : flags.GetValueOrDefault(name));
        new BatchRun(new BatchOptions([space["in"]], settings), adjust(BatchHost.Context(terminal))).Run(interrupt);
        return Encoding.UTF8.GetString(messages.ToArray());
    }

    private sealed class NeverDone : Backend
    {
        public int Searches { get; private set; }

        public override string Name => "never";

        public override void Score(ScoreSearch search)
        {
            Searches++;
            throw new SearchStoppedException(StopReason.Timeout);
        }

        public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline) =>
            throw new NotSupportedException();

        public override ProblemSize Size(Problem problem) => default;
    }
}
