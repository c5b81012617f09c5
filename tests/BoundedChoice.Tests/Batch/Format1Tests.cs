using System.Text.RegularExpressions;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>The fixtures were written by the release of format 1, and must never be regenerated.</summary>
[TestClass]
public sealed class Format1Tests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures");
    private static readonly string[] Tables =
    [
        "scores.csv",
        "counts.csv",
        "primitives.csv",
        "revealed.csv",
        "errors.csv",
    ];
    private static readonly string[] AsKilled = ["--backend", "z3-optimize", "--simulations", "50"];
    private readonly Workspace workspace = new();

    public Format1Tests() => workspace.Copy(Path.Combine(Fixtures, "format-1-runs"), "");

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void AFinishedFolderKeepsItsWorkAndItsRows()
    {
        var before = Array.ConvertAll(Tables, table => File.ReadAllLines(workspace[$"finished/{table}"]));
        Assert.DoesNotContain(
            "long layout",
            Run(Command("finished")).Expect(1, "3 of 3 datasets are already done").Messages
        );
        foreach (var (table, lines) in Tables.Zip(before))
        {
            var (header, cells) = table == "primitives.csv" ? (",strict,ties,acceptable,threshold", ",,,,") : ("", "");
            CollectionAssert.AreEqual(
                lines.Select((line, place) => line + (place == 0 ? header : cells)).ToList(),
                File.ReadAllLines(workspace[$"finished/{table}"])
            );
        }
        AssertEqualsAFreshRun("finished");
        Assert.IsFalse(File.Exists(workspace["finished/.boundedchoice/subjects.rows"]));
    }

    [TestMethod]
    public void AFinishedFolderTakesARenameAndALostTable()
    {
        File.Move(workspace["in/c.csv"], workspace["in/d.csv"]);
        File.Delete(workspace["finished/errors.csv"]);
        Assert.DoesNotContain("long layout", Run(Command("finished")).Expect(1, "2 of 3 datasets").Messages);
        AssertEqualsAFreshRun("finished");
    }

    [TestMethod]
    public void FilesUnderNamesThatItLeftFreeStay()
    {
        string[] own = ["subjects.csv", "tables/welfare.tex"];
        foreach (var name in own)
            workspace.Write($"finished/{name}", "mine");
        for (var run = 0; run < 2; run++)
            Run(Command("finished")).Expect(1, "a file of yours has the name: tables/welfare.tex, subjects.csv");
        Assert.IsTrue(own.All(name => File.ReadAllText(workspace[$"finished/{name}"]) == "mine"));

        File.AppendAllText(workspace["finished/noise.csv"], "mine");
        Run(Command("finished")).Expect(2, "noise.csv", "left as it is");
    }

    [TestMethod]
    public void ARefusedRunLeavesTheOldFormatAlone()
    {
        workspace.AssertUntouched("finished", () =>
            Run([.. Command("finished"), "--seed", "2"]).Expect(2, "--seed 1, not 2")
        );
        File.Delete(workspace["finished/primitives.csv"]);
        workspace.AssertUntouched("finished", () =>
            Run([.. Command("finished"), "--seed", "2"]).Expect(2, "--seed 1, not 2")
        );
        File.AppendAllText(workspace["finished/counts.csv"], "mine\n");
        workspace.AssertUntouched("finished", () => Run(Command("finished")).Expect(2, "counts.csv", "left as it is"));
    }

    [TestMethod]
    public void ItsReportIsRebuiltWithoutItsInputsOrTables()
    {
        Run([.. Command("fresh"), "--intervals", "delta"]).Expect(1);
        Directory.Delete(workspace["in"], recursive: true);
        File.Delete(workspace["finished/primitives.csv"]);
        File.Delete(workspace["finished/errors.csv"]);
        Run("report", workspace["finished"]).Expect(0);
        foreach (var table in Directory.GetFiles(workspace["fresh/tables"], "table*.csv"))
        {
            Assert.AreEqual(
                File.ReadAllText(table),
                File.ReadAllText(workspace[$"finished/tables/{Path.GetFileName(table)}"])
            );
        }
        Assert.Contains("No noise test was made", File.ReadAllText(workspace["finished/report.html"]));
        Run("report", workspace["killed"]).Expect(2, "has not finished");
    }

    [TestMethod]
    public void AKilledRunResumesAndWhatFollowsItsCheckpointIsSaved()
    {
        File.AppendAllText(workspace["killed/scores.csv"], "a line of mine\n");
        var kept = File.ReadAllLines(workspace["killed/primitives.csv"])[1..];
        Run([.. Command("killed"), .. AsKilled]).Expect(1, "2 of 3 datasets are already done", "set-aside");
        Assert.IsNotEmpty(kept);
        Assert.Contains(
            string.Concat(kept.Select(line => line + ",,,,\n")),
            File.ReadAllText(workspace["killed/primitives.csv"])
        );
        Assert.AreEqual("a line of mine\n", File.ReadAllText(workspace["killed/.boundedchoice/set-aside/scores.csv"]));
        AssertEqualsAFreshRun("killed", AsKilled);
    }

    [TestMethod]
    public void ShardsMergeWithEachOtherAndWithNewOnes()
    {
        workspace.AssertUntouched("shard-1", () =>
            Run("merge", workspace["shard-2"], workspace["shard-1"], "--out", workspace["old"]).Expect(1)
        );

        Run([.. Command("new-2"), "--shard", "2/2"]).Expect(1);
        Run("merge", workspace["shard-1"], workspace["new-2"], "--out", workspace["mixed"])
            .Expect(1, "is not in noise.csv");
        Run([.. Command("shard-1"), "--shard", "1/2"]).Expect(1, "3 of 3");
        Run("merge", workspace["shard-1"], workspace["new-2"], "--out", workspace["upgraded"]).Expect(1);
        AssertEqualsAFreshRun("upgraded");
        foreach (var merged in (string[])["old", "mixed"])
        {
            foreach (var table in Tables.Append("power.csv"))
            {
                Assert.AreEqual(
                    File.ReadAllText(workspace[$"fresh/{table}"]),
                    File.ReadAllText(workspace[$"{merged}/{table}"])
                );
            }
            Run(Command(merged)).Expect(1, "3 of 3");
            AssertEqualsAFreshRun(merged);
        }
    }

    /// <summary>This folder was stopped between its last subject and its random subjects.</summary>
    [TestMethod]
    public void TheFirstFixtureResumesAndALaterFormatIsRefused()
    {
        workspace.Copy(Path.Combine(Fixtures, "format-1"), "first");
        string[] command = ["run", workspace["first/in"], "--out", workspace["first/out"]];
        Run(command).Expect(0, "1 of 2 datasets are already done");
        Run("run", workspace["first/in"], "--out", workspace["fresh"], "--intervals", "delta").Expect(0);
        foreach (
            var table in (string[])
                ["scores.csv", "counts.csv", "revealed.csv", "power.csv", "tables/table3-primitives.csv"]
        )
        {
            Assert.AreEqual(
                File.ReadAllText(workspace[$"fresh/{table}"]),
                File.ReadAllText(workspace[$"first/out/{table}"])
            );
        }

        var journal = workspace["first/out/.boundedchoice/journal.jsonl"];
        File.WriteAllText(journal, File.ReadAllText(journal).Replace("\"formatVersion\":4", "\"formatVersion\":999"));
        Run([.. command, "--overwrite"]).Expect(2, "a later version");
    }

    private List<string> Listed(string output) =>
        workspace.Csv($"{output}/primitives.csv").ConvertAll(row => $"{row["subject"]} {row["model"]} {row["index"]}");

    private string[] Command(string output) =>
        ["run", workspace["in"], "--out", workspace[output], "--models", "rc,rs-order,cla", "--limit", "3"];

    private void AssertEqualsAFreshRun(string output, params string[] options)
    {
        Run([.. Command("fresh"), "--intervals", "delta", .. options]).Expect(1);

        // Format 1 did not record what the undominated primitives reveal, which one table shows.
        string[] apart = ["welfare", "report.html", "manifest.json"];

        // Which primitives come first on the plain back end is Z3's own choice.
        workspace.AssertSameResults("fresh", output, options == AsKilled ? [.. apart, "primitives.csv"] : apart);
        CollectionAssert.AreEqual(Listed("fresh"), Listed(output));
        Assert.AreEqual(Manifest("fresh"), Manifest(output));
        Assert.AreEqual(PageWithoutWelfare("fresh"), PageWithoutWelfare(output));
    }

    /// <summary>
    /// Kept work names the version that did it, and format 1 recorded a limit that is no longer a default.
    /// </summary>
    private string Manifest(string output) =>
        string.Concat(
            File.ReadLines(workspace[$"{output}/manifest.json"])
                .Where(line => !Regex.IsMatch(line, "programVersion|count-all-limit"))
        );

    /// <summary>Nor did format 1 keep the choices.</summary>
    private string PageWithoutWelfare(string output) =>
        Regex.Replace(
            File.ReadAllText(workspace[$"{output}/report.html"]),
            @"(?s)<summary>What the fits reveal.*?</table>|BoundedChoice \d\S+|,""(choices|mistakes)"":[-\[\]\d,]*\]",
            ""
        );
}
