using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Batch.Analyses.Areas;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>What a search did not settle is never told as a finding, and its reason is the true one.</summary>
[TestClass]
public sealed class UnknownTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void ASizeLimitIsNeitherANoNorATimeout()
    {
        string[] options = [TooLarge(), "--models", "rc,cla", "--semantics", "complete"];
        var run = Run(["run", .. options, "--out", workspace["out"], "--no-power", "--limit", "1"])
            .Expect(0, "too large to encode");
        var html = File.ReadAllText(workspace["out/report.html"]);
        Assert.Contains(
            "Whether every choice is explained by limited attention is unknown, because the problem is too large",
            html
        );
        Assert.DoesNotContain("No model explains", html);
        var perfect = workspace.Csv("out/tables/table1-scores.csv")[0];
        Assert.AreEqual(("0", ""), (perfect["rc"], perfect["cla"]));

        var explain = Run(["explain", options[0], "--models", "cla@complete"]).Expect(0);
        Assert.Contains("score unknown, because the problem is too large to encode", explain.Output);
        foreach (var text in (string[])[run.Messages, html, explain.Output, explain.Messages])
            Assert.DoesNotMatchRegex("timed out|time ran out|--timeout", text);

        var export = Run(["export", .. options, "--to", "wcnf", "--out", workspace["wcnf"]])
            .Expect(1, "cla: there is no file");
        Assert.AreEqual("1.rc.wcnf", export.Column("file"));
    }

    [TestMethod]
    public void APowerRowNamesItsOwnReason()
    {
        var random = new ScoreDistribution(isExact: true);
        random.Add(ScoreClass.Of(Score.Exactly(1)), 10);
        var power = PowerMeasures.Of([new(random, [Score.Between(0, 3, StopReason.TooLarge)])], IntervalMethod.Delta);
        Assert.AreEqual((SearchStatus.Limit, null), (power.Status, power.HitRate));
        Assert.Contains("too large to encode", PowerRows.Caveats(power).Single());
    }

    [TestMethod]
    public void UnknownScoresAreNotRankedOrSaidToAgree()
    {
        string[] options = [workspace.Simulate("a.csv", "20:2,3", 2), "--models", "rc,oc", "--timeout", "0.000001"];
        Run(["run", .. options, "--out", workspace["out"], "--no-power"]).Expect(1);
        var html = File.ReadAllText(workspace["out/report.html"]);
        Assert.Contains(
            "0 (0%) are proved rational</h1>\n<p class=\"detail\">Some scores are unknown, because time ran out",
            html
        );
        Assert.Contains("known not to be rational", File.ReadAllText(workspace["out/tables/table1-scores.tex"]));
        var rows = Run(["compare", .. options, "--backends", "z3,z3-optimize", "--by-subject"]).Expect(1).Rows;
        Assert.AreEqual("unknown", rows.Select(row => row["agrees"]).Distinct().Single());
    }

    [TestMethod]
    public void TheLibraryTellsACancellationFromATimeout()
    {
        var (subject, cla) = (Subjects.Parse("ab:a bc:b ac:c"), ModelCatalog.Parse("cla"));
        using var cancelled = new Engine(cancellation: new CancellationToken(canceled: true));
        using var hurried = new Engine(timeout: TimeSpan.Zero);
        foreach (
            var (engine, reason) in ((Engine, StopReason)[])
                [(cancelled, StopReason.Interrupt), (hurried, StopReason.Timeout)]
        )
        {
            var score = engine.Score(subject, cla);
            Assert.AreEqual((new Score(SearchStatus.Timeout, 0, 2), reason), (score, score.Stop));
            Assert.AreEqual(reason, engine.Enumerate(subject, cla, null).Stop);
            var open = engine.Compare(cla, ModelCatalog.Parse("oc"), Design.Parse("3")).OnlyLeft;
            Assert.AreEqual((new Separation(null, null), reason), (open, open.Stop));
        }
    }

    /// <summary>
    /// A thousand large menus that overlap: the filter condition between all pairs passes the size limit.
    /// </summary>
    private string TooLarge()
    {
        var random = new Random(1);
        var menus = Enumerable
            .Range(0, 1000)
            .Select(_ => Enumerable.Range(0, 30).Where(_ => random.Next(3) > 0).ToList());
        var rows = menus.Select(menu => $"{string.Join('|', menu)},{menu[0]}\n");
        return workspace.Write("large.csv", $"menu,choice\n0|1,1\n1|2,2\n0|2,0\n{string.Concat(rows)}");
    }
}
