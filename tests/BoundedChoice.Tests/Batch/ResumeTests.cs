using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>Real processes are stopped part way, and must end with the bytes of an unbroken run.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
public sealed class ResumeTests : IDisposable
{
    private readonly Workspace workspace = new();

    public ResumeTests()
    {
        workspace.Simulate("in/a.csv", "4", 30, "--model", "rc,oc", "--noise", "0.1");
        workspace.Write("in/b.csv", "menu,choice\nab,c\n");
        workspace.Simulate("in/c.csv", "5:2,4,5", 50, "--model", "rc", "--noise", "0.2");
        workspace.Write("in/d.csv", "subject,menu,choice\n1,ab,a\n1,ab,b\n2,ab,a\n2,bc,b\n2,ac,c\n3,abc,a\n4,ab,\n");
        Run(Command("whole")).Expect(1);
    }

    private long PrimitiveBytes => new FileInfo(workspace["whole/primitives.csv"]).Length;

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void AKilledRunResumes()
    {
        foreach (
            var (signal, share, code) in ((string, double, int)[])
                [("KILL", 0, 137), ("INT", 0.1, 130), ("KILL", 0.3, 137), ("TERM", 0.5, 130), ("KILL", 0.7, 137)]
        )
        {
            Stop(Command("out"), "out", signal, (long)(share * PrimitiveBytes)).Expect(code);
        }

        File.AppendAllText(workspace["out/.boundedchoice/journal.jsonl"], "{\"checkpoint\":{\"data");
        Assert.DoesNotContain("a.csv:", Run(Command("out")).Expect(1, "2 of 4 datasets are already done").Messages);
        workspace.AssertSameResults("whole", "out");
    }

    /// <summary>A limit on the size of files makes a write fail part way, as a full disk does.</summary>
    [TestMethod]
    public void ARunThatCannotWriteResumes()
    {
        var limited = Start(
            "bash",
            [
                "-c",
                $"trap '' XFSZ; ulimit -f {PrimitiveBytes / 2048}; exec dotnet \"$@\"",
                "-",
                Workspace.Program,
                .. Command("out"),
            ],
            ("DOTNET_EnableWriteXorExecute", "0")
        );
        Wait(limited).Expect(2, "primitives.csv", "same command again");
        Run(Command("out")).Expect(1, "Resuming");
        workspace.AssertSameResults("whole", "out");
    }

    [TestMethod]
    public void KilledShardsResumeAndMergeIntoTheResultsOfOneRun()
    {
        string[] merge = ["merge", workspace["3"], workspace["1"], workspace["2"], "--out", workspace["out"]];
        foreach (var shard in (string[])["1", "2", "3"])
        {
            string[] command = [.. Command(shard), "--shard", $"{shard}/3"];
            Stop(command, shard, "KILL", PrimitiveBytes * int.Parse(shard) / 40).Expect(137);
            if (shard == "3")
                Run(merge).Expect(2, "shard 3/3 has not finished");
            Run(command).Expect(1);
        }
        Stop(merge, "out", "KILL", 1).Expect(137);
        Run(merge).Expect(1);
        workspace.AssertSameResults("whole", "out");
    }

    private string[] Command(string output) =>
        ["run", workspace["in"], "--out", workspace[output], "--simulations", "500", "--threads", "3"];

    /// <summary>
    /// Sends a signal once primitives.csv has reached a length. A test runner may ignore SIGINT, which a child would
    /// inherit.
    /// </summary>
    private Outcome Stop(string[] command, string output, string signal, long length)
    {
        var process = Start(
            "perl",
            ["-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV", "dotnet", Workspace.Program, .. command]
        );
        while (
            !process.HasExited
            && !(new FileInfo(workspace[$"{output}/primitives.csv"]) is { Exists: true } file && file.Length >= length)
        )
        {
            Thread.Sleep(2);
        }

        if (signal == "KILL")
            process.Kill();
        else
            Wait(Start("bash", ["-c", $"kill -{signal} {process.Id}"]));
        return Wait(process);
    }
}
