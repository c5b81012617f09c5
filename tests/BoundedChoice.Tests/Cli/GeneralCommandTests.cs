namespace BoundedChoice.Tests.Cli;

/// <summary>The commands, on subjects who defer and choose sets.</summary>
[TestClass]
public sealed class GeneralCommandTests : IDisposable
{
    private const string Torn = "subject,menu,choice\ns,a b,\ns,a c,a c\ns,c d,c\ns,b d,\n";
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void ASimulatedSubjectFitsItsModel()
    {
        var design = space.Write(
            "design.csv",
            "menu,default,choice\na,,a\na b,b,a\nb c d,c,b\na c d,,a\na b c d,d,a\n"
        );
        foreach (var name in GeneralBruteForce.Names)
        {
            var file = space.Simulate("s.csv", design, 6, "--model", $"{name}=2");
            Assert.AreEqual(
                "0 0 0 0 0 0",
                Workspace.Run("score", file, "--missing", "keep", "--models", name).Column("score"),
                name
            );
        }
    }

    [TestMethod]
    public void PrimitivesAndFactsNameTiesAndGaps()
    {
        string[] question = [space.Write("a.csv", Torn), "--missing", "keep", "--models", "dominant:ties"];
        var listed = Workspace.Run(["enumerate", .. question]);
        Assert.AreEqual(("a>d;c>d", "{a,c}"), (listed.Column("strict"), listed.Column("ties")));
        Assert.AreEqual(
            "prefers prefers indifferent incomparable incomparable incomparable",
            Workspace.Run(["revealed", .. question]).Column("fact")
        );
        Assert.Contains("cannot compare b with c,d", Workspace.Run(["explain", .. question]).Output);
        Assert.Contains(
            "nothing from {a,b} (it would choose",
            Workspace.Run(["explain", .. question[..^1], "rc:ties"]).Output
        );
    }

    [TestMethod]
    public void TheReportSaysThatDroppedRowsMakeSubjectsRational()
    {
        var file = space.Write("a.csv", "subject,menu,choice\n1,a b,a\n1,b c,\n2,a b,a b\n");
        var page = Page(file);
        Assert.Contains("Of the rational subjects, 1 had such a row", page);
        Assert.DoesNotContain("with no deferral", page);
    }

    [TestMethod]
    public void SwapsDoesNotLeadByIgnoringDeferrals()
    {
        var file = space.Write("a.csv", Torn + "t,a b,a\nt,a b,\nt,a c,a\n");
        var page = Page(file, "--missing", "keep", "--models", "rc,dominant:ties,swaps");
        Assert.Contains("<code>dominant:ties</code>", page);
        Assert.DoesNotContain("<code>swaps</code>", page);
        Assert.Contains("Deferrals and sets add nothing to it", page);
        Assert.DoesNotContain("greatest for the swaps", page);
        Assert.DoesNotContain("--across-orders can refine", page);
    }

    [TestMethod]
    public void ModelsThatCannotUseARowAreNamed()
    {
        Workspace
            .Run("score", space.Write("a.csv", Torn), "--models", "rc,rc:ties,outside,maximal,swaps")
            .Expect(0, "a mistake under rc, outside.");
        var file = space.Write("b.csv", "menu,choice,default\na b,a,a\na b,b,b\n");
        Workspace.Run("score", file).Expect(0, "adds status-quo");
        Assert.Contains("adds status-quo", Page(file));
        Assert.DoesNotContain("adds status-quo", Workspace.Run("score", file, "--models", "general").Messages);
    }

    [TestMethod]
    public void ExportsHaveTheScoreAsTheirOptimum()
    {
        var z3 = Workspace.Need("z3");
        string[] question =
        [
            space.Write("a.csv", Torn + "s,a b c,b\ns,d,\n"),
            "--missing",
            "keep",
            "--models",
            "general,cla,swaps,top-two",
        ];
        var files = Workspace.Run(["export", .. question, "--to", "smt2", "--out", space["out"]]).Expect(0).Rows;
        foreach (var (file, score) in files.Zip(Workspace.Run(["score", .. question]).Rows))
        {
            Assert.Contains(
                $"(mistakes {score["score"]})",
                Workspace.Wait(Workspace.Start(z3, [space[$"out/{file["file"]}"]])).Output
            );
        }
        Assert.HasCount(10, files);
        Workspace.Run(["export", .. question, "--to", "param", "--out", space["out"]]).Expect(1, "only single choices");
    }

    [TestMethod]
    public void RandomSubjectsAnswerAsTheirGroupCould()
    {
        var file = space.Write("a.csv", "subject,arm,menu,choice\n1,forced,a b,a\n2,free,a b,a\n3,free,a b,\n");
        var power = Workspace.Run(
            "power",
            file,
            "--missing",
            "keep",
            "--by",
            "arm",
            "--population",
            "all",
            "--models",
            "rc"
        );
        Assert.AreEqual("1 0.6666666667", power.Column("area"));
    }

    [TestMethod]
    public void EachDatasetOfAFolderGetsItsOwnModels()
    {
        space.Write("in/a.csv", Torn + "t,a b,a b\n");
        space.Simulate("in/b.csv", "3", 8);
        string[] run = ["run", space["in"], "--missing", "keep", "--simulations", "200"];
        Workspace.Run([.. run, "--out", space["whole"]]).Expect(0, "are read as sets");
        var subjects = space.Csv("whole/subjects.csv");
        Assert.AreEqual(
            ("0", "", "dominant:ties"),
            (subjects[0]["dominant_ties_score"], subjects[0]["cla_score"], subjects[0]["best_models"])
        );
        Assert.AreEqual(("", "0"), (subjects[2]["dominant_ties_score"], subjects[2]["cla_score"]));
        Assert.StartsWith(
            "dataset,score,rc,rs-order,rs-acyc,rs-asym,cla,oc,rc:ties",
            File.ReadAllText(space["whole/tables/table1-scores.csv"])
        );
        Assert.HasCount(10, space.Csv("whole/violations.csv"));
        Assert.Contains(
            "To say how many follow each model takes at least 20 subjects",
            File.ReadAllText(space["whole/report.html"])
        );
        Assert.AreEqual(
            "2",
            space.Csv("whole/tables/best-models.csv").Single(row => row["model"] == "dominant:ties")["lowest"]
        );

        foreach (var shard in "12")
            Workspace.Run([.. run, "--out", space[$"{shard}"], "--shard", $"{shard}/2"]).Expect(0);
        Workspace.Run("merge", space["1"], space["2"], "--out", space["merged"]).Expect(0);
        space.AssertSameResults("whole", "merged");

        string[] six = [.. run, "--out", space["whole"], "--models", string.Join(',', ModelCatalog.DefaultNames)];
        space.AssertUntouched("whole", () => Workspace.Run(six).Expect(2, "a.csv under other --models"));
        Workspace.Run([.. six, "--overwrite"]).Expect(0);
        Assert.DoesNotContain("outside", File.ReadAllText(space["whole/scores.csv"]));
    }

    private string Page(string file, params string[] options)
    {
        Workspace.Run(["run", file, "--out", space["page"], .. options]).Expect(0);
        return File.ReadAllText(space["page/report.html"]);
    }
}
