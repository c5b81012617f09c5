using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

[TestClass]
public sealed class ListsTests : IDisposable
{
    private readonly Workspace space = new();

    public ListsTests() => space.Simulate("in/a.csv", "4", 40, "--model", "rc,oc", "--noise", "0.2");

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void TheyCanBeLeftOutAndAddedLater()
    {
        Batch("plain", "--verify", "all");
        Batch("out", "--no-lists", "--verify", "all");

        Assert.IsEmpty(space.Csv("out/primitives.csv").Concat(space.Csv("out/counts.csv")));
        Assert.IsTrue(
            space.Csv("out/subjects.csv").TrueForAll(row => row["oc_undominated"] == "" && row["oc_score"] != "")
        );
        Assert.Contains("without --no-lists adds them", File.ReadAllText(space["out/report.html"]));
        foreach (var table in (string[])["scores", "revealed", "power", "noise", "predict", "violations"])
            Assert.AreEqual(File.ReadAllText(space[$"plain/{table}.csv"]), File.ReadAllText(space[$"out/{table}.csv"]));
        Run("report", space["out"]).Expect(0);

        Batch("out", "--verify", "all");
        space.AssertSameResults("plain", "out");
    }

    [TestMethod]
    public void ShardsMustAgreeOnThem()
    {
        Batch("one", "--shard", "1/2", "--no-lists");
        Batch("two", "--shard", "2/2");
        string[] merge = ["merge", space["one"], space["two"], "--out", space["merged"]];
        Run(merge).Expect(2, "differs in --no-lists");

        Batch("two", "--shard", "2/2", "--no-lists");
        Run(merge).Expect(0);
        Batch("whole", "--no-lists");
        space.AssertSameResults("whole", "merged");
    }

    /// <summary>Counting the primitives of cla on the first file would take years.</summary>
    [TestMethod]
    public async Task EveryFindingIsOnThePageBeforeThem()
    {
        space.Simulate("in/0.csv", "12:2", 1, "--model", "rc");
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        string[] command =
        [
            "run",
            space["in"],
            "--out",
            space["out"],
            "--models",
            "rc,cla",
            "--no-primitives",
            "--limit",
            $"{long.MaxValue}",
            "--effort",
            "0.01",
        ];
        var run = Task.Run(() => Run(command, onScreen: false, interrupt.Token));
        while (!run.IsCompleted && !File.Exists(space["out/report.html"]))
            await Task.Delay(20);
        var page = await File.ReadAllTextAsync(space["out/report.html"]);
        await interrupt.CancelAsync();
        (await run).Expect(130);

        Assert.Contains("The findings on this page are final", page);
        Assert.Contains("The noise test", page);
        Assert.HasCount(2 * 41, space.Csv("out/scores.csv"));
    }

    private void Batch(string folder, params string[] options) =>
        Run(["run", space["in"], "--out", space[folder], .. options]).Expect(0);
}
