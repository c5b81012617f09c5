using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>
/// Folders that 1.2.0 wrote from synthetic subjects: one finished, one killed among its first subjects, one killed
/// among the random choosers of c-missed.csv, and two shards. The fixture must never be regenerated.
/// </summary>
[TestClass]
public sealed class Format3RunsTests : IDisposable
{
    private static readonly string[] ExactTables =
    [
        "scores.csv",
        "counts.csv",
        "primitives.csv",
        "revealed.csv",
        "violations.csv",
    ];
    private static readonly string[] SampledTables = ["power.csv", "noise.csv", "predict.csv", "subjects.csv"];
    private readonly Workspace space = new();
    private readonly Dictionary<string, string> before;

    public Format3RunsTests()
    {
        space.Unpack("format-3-runs");
        before = ExactTables
            .Concat(SampledTables)
            .ToDictionary(table => table, table => File.ReadAllText(space[$"finished/{table}"]));
    }

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void AFinishedFolderGivesEveryTableAgain()
    {
        Run("report", space["finished"]).Expect(0);
        AssertAsBefore("finished", before.Keys);
        Assert.Contains("is out of date", File.ReadAllText(space["finished/report.html"]));
        foreach (var table in before.Keys)
            File.Delete(space[$"finished/{table}"]);
        Run(Command("finished")).Expect(0, "4 of 4 datasets are already done");
        AssertAsBefore("finished", before.Keys, retested: "b-repeats.csv");
        Assert.DoesNotContain("is out of date", File.ReadAllText(space["finished/report.html"]));
        Assert.AreNotEqual(before["noise.csv"], File.ReadAllText(space["finished/noise.csv"]));
    }

    [TestMethod]
    [DataRow("killed")]
    [DataRow("killed-early")]
    public void AKilledRunKeepsItsWork(string folder)
    {
        Run(Command(folder)).Expect(0, "Resuming");

        AssertAsBefore(folder, ExactTables);
        CollectionAssert.AreEqual(ExactAreas("finished"), ExactAreas(folder));
    }

    [TestMethod]
    public void ShardsMergeWithEachOtherAndWithNewOnes()
    {
        Run("merge", space["shard-2"], space["shard-1"], "--out", space["old"]).Expect(0);
        AssertAsBefore("old", before.Keys);

        Run([.. Command("new-2"), "--shard", "2/2"]).Expect(0);
        Run("merge", space["shard-1"], space["new-2"], "--out", space["mixed"]).Expect(0);
        AssertAsBefore("mixed", ExactTables);
        CollectionAssert.AreEqual(ExactAreas("finished"), ExactAreas("mixed"));
    }

    private string[] Command(string output) =>
        ["run", space["in"], "--out", space[output], "--models", "rc,rs-order,oc", "--limit", "200", "--examples", "5"];

    private void AssertAsBefore(string folder, IEnumerable<string> tables, string? retested = null)
    {
        foreach (var table in tables)
            AssertExtends(before[table], File.ReadAllText(space[$"{folder}/{table}"]), retested);
    }

    private List<string> ExactAreas(string folder) =>
        [.. File.ReadLines(space[$"{folder}/power.csv"]).Where(line => line.Contains(",exact,"))];
}
