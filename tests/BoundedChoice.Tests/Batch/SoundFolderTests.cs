using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>Stored results are confirmed, and neither a correction nor damage leaves a wrong one standing.</summary>
[TestClass]
public sealed class SoundFolderTests : IDisposable
{
    private const string Cycle = "subject,menu,choice\n1,ab,a\n1,bc,b\n1,ac,c\n2,ab,a\n2,bc,b\n2,ac,a\n";
    private const string Order = "subject,menu,choice\n1,ab,a\n1,bc,b\n1,ac,a\n2,ab,a\n2,bc,b\n2,ac,a\n";
    private const string Reversed = "subject,menu,choice\n1,ab,b\n1,bc,c\n1,ac,c\n2,ab,b\n2,bc,c\n2,ac,c\n";

    private readonly Workspace space = new();

    public SoundFolderTests() => space.Write("in/a.csv", Order);

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void AFinishedFolderGainsItsConfirmationAndKeepsItsTables()
    {
        Batch("out", "--verify", "none").Expect(0, "Z3 was not asked");
        Batch("sampled").Expect(0, "Z3 confirmed 12 of 12 scores (");
        space.AssertSameResults("out", "sampled", "report.html", "manifest.json");

        const string Sentence = "Z3 confirmed 12 of 12 scores and 12 of 12 complete lists";
        Batch("out", "--verify", "all").Expect(0, "1 of 1 datasets are already done", Sentence);
        Batch("out").Expect(0, Sentence);
        Run("report", space["out"]).Expect(0);
        Assert.Contains(Sentence, File.ReadAllText(space["out/manifest.json"]));
        Assert.MatchesRegex(
            $"by its own search, with Z3 [0-9.]+ in reserve. {Sentence}",
            File.ReadAllText(space["out/report.html"])
        );
        space.AssertSameResults("out", "sampled", "report.html", "manifest.json");
    }

    [TestMethod]
    public void WithoutZ3NothingIsSaidToBeConfirmedUntilItIsThere()
    {
        Wait(
                Start(
                    "dotnet",
                    [Workspace.Program, "run", space["in"], "--out", space["out"]],
                    ("BOUNDEDCHOICE_Z3", "nowhere")
                )
            )
            .Expect(0, "Z3 was not there");
        Assert.Contains("by its own search. Z3 was not there", File.ReadAllText(space["out/report.html"]));
        Batch("out").Expect(0, "Z3 confirmed 12 of 12");
    }

    [TestMethod]
    public void AWrongStoredScoreExits70AndLeavesItsSubjectInAFile()
    {
        Plant(Cycle, facts => facts);
        var said = Batch("out").Expect(70, "subject 1 has the score").Messages;

        var command = said.Split("boundedchoice score ")[1].Trim().Split('"', StringSplitOptions.RemoveEmptyEntries);
        Assert.AreEqual(
            "0",
            Run(["score", command[0], .. command[1].Trim().Split(' ')]).Expect(0, "Z3 confirmed 1 of 1").Column("score")
        );
        Directory.Delete(Path.GetDirectoryName(command[0])!, recursive: true);
    }

    [TestMethod]
    [DataRow(Cycle, true)]
    [DataRow(Reversed, true)]
    [DataRow(Cycle, false)]
    [DataRow(Reversed, false)]
    public void WorkOnOtherChoicesIsDoneAgainThoughIdsAndRowsAgree(string misread, bool hasFingerprint)
    {
        Plant(misread, facts => facts with { Reader = 2, Observations = hasFingerprint ? facts.Observations : null });
        Batch("out").Expect(0, "reads a.csv otherwise");
        Batch("fresh");
        space.AssertSameResults("fresh", "out");
    }

    [TestMethod]
    public void WorkOfOtherSolversIsFlaggedByReportAndDoneAgainByRun()
    {
        Batch("out");
        Change("out", facts => facts with { SolverRevision = -1 });
        Run("report", space["out"]).Expect(0, "solvers that have been corrected");
        Batch("out").Expect(0, "solves otherwise");
        Assert.AreEqual("", Run("report", space["out"], "--quiet").Messages);
    }

    [TestMethod]
    [DataRow(-1, null, "another revision of the solvers")]
    [DataRow(1, "other", "read other menus or choices from a.csv")]
    public void MergeComparesReadingsAndSolvers(int revision, string? observations, string said)
    {
        Batch("one", "--shard", "1/2");
        Batch("two", "--shard", "2/2");
        Change("two", facts => facts with { SolverRevision = revision, Observations = observations });
        Run("merge", space["one"], space["two"], "--out", space["out"]).Expect(2, said);
    }

