using System.Security.Cryptography;
using System.Text.Json;
using BoundedChoice.Batch.Storage;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

[TestClass]
public sealed class BatchTests : IDisposable
{
    private const string Small = "AB,AC,BC,ABC\na,c,b,a\na,a,b,a\n";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void AFolderIsTakenAsItIs()
    {
        workspace.Write("in/wave 1/a.csv", Small);
        workspace.Write("in/bad.csv", "menu,choice\nab,a\nab,c\n");
        workspace.Write("in/export.txt", Small.Replace(',', '\t'));
        workspace.Write("in/notes.txt", "Nothing to see.");
        workspace.Write("in/~$lock.xlsx", "x");
        workspace.Write("in/p/1.param", "letting dataset be sequence(({1,2},2))");
        workspace.Write("in/p/2.param", "letting dataset be sequence(({1,2},3))");
        workspace.Write("in/boundedchoice.json", "{\"models\": [\"rc\", \"oc\"], \"countAll\": true, \"seed\": 5}");
        for (var time = 0; time < 2; time++)
            Run("run", workspace["in"], "--out", workspace["in/out"], "--seed", "6").Expect(1, "notes.txt");

        Assert.AreEqual(
            "export.txt 4, p 2, wave 1/a.csv 4",
            string.Join(
                ", ",
                workspace
                    .Csv("in/out/scores.csv")
                    .CountBy(row => row["dataset"])
                    .Select(rows => $"{rows.Key} {rows.Value}")
            )
        );
        Assert.AreEqual(
            "bad.csv 3, p/2.param 1",
            string.Join(", ", workspace.Csv("in/out/errors.csv").Select(row => $"{row["file"]} {row["line"]}"))
        );
        var primitives = workspace.Csv("in/out/tables/table3-primitives.csv")[1];
        Assert.AreEqual(
            ("oc", "3", "6", "0.5"),
            (
                primitives["model"],
                primitives["undominated_mean"],
                primitives["compatible_mean"],
                primitives["discarded"]
            )
        );
        var manifest = JsonDocument.Parse(File.ReadAllText(workspace["in/out/manifest.json"])).RootElement;
        Assert.AreEqual(
            (4, 6),
            (manifest.GetProperty("formatVersion").GetInt32(), manifest.GetProperty("seed").GetInt32())
        );
        Assert.AreEqual(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(workspace["in/bad.csv"]))),
            manifest.GetProperty("inputs")[0].GetProperty("sha256").GetString()
        );

        workspace.Write("in/boundedchoice.json", "{\"modles\": \"rc\"}");
        Run("run", workspace["in"], "--out", workspace["other"]).Expect(2, "'modles' is not a setting");
        workspace.Write("in/boundedchoice.json", "{\n\"models\": rc}");
        Run("run", workspace["in"], "--out", workspace["other"]).Expect(2, "line 2");
    }

    [TestMethod]
    public void DataBesideEarlierResultsAreReadAndTheResultsAreNot()
    {
        var file = workspace.Write("in/wave/a.csv", Small);
        Run("run", file, "--out", workspace["in/wave"], "--subject", "nobody").Expect(2, "no dataset has a subject");
        Run("run", file, "--out", workspace["in/wave"]).Expect(0);
        Assert.AreEqual(
            "wave/a.csv",
            Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc").Expect(0).Column("dataset")
        );
    }

    [TestMethod]
    public void TheTablesOfARunAreThoseOfTheSingleCommands()
    {
        var file = workspace.Simulate("a.csv", "4", 20, "--model", "rc,oc", "--noise", "0.2");
        Run("run", file, "--out", workspace["out"]).Expect(0);
        foreach (
            var (table, command) in ((string, string[])[])
                [
                    ("scores", ["score"]),
                    ("counts", ["enumerate", "--count"]),
                    ("primitives", ["enumerate"]),
                    ("revealed", ["revealed"]),
                    ("power", ["power"]),
                ]
        )
        {
            Assert.AreEqual(
                Run([.. command, file]).Output,
                string.Concat(
                    File.ReadLines(workspace[$"out/{table}.csv"]).Select(line => line.Split(',', 2)[1] + "\n")
                )
            );
        }
    }

    [TestMethod]
    public void ChangedInputsAndOptionsAreNeverMixedWithOldResults()
    {
        workspace.Write("in/a.csv", Small);
        workspace.Write("in/b.csv", Small);
        string[] command = ["run", workspace["in"], "--out", workspace["out"]];
        Run(command).Expect(0);
        workspace.Write("in/b.csv", Small + "b,c,c,c\n");
        Assert.DoesNotContain("a.csv:", Run(command).Expect(0, "inputs have changed").Messages);
        Run("run", workspace["in"], "--out", workspace["fresh"]).Expect(0);
        workspace.AssertSameResults("fresh", "out");

        Run([.. command, "--semantics", "complete"]).Expect(2, "--semantics definition, not complete", "--overwrite");
        File.Delete(workspace["in/a.csv"]);
        Run(command).Expect(2, "a.csv, which is no longer");
        workspace.AssertSameResults("fresh", "out");
        Run([.. command, "--semantics", "complete", "--overwrite"]).Expect(0);
        Assert.IsTrue(
            workspace
                .Csv("out/scores.csv")
                .TrueForAll(row => row["semantics"] == "complete" && row["dataset"] == "b.csv")
        );
    }

    [TestMethod]
    [DataRow("scores.csv", false)]
    [DataRow("report.html", false)]
    [DataRow("counts.csv", true)]
    [DataRow("tables/table2-selten.tex", true)]
    public void AUsersFileIsNeverOverwritten(string name, bool afterARun)
    {
        string[] command = ["run", Example, "--out", workspace["out"], "--overwrite"];
        if (afterARun)
            Run(command).Expect(0);
        var mine = workspace.Write(
            $"out/{name}",
            (afterARun ? File.ReadAllText(workspace[$"out/{name}"]) : "") + "my notes\n"
        );
        var notes = workspace.Write("out/figures/mine.svg", "mine");
        Run([.. command, "--seed", "2"]).Expect(2, Path.GetFileName(name), "left as it is");
        Assert.EndsWith("my notes\n", File.ReadAllText(mine));
        File.Delete(mine);
        Run([.. command, "--seed", "2"]).Expect(0);
        Assert.AreEqual("mine", File.ReadAllText(notes));
    }

    [TestMethod]
    public void TwoRunsCannotShareAFolder()
    {
        using var held = new StoredFolder(workspace["out"], FolderUse.Write, default);
        held.PrepareForWork();
        Wait(Start("dotnet", [Workspace.Program, "run", Example, "--out", workspace["out"]]))
            .Expect(2, "another run is using");
    }

    [TestMethod]
    public void MergeNamesTheShardThatIsMissingOrDoesNotMatch()
    {
        var file = workspace.Write("a.csv", Small);
        Outcome Merge(params string[] shards) =>
            Run(["merge", .. shards.Select(shard => workspace[shard]), "--out", workspace["out"]]);
        foreach (
            var (folder, shard, seed) in ((string, string, string)[])
                [("1", "1/2", "1"), ("2", "2/2", "1"), ("seeded", "2/2", "9"), ("third", "2/3", "1")]
        )
        {
            Run("run", file, "--out", workspace[folder], "--shard", shard, "--seed", seed).Expect(0);
        }

        Merge("1").Expect(2, "shard 2/2 is missing");
        Merge("1", "absent").Expect(2, "absent", "missing");
        Merge("1", "1").Expect(2, "each shard once");
        Merge("1", "seeded").Expect(2, "shard 2/2 does not match", "--seed 9");
        Merge("1", "third").Expect(2, "shard 2/3 does not match");
        Run("run", workspace.Write("a.csv", Small + "b,c,c,c\n"), "--out", workspace["edited"], "--shard", "2/2")
            .Expect(0);
        Merge("1", "edited").Expect(2, "the same a.csv");
        File.AppendAllText(workspace["2/scores.csv"], "x");
        Merge("1", "2").Expect(2, "scores.csv", "was changed");
    }

    [TestMethod]
    public void TheReportIsRebuiltFromTheFolderAlone()
    {
        workspace.Simulate("in/a.csv", "4", 20, "--model", "rc,oc", "--noise", "0.2");
        Run("run", workspace["in"], "--out", workspace["out"], "--count-all", "--intervals", "paper").Expect(0);
        Run("run", workspace["in"], "--out", workspace["shard"], "--shard", "1/2").Expect(0);
        Directory.Delete(workspace["in"], recursive: true);
        workspace.Copy(workspace["out"], "copy");
        Directory.Delete(workspace["copy/figures"], recursive: true);
        File.Delete(workspace["copy/report.html"]);
        File.Delete(workspace["copy/tables/table2-selten.tex"]);
        Run("report", workspace["copy"]).Expect(0, "report.html");
        workspace.AssertSameResults("out", "copy");

        File.AppendAllText(workspace["copy/scores.csv"], "mine\n");
        Run("report", workspace["copy"]).Expect(0);
        File.AppendAllText(workspace["copy/report.html"], "mine\n");
        workspace.AssertUntouched("copy", () => Run("report", workspace["copy"]).Expect(2, "left as it is"));
        Run("report", workspace["shard"]).Expect(2, "shard 1/2", "merge");
        Run("report", workspace["out/tables"]).Expect(2, "not a results folder");
    }

    [TestMethod]
    public void FlagsWinOverTheSettingsFileAndQuietHidesOnlyNotes()
    {
        workspace.Write("in/a.csv", Small);
        workspace.Write("in/bad.csv", "menu,choice\nab,c\n");
        workspace.Write(
            "in/boundedchoice.json",
            "{\"models\": [\"rc\", \"oc\"], \"quiet\": true, \"format\": \"json\"}"
        );
        var run = Run("run", workspace["in"], "--out", workspace["out"], "--models", "cla")
            .Expect(1, "error: ", "warning: 1 of");
        Assert.AreEqual(
            "cla",
            JsonDocument.Parse(run.Output).RootElement.EnumerateArray().Single().GetProperty("model").GetString()
        );
        Assert.HasCount(2, run.Messages.TrimEnd().Split('\n'));
    }
}
