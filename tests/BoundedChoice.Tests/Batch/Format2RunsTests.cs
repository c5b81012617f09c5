using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>
/// Folders that 1.1.0 wrote from synthetic subjects: one finished, one killed halfway, and two shards. Some of their
/// lists were cut at 10,000. The fixture must never be regenerated.
/// </summary>
[TestClass]
public sealed class Format2RunsTests : IDisposable
{
    private static readonly string[] Tables =
    [
        "scores.csv",
        "counts.csv",
        "primitives.csv",
        "revealed.csv",
        "power.csv",
        "violations.csv",
    ];
    private readonly Workspace space = new();
    private readonly string[] before;

    public Format2RunsTests()
    {
        space.Unpack("format-2-runs");
        before = Read("finished");
    }

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void AFinishedFolderKeepsEveryRow()
    {
        var noise = File.ReadAllText(space["finished/noise.csv"]);
        Run("report", space["finished"]).Expect(0);
        Run(Command("finished")).Expect(0, "3 of 3 datasets are already done", "an earlier version began this folder");
        Run(Command("finished")).Expect(0, "3 of 3 datasets are already done");

        CollectionAssert.AreEqual(before, Read("finished"));
        AssertExtends(noise, File.ReadAllText(space["finished/noise.csv"]), retested: "b.csv");
        Run([.. Command("finished"), "--examples", "3"]).Expect(2, "--examples unset, not 3");
    }

    [TestMethod]
    public void AKilledRunEndsAsItWouldHave()
    {
        Run(Command("killed")).Expect(0, "Resuming");
        CollectionAssert.AreEqual(before, Read("killed"));
    }

    [TestMethod]
    public void ShardsMergeWithEachOtherAndWithNewOnes()
    {
        Run("merge", space["shard-2"], space["shard-1"], "--out", space["old"]).Expect(0);
        CollectionAssert.AreEqual(before, Read("old"));

        Run([.. Command("new-2"), "--shard", "2/2"]).Expect(0);
        Run("merge", space["shard-1"], space["new-2"], "--out", space["mixed"]).Expect(0);
        foreach (var table in Tables.Except(["primitives.csv"]))
            Assert.AreEqual(File.ReadAllText(space[$"old/{table}"]), File.ReadAllText(space[$"mixed/{table}"]));
    }

    [TestMethod]
    public void ANewRunKeepsEachCompleteListAndTheStartOfEachOther()
    {
        var isCut = space.Csv("finished/counts.csv").Where(row => row["status"] == "limit").Select(Turn).ToHashSet();
        var expected = space
            .Csv("finished/primitives.csv")
            .Where(row => !isCut.Contains(Turn(row)) || int.Parse(row["index"]) <= 10)
            .Select(Text)
            .ToList();

        Run([.. Command("finished"), "--overwrite"]).Expect(0);

        Assert.IsNotEmpty(isCut);
        Assert.AreEqual(before[1], File.ReadAllText(space["finished/counts.csv"]));
        CollectionAssert.AreEqual(expected, space.Csv("finished/primitives.csv").ConvertAll(Text));

        static string Turn(Dictionary<string, string> row) => $"{row["dataset"]} {row["subject"]} {row["model"]}";
        static string Text(Dictionary<string, string> row) => string.Join('|', row.Values);
    }

    private string[] Command(string output) =>
        ["run", space["in"], "--out", space[output], "--models", "rc,rs-order,oc", "--simulations", "300"];

    private string[] Read(string folder) =>
        Array.ConvertAll(Tables, table => File.ReadAllText(space[$"{folder}/{table}"]));
}
