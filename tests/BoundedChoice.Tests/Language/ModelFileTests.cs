using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Language;

/// <summary>A user's .choice file, through the commands.</summary>
[TestClass]
public sealed class ModelFileTests : IDisposable
{
    private const string Order = "find R : linear order\n";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow(Order + "choose(A) = max(R, A]", 2, "expected ')'")]
    [DataRow("find better : linear order\n\nchoose(A) = max(beter, A)", 3, "Did you mean 'better'?")]
    [DataRow("find R : liner order", 1, "Did you mean 'linear'?")]
    [DataRow(Order + "requir X = X", 2, "Did you mean 'require'?")]
    [DataRow(Order + "let f(A) = f(A)\nchoose(A) = A", 2, "uses itself")]
    [DataRow(Order + "let f(A) = size(A)\nchoose(A) = f(R)", 3, "on line 2: expected a set, but this is a relation")]
    [DataRow(Order + "choose(A) = {x in A : A - x = A}", 2, "An item in braces")]
    [DataRow(Order + "choose(A) = max(R)", 2, "expected 2 arguments")]
    [DataRow(Order + "choose(A) = A\nchoose(A) = A", 3, "only one 'choose'")]
    [DataRow(Order + "helper H : set\ngrow H", 3, "a name that 'find' declares")]
    [DataRow(Order + "find R : set", 2, "declared already")]
    [DataRow(Order, 1, "the file ends")]
    public void AMistakeIsShownInItsLine(string text, int line, string cause) =>
        Score(text).Expect(2, $"mine.choice, line {line}: ", cause, $"\n  {text.Split('\n')[line - 1]}\n", "^");

    [TestMethod]
    public void PastALimitComesARefusalOrAStatus()
    {
        Score(Order + new string('#', 2_000_000)).Expect(2, "1000000 characters");
        Score($"{Order}choose(A) = {new string('(', 5000)}").Expect(2, "nested too deeply");
        Score($"{Order}choose(A) = A{string.Concat(Enumerable.Repeat(" & A", 20_000))}")
            .Expect(2, "too large or too deep");
        Score($"let f0 = X\n{string.Concat(Enumerable.Range(0, 60).Select(n => $"let f{n + 1} = f{n} + f{n}\n"))}")
            .Expect(2, "too large or too deep");

        var wide = workspace.Simulate("wide.csv", "20:2", 2, "--model", "rc");
        Assert.AreEqual(
            "limit optimal limit optimal",
            Run("score", wide, "--models", "salience,au-kawai").Expect(0).Column("status")
        );
    }

    [TestMethod]
    public void AModelThatCannotChooseIsReportedAsThat()
    {
        Assert.AreEqual(
            "infeasible",
            Score(Order + "require exists x in X : R(x, x)\nchoose(A) = A")
                .Expect(0, "mine admits no primitive")
                .Column("status")
        );
        Score("choose(A) = A").Expect(0, "mine never chooses just one item");
        Run("area", "--design", "3", "--models", workspace["mine.choice"]).Expect(0, "never chooses");
        Run("run", Example, "--models", workspace["mine.choice"], "--out", workspace["out"]).Expect(0, "never chooses");
        Assert.Contains("mine never chooses", File.ReadAllText(workspace["out/report.html"]));
    }

    [TestMethod]
    public void ACopyOfAModelServesWhereverOneIsNamed()
    {
        var file = workspace.Write("C++ @home/Mine.choice", Run("models", "two-stage").Output);
        var data = workspace.Simulate("data.csv", "4", 12, "--model", $"{file}:k=3=2,{file}:k=2,uniform=1");
        string[][] commands =
        [
            ["score", data],
            ["enumerate", data],
            ["revealed", data],
            ["power", data],
            ["noise", data],
            ["area", "--design", "4"],
        ];
        foreach (var command in commands)
        {
            var own = Run([.. command, "--models", $"{file}:k=3"]).Expect(0).Output;
            Assert.AreEqual(
                Run([.. command, "--models", "two-stage:k=3"]).Output,
                own.Replace("Mine:k=3", "two-stage:k=3")
            );
        }

        Assert.AreEqual("0 0", Run("compare", data, "--models", file).Expect(0).Column("disagreements"));
        Assert.AreEqual("Mine+warp", Run("score", Example, "--models", $"{file}+WARP").Column("model"));
        Assert.AreEqual("equal", Run("equiv", $"{file}+warp", "rc", "--design", "4").Column("verdict"));
        Assert.Contains("earlier: ", Run("explain", Example, "--models", file).Output);
        Run("score", Example, "--models", $"{file}:j=1").Expect(2, "no parameter 'j'. It has k.");
    }

    [TestMethod]
    public void PartsAndFactsCarryTheirNames()
    {
        var file = workspace.Write("cla.choice", Run("models", "cla").Output);
        var listed = Run("enumerate", Example, "--models", $"cla,{file}").Expect(0);
        var rows = listed.Rows.ToLookup(row => row["model"]);
        Assert.EndsWith(",parts", listed.Output.Split('\n')[0]);
        Subjects.AreSameSet(
            rows["cla"].Select(row => (row["preference"], $"noticed={row["attention"]}")),
            rows["cla.choice"].Select(row => (row["preference"], row["parts"]))
        );
        Assert.AreEqual(
            Run("revealed", Example, "--models", "cla").Output.Replace("attends", "noticed"),
            Run("revealed", Example, "--models", file).Output
        );
        Run("models", "rc", "--output", file).Expect(2, "holds a model");
        Run("score", Example, "--models", $"{file},{workspace.Write("other/cla.choice", "choose(A) = A")}")
            .Expect(2, "Rename one");
    }

    [TestMethod]
    public void ModelsListsEachWithASentenceAndASource()
    {
        var rows = Run("models").Expect(0).Rows;
        CollectionAssert.IsSubsetOf(
            ModelCatalog.LibraryNames.Concat(ModelCatalog.DefaultNames).ToList(),
            rows.ConvertAll(row => row["model"])
        );
        Assert.IsTrue(
            rows.TrueForAll(row => row["summary"].EndsWith('.') && (row["source"] != "" || row["model"] == "rc"))
        );
        Run("models", "two-stag").Expect(2, "Did you mean two-stage?");
    }

    [TestMethod]
    public void AFolderKeepsTheTextAndNeverAnswersForAnEditedOne()
    {
        var file = workspace.Write("in/mine.choice", Run("models", "status-quo-bias").Output);
        workspace.Simulate("in/data.csv", "4", 10);
        workspace.Write("in/boundedchoice.json", """{"models": "rc,mine.choice"}""");
        RunInto("whole").Expect(0);
        RunInto("1", "--shard", "1/2").Expect(0);
        RunInto("2", "--shard", "2/2").Expect(0);

        File.WriteAllText(file, Run("models", "second-best").Output);
        workspace.AssertUntouched("whole", () => RunInto("whole").Expect(2, "another text of mine.choice"));
        RunInto("edited", "--shard", "2/2").Expect(0);
        Run("merge", workspace["1"], workspace["edited"], "--out", workspace["mixed"])
            .Expect(2, "another text of mine.choice");

        File.Delete(file);
        Run("merge", workspace["1"], workspace["2"], "--out", workspace["merged"]).Expect(0);
        Run("report", workspace["merged"]).Expect(0);
        workspace.AssertSameResults("whole", "merged", "manifest.json");
        Assert.Contains("find favoured, tempting : set", File.ReadAllText(workspace["merged/manifest.json"]));

        Outcome RunInto(string folder, params string[] options) =>
            Run(["run", workspace["in"], "--out", workspace[folder], .. options]);
    }

    [TestMethod]
    public void AnExportedModelRunsInMiniZinc()
    {
        var minizinc = Need("minizinc");
        Run("export", Example, "--models", "second-best", "--to", "minizinc", "--out", workspace["out"]).Expect(0);
        var solved = Wait(
            Start(
                minizinc,
                [
                    "--solver",
                    "gecode",
                    workspace["out/second_best.choice.mzn"],
                    workspace["out/example.second-best.dzn"],
                ]
            )
        );
        Assert.Contains(
            $"mistakes = {Run("score", Example, "--models", "second-best").Column("score")};",
            solved.Output
        );
    }

    [TestMethod]
    public async Task ATitleIsTextInTheReport()
    {
        const string Title = "</script><img src=x onerror=alert(1)> $_{0}";
        var file = workspace.Write(
            "a<b>&c.choice",
            Run("models", "status-quo-bias").Output.Replace("status quo bias", Title)
        );
        Run(
                "run",
                workspace.Simulate("data.csv", "4", 8, "--model", file),
                "--models",
                $"rc,library,{file}",
                "--out",
                workspace["out"]
            )
            .Expect(0);
        await using var browser = await BrowserPage.Open(workspace, "out/report.html");

        await browser.AssertUsableOnAPhone(models: 15);
        Assert.Contains(Title, (await browser.Texts("body"))[0]);
        Assert.IsEmpty(await browser.Texts("img[src=x]"));
        browser.AssertQuiet();
    }

    [TestMethod]
    public void TheLibraryReadsAModelsParts()
    {
        var model = ModelCatalog.FromText(
            "mine",
            "find R : linear order find S : set choose(A) = max(R, A & S) preference R"
        );
        using var pool = Subjects.Pool();
        var primitive = pool
            .First.Open(Subjects.Parse("ab:b bc:c"))
            .Primitives(model)
            .First(each => each.FindSet("S")!.Value.Count == 3);
        Assert.IsTrue(primitive.FindRelation("R")!.Beats(2, 0));
        Assert.IsNull(primitive.FindRelation("S"));
    }

    private Outcome Score(string text) => Run("score", Example, "--models", workspace.Write("mine.choice", text));
}
