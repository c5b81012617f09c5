using BoundedChoice.Analysis;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Storage;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>A results folder loses neither finished work nor a user's bytes.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
public sealed class KeptWorkTests : IDisposable
{
    private readonly Workspace workspace = new();

    public KeptWorkTests()
    {
        workspace.Simulate("in/b.csv", "3", 12, "--seed", "1");
        workspace.Simulate("in/d.csv", "3", 12, "--seed", "2");
    }

    private string[] Command => ["run", workspace["in"], "--out", workspace["out"]];

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void OverwritingBackAndForthKeepsTheFolderItsOwn()
    {
        foreach (var seed in (string[])["1", "2", "1", "1"])
            Run([.. Command, "--overwrite", "--seed", seed]).Expect(0);
        AssertEqualsAFreshRun();
    }

    [TestMethod]
    public void ALockedInputIsRead()
    {
        using var excel = File.Open(workspace["in/b.csv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        Assert.AreEqual("b.csv d.csv", Analysed(Run(Command).Expect(0)));
        Assert.AreEqual("", Analysed(Run(Command).Expect(0)));
        Run("score", workspace["in/b.csv"]).Expect(0);
    }

    [TestMethod]
    public void AnInputThatCannotBeReadKeepsItsResults()
    {
        Run(Command).Expect(0);
        File.Move(workspace["in/b.csv"], workspace["away.csv"]);
        File.CreateSymbolicLink(workspace["in/b.csv"], workspace["unmounted.csv"]);
        workspace.AssertUntouched("out", () =>
            Run([.. Command, "--quiet"]).Expect(1, "b.csv", "earlier results are kept")
        );

        Run("run", workspace["in"], "--out", workspace["late"]).Expect(1, "no such file");
        File.Move(workspace["away.csv"], workspace["unmounted.csv"]);
        Assert.AreEqual("", Analysed(Run(Command).Expect(0)));
        Assert.AreEqual("b.csv", Analysed(Run("run", workspace["in"], "--out", workspace["late"]).Expect(0)));
        workspace.AssertSameResults("out", "late");
    }

    [TestMethod]
    public void AClosedPipeChangesNeitherTheFolderNorTheExitCode()
    {
        workspace.Write("in/c.csv", "menu,choice\nab,c\n");
        Wait(Start("bash", ["-c", "set -o pipefail; dotnet \"$@\" | head -0", "-", Workspace.Program, .. Command]))
            .Expect(1);
        AssertEqualsAFreshRun(1);
    }

    [TestMethod]
    [DataRow("figures/b_csv.scores-cla.svg")]
    [DataRow("figures/a_csv.scores-rc.svg")]
    [DataRow("manifest.json")]
    public void AnEditedFileRefusesTheRunBeforeAnythingChanges(string name)
    {
        Run(Command).Expect(0);
        File.AppendAllText(workspace[$"out/{name}"], "<!-- mine -->");
        workspace.Simulate("in/a.csv", "3", 12, "--seed", "3");
        workspace.AssertUntouched("out", () => Run(Command).Expect(2, name, "left as it is"));
    }

    [TestMethod]
    [DataRow("--subject", "nobody")]
    [DataRow("--encoding", "klingon")]
    [DataRow("--backend", "cp-sat", "--models", "warp")]
    public void AMistakenOptionCostsNoResults(params string[] options)
    {
        Run(Command).Expect(0);
        workspace.AssertUntouched("out", () => Run([.. Command, "--overwrite", .. options]).Expect(2));
    }

    [TestMethod]
    public void ALineAddedToAnUnfinishedTableIsNotErased()
    {
        string[] command = [.. Command, "--simulations", "100000000"];
        KillWhen(command, () => ReadLog(log => RandomChoosersIn(log).Count > 0)).Expect(137);
        File.AppendAllText(workspace["out/scores.csv"], "my note\n");
        workspace.AssertUntouched("out", () => Run(command).Expect(2, "scores.csv", "left as it is"));
        workspace.AssertUntouched("out", () =>
            Run([.. Command, "--overwrite"]).Expect(2, "scores.csv", "left as it is")
        );
    }

    [TestMethod]
    public void OnlyNewContentIsAnalysed()
    {
        Run(Command).Expect(0);
        workspace.Simulate("in/a.csv", "3", 12, "--seed", "3");
        Assert.AreEqual("a.csv", Analysed(Run(Command).Expect(0, "2 of 3")));

        File.Move(workspace["in/b.csv"], workspace["in/z.csv"]);
        File.Copy(workspace["in/a.csv"], workspace["in/c.csv"]);
        foreach (var name in (string[])["errors.csv", "primitives.csv", "report.html"])
            File.Delete(workspace[$"out/{name}"]);
        Assert.AreEqual("", Analysed(Run(Command).Expect(0)));
        AssertEqualsAFreshRun();
    }

    [TestMethod]
    public void ARenamedParameterFileNamesItsSubjectAnew()
    {
        Run("run", workspace.Write("ann.param", "letting dataset be sequence(({1,2},2))"), "--out", workspace["out"])
            .Expect(0);
        File.Move(workspace["ann.param"], workspace["bo.param"]);
        Run("run", workspace["bo.param"], "--out", workspace["out"]).Expect(0);
        Assert.AreEqual("bo", workspace.Csv("out/scores.csv")[0]["subject"]);
    }

    [TestMethod]
    public void AFolderWithAnUnreadableFileKeepsItsWork()
    {
        foreach (var name in (string[])["p/1.param", "p/2.param"])
            workspace.Write(name, "letting dataset be sequence(({1,2},2))");
        File.CreateSymbolicLink(workspace["p/3.param"], workspace["nowhere"]);
        string[] command = ["run", workspace["p"], "--out", workspace["out"]];
        Run(command).Expect(1, "2 subjects");
        Assert.DoesNotContain("; 2 subjects", Run(command).Expect(1, "3.param").Messages);

        File.Delete(workspace["p/1.param"]);
        File.CreateSymbolicLink(workspace["p/1.param"], workspace["nowhere"]);
        workspace.AssertUntouched("out", () => Run(command).Expect(2, "1.param", "--overwrite"));
    }

    [TestMethod]
    public void ResultsAreNotDroppedUnaskedWhenTheirWorkOrInputIsLost()
    {
        Run(Command).Expect(0);
        using (var grown = File.OpenWrite(workspace["in/b.csv"]))
            grown.SetLength(2L << 30);
        workspace.AssertUntouched("out", () => Run(Command).Expect(2, "b.csv, which could not be read"));
        Run("run", workspace["in"], "--out", workspace["shard"], "--shard", "1/1").Expect(1);
        workspace.AssertUntouched("out", () =>
            Run("merge", workspace["shard"], "--out", workspace["out"]).Expect(2, "b.csv")
        );

        Directory.Delete(workspace["out/.boundedchoice/work"], recursive: true);
        workspace.AssertUntouched("out", () => Run([.. Command, "--seed", "2"]).Expect(2, "--overwrite"));
    }

    [TestMethod]
    public void DamagedWorkIsDoneAgain()
    {
        Run(Command).Expect(0);
        var work = Directory.GetFiles(workspace["out/.boundedchoice/work"])[0];
        var bytes = File.ReadAllBytes(work);
        // Early in the log lie the subjects' rows, and in the middle the further evidence.
        foreach (var (place, message) in ((int, string)[])[(bytes.Length / 2, "is damaged"), (100, "1 of 2")])
        {
            bytes = File.ReadAllBytes(work);
            bytes[place] ^= 1;
            File.WriteAllBytes(work, bytes);
            Run(Command).Expect(0, message);
            AssertEqualsAFreshRun();
        }
    }

    [TestMethod]
    public void RandomSubjectsAreKeptAcrossAKill()
    {
        string[] options =
        [
            workspace.Simulate("a.csv", "5", 2),
            "--simulations",
            "8000",
            "--no-noise",
            "--threads",
            "1",
            "--limit",
            "5",
        ];
        KillWhen(["run", .. options, "--out", workspace["out"]], () => ReadLog(log => RandomChoosersIn(log).Count > 0))
            .Expect(137);
        var before = ReadLog(RandomChoosersIn)!;
        var bytes = File.ReadAllBytes(WorkPath()!);

        Run(["run", .. options, "--out", workspace["out"]]).Expect(0);
        var after = ReadLog(RandomChoosersIn)!;
        Assert.IsInRange(1, 7_999, before.Sum(range => range.Length));
        Assert.AreEqual(8_000, after.Sum(range => range.Length));
        Assert.IsTrue(File.ReadAllBytes(WorkPath()!).StartsWith(bytes));
        Run(["run", .. options, "--out", workspace["fresh"]]).Expect(0);
        workspace.AssertSameResults("fresh", "out");
    }

    /// <summary>
    /// Counting the primitives of cla would take years, while the models before and after it are quick.
    /// </summary>
    [TestMethod]
    public void ASlowSubjectsFinishedModelsAreKeptAcrossAKill()
    {
        string[] command =
        [
            "run",
            workspace.Simulate("a.csv", "12:2", 1, "--model", "rc"),
            "--out",
            workspace["out"],
            "--models",
            "rc,cla,warp",
            "--threads",
            "2",
            "--no-primitives",
            "--limit",
            $"{long.MaxValue}",
        ];
        KillWhen(command, () => ReadLog(log => log.Done(Pass.Lists).Count() == 2)).Expect(137);
        var bytes = File.ReadAllBytes(WorkPath()!);

        using var interrupt = new CancellationTokenSource(TimeSpan.FromSeconds(3));
        Run(command, onScreen: false, interrupt.Token).Expect(130, "same command resumes");
        CollectionAssert.AreEqual(
            new IndexRange[] { new(0, 1), new(2, 3) },
            ReadLog(log => log.Done(Pass.Lists).ToList())
        );
        Assert.IsTrue(File.ReadAllBytes(WorkPath()!).StartsWith(bytes));
        Assert.AreEqual("rc", workspace.Csv("out/counts.csv").Single()["model"]);
    }

    [TestMethod]
    public void AHugeFileIsRefusedUnreadAndHashingCanBeInterrupted()
    {
        using (var sparse = File.Create(workspace["in/huge.csv"]))
            sparse.SetLength(20L << 30);
        Run(Command).Expect(1, "larger than 1 GB");
        Assert.Contains("\"sha256\": \"unreadable\"", File.ReadAllText(workspace["out/manifest.json"]));
        Assert.ThrowsExactly<OperationCanceledException>(() =>
            BoundedChoice.Batch.Inputs.Input.At("b.csv", workspace["in/b.csv"], new CancellationToken(canceled: true))
        );
    }

    /// <summary>A dataset's reading is told only when it has to be analysed.</summary>
    private static string Analysed(Outcome run) =>
        string.Join(
            ' ',
            run.Messages.Split('\n').Where(line => line.Contains("long layout")).Select(line => line.Split(':')[0])
        );

    private static List<IndexRange> RandomChoosersIn(WorkLog log) =>
        [
            .. AreaAnalysis
                .Instance.Parse(log.Pieces("areas"))
                .SelectMany(parts => parts)
                .SelectMany(part => part.Subjects),
        ];

    private string? WorkPath() =>
        Directory.Exists(workspace["out/.boundedchoice/work"])
            ? Directory.GetFiles(workspace["out/.boundedchoice/work"]).FirstOrDefault()
            : null;

    private T? ReadLog<T>(Func<WorkLog, T> read)
    {
        if (WorkPath() is not { } path)
            return default;
        using var log = new WorkLog(path);
        return read(log);
    }

    private void AssertEqualsAFreshRun(int code = 0)
    {
        Run("run", workspace["in"], "--out", workspace["fresh"]).Expect(code);
        workspace.AssertSameResults("fresh", "out");
    }
}
