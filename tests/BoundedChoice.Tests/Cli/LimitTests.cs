using System.IO.Compression;
using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Analysis.Planning;
using BoundedChoice.Cli.Output;
using BoundedChoice.Language;
using BoundedChoice.Reading;
using BoundedChoice.Solving.Scoring;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>Work stops when it is told to, and what is past a limit is refused before the work.</summary>
[TestClass]
public sealed class LimitTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void EveryWayToWriteAFormulaHeedsItsDeadline()
    {
        var text =
            "find R : linear order\nrequire forall x in X, y in X, z in X : size(max(R, {x,y,z})) >= 0\nchoose(A) = max(R, A)";
        var model = ModelCatalog.Parse(space.Write("slow.choice", text));
        var problem = new Problem(Profile.Of(Subjects.Random(1, 20, 20)), model);
        var passed = new Deadline(TimeSpan.Zero, default);
        using var checker = new Z3Checker();
        Action[] ways =
        [
            () => new HittingSetScorer(problem.Domain, model, passed, _ => null).Dispose(),
            () => _ = new ListedPrimitives(problem, Selection.All, passed),
            () => checker.IsScore(problem, 0, passed, 0),
        ];

        foreach (var way in ways)
            Assert.Contains(nameof(Grounder), Assert.ThrowsExactly<SearchStoppedException>(way).StackTrace!);
    }

    [TestMethod]
    public void ReadingAndPlanningHeedAnInterrupt()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsExactly<OperationCanceledException>(() =>
            Dataset.Read(Example, new ReadOptions { Interrupt = cancelled })
        );
        Assert.ThrowsExactly<OperationCanceledException>(() =>
            new PairCover(4, [.. Design.Parse("4:2").Domain.Menus], [], cancelled)
        );
        using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(0.5));
        Run(["plan", "--items", "16", "--menus", "1000"], onScreen: false, soon.Token).Expect(130);
    }

    /// <summary>The broken row at the end is never reached.</summary>
    [TestMethod]
    [DataRow("subject,menu,choice", "ann,ab,a", "subject 'ann'")]
    [DataRow("menu,choice", "ab,a", "subject '1'")]
    public void ALongSubjectIsRefusedAtTheLimit(string header, string row, string named)
    {
        var file = space.Write("a.csv", string.Join('\n', [header, .. Enumerable.Repeat(row, 100_500), "a,b,c,d,e"]));
        Run("score", file).Expect(2, "line 100002", $"{named} has more than 100000 observations");
    }

    [TestMethod]
    public void ALongCellIsRefusedOnlyWhereItIsNeeded()
    {
        var cell = new string('a', 60_000);
        Run("score", space.Write("menu.csv", $"menu,choice\nab,a\n{cell},a\n"))
            .Expect(2, "line 3", "column 'menu' has more than 50000");
        Run("score", space.Write("header.csv", $"menu,choice,{cell}\nab,a,1\n")).Expect(2, "line 1", "more than 50000");
        Run("score", space.Write("note.csv", $"menu,choice,note\nab,a,{cell}\n")).Expect(0);
    }

    [TestMethod]
    public void AnEndlessLineIsRefusedBeforeItIsSplit() =>
        Run("score", space.Write("line.csv", $"menu,choice\nab,a\n{new string('a', 33 << 20)}"))
            .Expect(2, "line 3", "longer than 32 MB");

    [TestMethod]
    public void AGzipBombIsRefusedWithoutBeingKept()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(new byte[1 << 24]);
        byte[] members = [.. Enumerable.Repeat(packed.ToArray(), 70).SelectMany(member => member)];
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(
            "larger than 1 GB",
            Assert.ThrowsExactly<InputException>(() => InputFile.Unpacked(members)).Cause
        );
        Assert.IsLessThan(10 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void ADesignMayHaveOneMenu()
    {
        Assert.AreEqual("3", Run("area", "--design", "xyz", "--models", "rc").Expect(0).Column("total"));
        Assert.Contains(
            "a,b,c,d",
            Run("plan", "--items", "4", "--menus", "3", "--include", "abcd", "--models", "rc").Expect(0).Output
        );
        Run("area", "--design", "x").Expect(2, "Write a design as");
    }

    [TestMethod]
    public void NamesAreEscapedForGraphviz()
    {
        using var pool = Subjects.Pool();
        var diagram = new InclusionDiagram(
            pool,
            [ModelCatalog.Parse("rc"), ModelCatalog.Parse("oc")],
            Design.Parse("3")
        );
        Assert.Contains(
            @"[label=""a\""]\\N&amp;lt;""];",
            new DiagramText(diagram, ["a\"]\\N&lt;", "b"], [null, null]).Dot()
        );
    }

    [TestMethod]
    public void QuietPrintsNoNotes()
    {
        var file = space.Simulate("a.csv", "4", 6);
        string[][] commands =
        [
            ["run", file, "--out", space["out"], "--limit", "1"],
            ["score", file, "--verify", "all"],
            ["area", "--design", "8:2,3", "--effort", "0.001"],
        ];
        foreach (var command in commands)
        {
            Assert.AreEqual("", Run([.. command, "--quiet"]).Expect(0).Messages);
            Assert.IsNotEmpty(Run(command).Messages);
        }
    }
}
