using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>The fixture was written by 1.1.0, and must never be regenerated.</summary>
[TestClass]
public sealed class Format2Tests
{
    private static readonly string[] Tables =
    [
        "scores.csv",
        "counts.csv",
        "primitives.csv",
        "revealed.csv",
        "power.csv",
        "noise.csv",
        "violations.csv",
        "subjects.csv",
    ];

    [TestMethod]
    public void ItsWorkAloneGivesItsTablesAgain()
    {
        using var space = new Workspace();
        space.Copy(Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures", "format-2"), "");
        var before = Array.ConvertAll(Tables, table => File.ReadAllText(space[$"out/{table}"]));
        Run("report", space["out"]).Expect(0);

        foreach (var table in Tables)
            File.Delete(space[$"out/{table}"]);
        Run("run", space["in"], "--out", space["out"], "--missing", "keep", "--count-all")
            .Expect(0, "2 of 2 datasets are already done");
        foreach (var (table, earlier) in Tables.Zip(before))
            AssertExtends(earlier, File.ReadAllText(space[$"out/{table}"]), retested: "single.csv");
    }
}
