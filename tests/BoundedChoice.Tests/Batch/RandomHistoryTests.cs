using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Batch;

/// <summary>Plays seeded histories of what users and machines do to a results folder.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
public sealed class RandomHistoryTests : IDisposable
{
    private const int Steps = 24;

    private readonly Workspace workspace = new();
    private readonly List<string> history = [];

    // The files of the results folder that hold something of the user's, with their bytes.
    private readonly Dictionary<string, byte[]> mine = [];
    private readonly List<FileStream> locks = [];
    private Random random = new(0);
    private int names;

    private string[] Inputs => [.. Directory.GetFiles(workspace["in"]).Order(StringComparer.Ordinal)];

    private string[] Outputs =>
        [
            .. Directory
                .GetFiles(workspace["out"], "*", SearchOption.AllDirectories)
                .Where(file => !file.Contains(".boundedchoice"))
                .Order(StringComparer.Ordinal),
        ];

    public static IEnumerable<int> Seeds =>
        Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("BOUNDEDCHOICE_HISTORIES") ?? "2"));

    public void Dispose()
    {
        Unlock();
        workspace.Dispose();
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void NoUsersBytesAreLostAndTheEndEqualsAFreshRun(int seed)
    {
        random = new Random(seed);
        Directory.CreateDirectory(workspace["out"]);
        AddInput();
        Action[] steps =
        [
            RunToTheEnd,
            RunToTheEnd,
            Kill,
            Kill,
            Kill,
            AddInput,
            AddInput,
            EditInput,
            Rename,
            Lock,
            DeleteInput,
            EditOutput,
            DeleteOutput,
            MoveMineAway,
        ];
        for (var count = 0; count < Steps; count++)
        {
            var step = steps[random.Next(steps.Length)];
            history.Add(step.Method.Name);
            step();
            foreach (var (file, bytes) in mine)
                CollectionAssert.AreEqual(bytes, File.ReadAllBytes(file), Context(file));
        }

        MoveMineAway();
        var last = Run([.. Command("out"), "--overwrite"]);
        Assert.AreEqual(Run(Command("fresh")).Output, last.Output, Context(last.Messages));
        workspace.AssertSameResults("fresh", "out");
    }

    private string Context(string what) => $"{what} after {string.Join(", ", history)}";

    private string[] Command(string output) =>
        ["run", workspace["in"], "--out", workspace[output], "--simulations", "100", "--limit", "20"];

    private string[] SomeCommand() =>
        random.Next(4) switch
        {
            0 => [.. Command("out"), "--overwrite", "--seed", "2"],
            1 => Command("out"),
            _ => [.. Command("out"), "--overwrite"],
        };

    private string Pick(string[] files) => files[random.Next(files.Length)];

    private string NewName() => $"in/{(char)('a' + random.Next(26))}{names++}.csv";

    private void RunToTheEnd()
    {
        var before = workspace.Snapshot("out");
        var run = Run(SomeCommand());
        Assert.IsLessThanOrEqualTo(2, run.Code, Context(run.Messages));
        if (run.Code < 2)
            return;
        CollectionAssert.AreEqual(before, workspace.Snapshot("out"), Context(run.Messages));
        Assert.IsTrue(
            run.Messages.Contains("--overwrite") || mine.Keys.Any(run.Messages.Contains),
            Context(run.Messages)
        );
    }

    /// <summary>
    /// Start-up takes most of a short run, so the kill is timed from the run's first change to the folder.
    /// </summary>
    private void Kill()
    {
        var journal = workspace["out/.boundedchoice/journal.jsonl"];
        var before = File.GetLastWriteTimeUtc(journal);
        var wait = random.Next(3) == 0 ? 0 : random.Next(600);
        KillWhen(SomeCommand(), () =>
        {
            if (File.GetLastWriteTimeUtc(journal) == before)
                return false;
            Thread.Sleep(wait);
            return true;
        });
    }

    private void AddInput()
    {
        if (random.Next(5) == 0)
        {
            workspace.Write(NewName(), "menu,choice\nab,c\n");
        }
        else
        {
            workspace.Simulate(
                NewName(),
                random.Next(2) == 0 ? "3" : "4",
                random.Next(1, 30),
                "--seed",
                $"{random.Next(5)}"
            );
        }
    }

    private void EditInput()
    {
        Unlock();
        File.AppendAllText(Pick(Inputs), $"new{names++},\"a,b\",a\n");
    }

    private void Rename() => File.Move(Pick(Inputs), workspace[NewName()]);

    private void Lock()
    {
        Unlock();
        locks.Add(File.Open(Pick(Inputs), FileMode.Open, FileAccess.ReadWrite, FileShare.None));
    }

    private void Unlock()
    {
        locks.ForEach(file => file.Dispose());
        locks.Clear();
    }

    private void DeleteInput()
    {
        if (Inputs.Length > 1)
            File.Delete(Pick(Inputs));
    }

    private void EditOutput()
    {
        var file = Pick([.. Outputs, workspace["out/scores.csv"], workspace["out/notes.txt"]]);
        var text = File.Exists(file) ? File.ReadAllText(file) : "";
        File.WriteAllText(file, text.Insert(random.Next(2) == 0 ? text.Length : random.Next(text.Length), "my note\n"));
        mine[file] = File.ReadAllBytes(file);
    }

    private void DeleteOutput()
    {
        if (Outputs.Length == 0)
            return;
        var file = Pick(Outputs);
        File.Delete(file);
        mine.Remove(file);
    }

    private void MoveMineAway()
    {
        foreach (var file in mine.Keys)
            File.Delete(file);
        mine.Clear();
    }
}