    [TestMethod]
    public void ALogThatWasCutAnywhereIsCalledDamagedAndRunMendsIt()
    {
        Batch("fresh");
        var whole = File.ReadAllBytes(LogOf("fresh"));
        using var frames = new FrameFile(LogOf("fresh"), writable: false);
        foreach (
            var length in frames.Scan().Select(each => (int)each.Frame.Offset - 9).Append(whole.Length - 10).ToList()
        )
        {
            var folder = $"cut{length}";
            space.Copy(space["fresh"], folder);
            File.WriteAllBytes(LogOf(folder), whole[..length]);
            space.AssertUntouched(folder, () => Run("report", space[folder]).Expect(2, "a.csv is damaged"));
            Batch(folder).Expect(0);
            space.AssertSameResults("fresh", folder);
            Run("report", space[folder]).Expect(0);
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(20)]
    [DataRow(900)]
    public void ADamagedJournalIsNamedAndItsWayOutWorks(int kept)
    {
        Batch("out");
        var journal = space["out/.boundedchoice/journal.jsonl"];
        File.WriteAllBytes(journal, File.ReadAllBytes(journal)[..kept]);
        space.AssertUntouched("out", () =>
            Batch("out").Expect(2, "journal of a results folder is damaged", $"move all of {space["out"]} away")
        );

        Directory.Move(space["out"], space["away"]);
        Batch("out").Expect(0);
    }

    [TestMethod]
    public void AFolderThatCannotBeWrittenIsNotSaidToBeInUse()
    {
        Batch("out");

        // Nobody can write to this file of the kernel's, whereas root can to one that is marked read-only.
        File.Delete(space["out/.boundedchoice/lock"]);
        File.CreateSymbolicLink(
            space["out/.boundedchoice/lock"],
            OperatingSystem.IsLinux() ? "/proc/self/exe" : space["in"]
        );
        Assert.DoesNotContain("another run", Batch("out").Expect(2, "cannot be written to").Messages);
    }

    [TestMethod]
    public void AClaimFromAnotherMachineHoldsThoughTheLockIsGrantedHere()
    {
        Batch("out");
        var claim = space.Write("out/.boundedchoice/lock.claim", "another-node 1");
        Batch("out").Expect(2, "another run is using");

        File.SetLastWriteTimeUtc(claim, DateTime.UtcNow.AddMinutes(-3));
        using (FolderLock.Take(space["out/.boundedchoice/lock"], writes: true))
            Assert.StartsWith(Environment.MachineName, File.ReadAllText(claim));

        Batch("out").Expect(0);
    }

    [TestMethod]
    public void TheLoserOfTwoRunsIsToldOfTheOtherAndNotToMoveItsFiles()
    {
        using var loser = new StoredFolder(space["out"], FolderUse.Write, default);
        Batch("out");

        var options = new AnalysisOptions(new Settings(_ => null));
        using var folder = new ResultsFolder(
            loser,
            new FolderPlan(
                new RunSettings(RunSettings.CurrentFormat, options.Recorded, 1, 1),
                [],
                new HashSet<string>()
            ),
            default
        );
        Assert.Contains(
            "another run is using",
            Assert.ThrowsExactly<InputException>(() => folder.Begin([Manifest.FileName])).Cause
        );
    }

    private Outcome Batch(string folder, params string[] options) =>
        Run(["run", space["in"], "--out", space[folder], .. options]);

    private string LogOf(string folder) => Directory.GetFiles(space[$"{folder}/.boundedchoice/work"]).Single();

    private void Change(string folder, Func<DatasetFacts, DatasetFacts> change)
    {
        using var log = new WorkLog(LogOf(folder), writable: true);
        log.Add(change(log.Facts!));
    }

    /// <summary>Leaves a folder for the input whose work was done on other choices.</summary>
    private void Plant(string choices, Func<DatasetFacts, DatasetFacts> change)
    {
        Batch("out", "--verify", "none");
        Run("run", space.Write("other/a.csv", choices), "--out", space["planted"], "--verify", "none").Expect(0);
        File.Copy(LogOf("planted"), LogOf("out"), overwrite: true);
        Change("out", change);
    }
}
