using System.Text.RegularExpressions;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

[TestClass]
public sealed class EvidenceTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void GroupsWithRepeatsGiveTheSameFilesInShardsAndAsCommands()
    {
        var file = Simulate("--design", "3", "--repeats", "3", "--model", "rc,cla", "--noise", "0.2", "--true-model");
        string[] options = ["--by", "true_model", "--models", "rc,cla,oc", "--simulations", "300"];
        Run(["run", file, "--out", workspace["whole"], .. options]).Expect(0);
        Run(["run", file, "--out", workspace["1"], "--shard", "1/2", .. options]).Expect(0);
        Run(["run", file, "--out", workspace["2"], "--shard", "2/2", .. options]).Expect(0);
        Run("merge", workspace["2"], workspace["1"], "--out", workspace["merged"]).Expect(0);
        workspace.AssertSameResults("whole", "merged");

        foreach (var table in (string[])["noise", "power"])
        {
            var stored = File.ReadAllLines(workspace[$"whole/{table}.csv"])
                .Select(line => line[(line.IndexOf(',') + 1)..] + "\n");
            Assert.AreEqual(Run([table, file, .. options]).Expect(0).Output, string.Concat(stored));
        }
        Assert.HasCount(2 * 2 * 4, workspace.Csv("whole/noise.csv"));
        Assert.HasCount(2 * 3, workspace.Csv("whole/tables/groups.csv"));
        Assert.Contains("the floor under every score", File.ReadAllText(workspace["whole/report.html"]));

        var choices = ParseCsv(File.ReadAllText(file)).ToLookup(row => row["subject"]);
        foreach (var row in workspace.Csv("whole/subjects.csv"))
        {
            var floor = choices[row["subject"]]
                .GroupBy(choice => choice["menu"])
                .Sum(menu => 3 - menu.CountBy(choice => choice["choice"]).Max(item => item.Value));
            Assert.AreEqual(
                ($"{floor}", "12", choices[row["subject"]].First()["true_model"]),
                (row["floor"], row["observations"], row["group"])
            );
        }
    }

    [TestMethod]
    public void AFolderGainsItsNoiseTestAndKeepsItsIntervals()
    {
        var file = Simulate("--design", "4", "--model", "rc", "--noise", "0.3", "--noise-kind", "probit");
        string[] models = ["--models", "rc,cla,cla@complete"];
        Run(["run", file, "--out", workspace["out"], "--no-noise", "--intervals", "delta", .. models]).Expect(0);
        Assert.IsFalse(File.Exists(workspace["out/noise.csv"]));
        Run(["run", file, "--out", workspace["out"], .. models]).Expect(0, "already done");
        Assert.Contains("delta method", Page());
        Run(["run", file, "--out", workspace["out"], "--intervals", "wilson", .. models]).Expect(0, "already done");
        Run(["run", file, "--out", workspace["fresh"], .. models]).Expect(0);
        workspace.AssertSameResults("fresh", "out");

        var own = ParseCsv(Run("noise", file, "--by-subject", "--models", "cla").Expect(0).Output)
            .Where(row => row["noise"] != "tastes")
            .ToLookup(row => row["subject"], row => double.Parse(row["p_value"]));
        foreach (var row in workspace.Csv("out/subjects.csv"))
        {
            Assert.IsTrue(
                row.Keys.All(name => System.Text.RegularExpressions.Regex.IsMatch(name, "^[a-z][a-z0-9_]{0,31}$"))
            );
            if (row["rc_score"] == "0")
                Assert.AreEqual("", row["cla_noise_p"]);
            else
                Assert.AreEqual(own[row["subject"]].Max(), double.Parse(row["cla_noise_p"]), 1e-9);
        }
    }

    [TestMethod]
    public void RefinedFactsAreThoseOfEveryUndominatedPrimitive()
    {
        var file = Simulate("--design", "4", "--model", "rs-acyc", "--noise", "0.1");
        var facts = ParseCsv(Run("revealed", file, "--models", "rs-acyc", "--undominated").Expect(0).Output);
        var expected =
            from subject in ParseCsv(Run("enumerate", file, "--models", "rs-acyc").Expect(0).Output)
                .GroupBy(row => row["subject"])
            from relation in (string[])["rationale1", "rationale2"]
            from pair in subject
                .Select(row => row[relation].Split(';', StringSplitOptions.RemoveEmptyEntries).AsEnumerable())
                .Aggregate(Enumerable.Intersect)
            select $"{subject.Key} {relation} {pair}";
        Support.Subjects.AreSameSet(
            expected,
            facts.Select(row => $"{row["subject"]} {row["fact"]} {row["first"]}>{row["second"]}")
        );
        Assert.IsGreaterThan(ParseCsv(Run("revealed", file, "--models", "rs-acyc").Output).Count, facts.Count);

        Run("run", file, "--out", workspace["listed"], "--no-noise").Expect(0);
        Run("run", file, "--out", workspace["counted"], "--no-noise", "--no-primitives").Expect(0);
        workspace.AssertSameResults("listed", "counted", "primitives.csv", "manifest.json", "report.html");
    }

    [TestMethod]
    public void SubjectsWithTooFewChoicesAreLeftOutAndCounted()
    {
        var file = workspace.Write(
            "few.csv",
            "subject,menu,choice\nann,a b,a\nann,a,a\nann,b c,\nbo,a b,a\nbo,b c,b\nbo,a c,c\nbo,a b c,\n"
        );
        var scores = Run("score", file, "--models", "rc", "--min-choices", "2").Expect(0, "left out 1 subject ");
        Assert.AreEqual("bo", ParseCsv(scores.Output).Single()["subject"]);
        Run("run", file, "--out", workspace["out"], "--min-choices", "2").Expect(0, "left out 1 subject ");
        var latex = File.ReadAllText(workspace["out/tables/table2-selten.tex"]);
        Assert.Contains("left out 1 subject ", latex);
        Assert.Contains("1 row had no choice", latex);
    }

    [TestMethod]
    public void TiesAndModelsThatFitNobodyHaveNoRank()
    {
        Run(
                "run",
                Simulate("--design", "4", "--model", "cla"),
                "--out",
                workspace["out"],
                "--no-noise",
                "--intervals",
                "paper"
            )
            .Expect(0);
        var rows = workspace.Csv("out/tables/table2-selten.csv");
        var ranks = rows.ToDictionary(row => row["model"], row => row["difference_rank"]);
        Assert.AreEqual(("", "", "", "1"), (ranks["rc"], ranks["rs-acyc"], ranks["rs-asym"], ranks["cla"]));
    }

    [TestMethod]
    public void ARatioWithNoValueLeadsNothing()
    {
        var file = Simulate("--design", "5:2,4,5", "--model", "rs-order,oc");
        Run(
                "run",
                file,
                "--out",
                workspace["out"],
                "--simulations",
                "50",
                "--no-noise",
                "--no-primitives",
                "--limit",
                "2"
            )
            .Expect(0);
        var rows = workspace.Csv("out/tables/table2-selten.csv");
        Assert.AreEqual("0", rows.Single(row => row["model"] == "rs-order")["area"]);
        Assert.IsTrue(rows.All(row => row["ratio_rank"] == ""));
        var page = Page();
        Assert.Contains("beyond sampling error", page, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("ratio is greatest", page);
    }

    [TestMethod]
    [DataRow("1")]
    [DataRow("3")]
    public void AModelThatFitsAnyoneCannotBeTested(string repeats)
    {
        var verdicts = Run("noise", Simulate("--design", "3", "--repeats", repeats), "--models", "cla,rs-order")
            .Expect(0)
            .Rows.ToLookup(row => row["model"], row => row["verdict"]);
        Assert.AreEqual("cannot be tested here", verdicts["cla"].Distinct().Single());
        Assert.AreEqual("not beyond noise", verdicts["rs-order"].Distinct().Single());
    }

    [TestMethod]
    public void GroupsAreComparedOnWhoIsRationalWithoutThoseInNone()
    {
        // The counts are those of Newcombe (1998), Table II, example (a).
        var people = Enumerable
            .Range(0, 160)
            .Select(id =>
                (
                    Id: id,
                    Group: id < 70 ? "x"
                    : id < 150 ? "y"
                    : "",
                    IsRational: id is < 56 or (>= 70 and < 118)
                )
            );
        var rows = people.Select(each =>
            $"{each.Id},{each.Group},a|b,a\n{each.Id},{each.Group},a|b|c,{(each.IsRational ? 'a' : 'b')}\n"
        );
        var file = workspace.Write("groups.csv", "subject,arm,menu,choice\n" + string.Concat(rows));
        Run("run", file, "--out", workspace["out"], "--by", "arm", "--models", "rc,cla").Expect(0);

        var contrast = workspace.Csv("out/tables/group-contrasts.csv").Single();
        Assert.AreEqual(
            ("x", "y", "0.8", "0.6"),
            (contrast["group"], contrast["other_group"], contrast["mean"], contrast["other_mean"])
        );
        Assert.AreEqual(0.0524, double.Parse(contrast["difference_low"]), 1e-4);
        Assert.AreEqual(0.012, double.Parse(contrast["p_value"]), 0.005);
        Assert.HasCount(160, workspace.Csv("out/subjects.csv"));
        Assert.HasCount(2 * 3, workspace.Csv("out/tables/groups.csv"));
        Assert.AreEqual(1, Regex.Count(Page(), "Rows of the file as they were understood"));
    }

    [TestMethod]
    [DataRow("drop", "made 1 choices on average in group free, and 2 in group forced")]
    [DataRow("keep", "The share who never defer and are rational is greater where arm is forced")]
    public void AComparisonOfGroupsSaysWhatDeferralsDidToIt(string missing, string phrase)
    {
        var rows = Enumerable
            .Range(0, 8)
            .Select(id =>
                $"f{id},forced,a,a\nf{id},forced,a|b,a\nf{id},forced,a|c,a\n"
                + $"d{id},free,a,a\nd{id},free,a|b,a\nd{id},free,a|c,\n"
            );
        var file = workspace.Write("arms.csv", "subject,arm,menu,choice\n" + string.Concat(rows));
        Run("run", file, "--out", workspace["out"], "--by", "arm", "--missing", missing).Expect(0);
        Assert.Contains(phrase, Page());
    }

    [TestMethod]
    public void AFileWithOneGroupShowsItsRows()
    {
        var file = workspace.Write("arm.csv", "subject,arm,menu,choice\n1,x,a|b,a\n1,x,a|c,c\n2,x,a|b,b\n2,x,a|c,a\n");
        Run("run", file, "--out", workspace["out"], "--by", "arm").Expect(0);
        Assert.Contains("line 2: chose a over b", Page());
    }

    [TestMethod]
    public void SampledPredictionsAndAHighPowerComeWithTheirLimits()
    {
        var file = workspace.Simulate("choices.csv", "5", 30, "--model", "rc", "--noise", "0.1");
        Run("run", file, "--out", workspace["out"], "--models", "rc,oc", "--no-primitives", "--no-power").Expect(0);

        var margin = int.Parse(Regex.Match(Page(), @"may be off by (\d+) points").Groups[1].Value);
        var sampled = workspace.Csv("out/tables/prediction.csv").Single(row => row["model"] == "rc");
        var own = workspace.Csv("out/scores.csv").FindAll(row => row["model"] == "rc" && row["score"] != "0");
        var inFull = Run("predict", file, "--models", "rc")
            .Rows.IntersectBy(own.Select(row => row["subject"]), row => row["subject"])
            .Average(row => double.Parse(row["accuracy"]));
        Assert.AreEqual(inFull, double.Parse(sampled["accuracy"]), margin / 100.0);

        Assert.MatchesRegex(@"power (under )?\d+% for mild followers, (over )?\d+% for strong", Page());
        Run("noise", file, "--models", "oc")
            .Expect(0, $"subjects here make {own.Average(row => int.Parse(row["score"])):0.0}.");
    }

    [TestMethod]
    public void AModelIsNamedThoughItFitsNobodyPerfectly()
    {
        // One person is fitted perfectly by the other model, so that the table counts perfect fits.
        var noisy = workspace.Simulate(
            "noisy.csv",
            "5",
            30,
            "--model",
            "rs-order",
            "--noise",
            "0.2",
            "--strength",
            "1"
        );
        var other = Run("simulate", "--design", "5", "--subjects", "1", "--model", "second-best").Output;
        File.AppendAllLines(noisy, other.TrimEnd().Split('\n').Skip(1).Select(row => $"other-{row}"));
        Run(
                "run",
                noisy,
                "--out",
                workspace["out"],
                "--models",
                "rs-order,second-best",
                "--effort",
                "0.4",
                "--no-primitives",
                "--no-predict"
            )
            .Expect(0);

        Assert.Contains("follow shortlisting with transitive rationales", Page());
    }

    [TestMethod]
    public void MenusOfOneItemDoNotDecideTheBestModel()
    {
        // Only partial excuses the three deferrals, and only dominant:ties explains the tie.
        const string Rows = "#,a,\n#,b,\n#,c,\n#,a|b,a|b\n#,a|c,a\n#,b|c,b\n";
        var file = workspace.Write(
            "single.csv",
            "subject,menu,choice\n" + string.Concat("123".Select(id => Rows.Replace('#', id)))
        );
        Run("run", file, "--out", workspace["out"], "--missing", "keep", "--models", "dominant:ties,partial").Expect(0);

        Assert.IsTrue(workspace.Csv("out/subjects.csv").All(row => row["best_models"] == "dominant:ties"));
        Assert.AreEqual(
            "3 0",
            string.Join(' ', workspace.Csv("out/tables/best-models.csv").Select(row => row["lowest"]))
        );
    }

    [TestMethod]
    [DataRow(3, false)]
    [DataRow(300, true)]
    public void AModelLeadsOnlyBeyondSamplingError(int subjects, bool leads)
    {
        var file = workspace.Simulate("choices.csv", "4", subjects, "--model", "cla");
        Run("run", file, "--out", workspace["out"], "--no-noise", "--no-predict", "--models", "rc,rs-order,cla,oc")
            .Expect(0);
        Assert.AreEqual(leads, Page().Contains("difference is greatest for limited attention"));
        Assert.AreEqual(
            leads ? "1" : "",
            workspace.Csv("out/tables/table2-selten.csv").Single(row => row["model"] == "cla")["difference_rank"]
        );
    }

    [TestMethod]
    public void ModelsThatScoreAsRationalChoiceDoesAreSaidToAddNothing()
    {
        // Whoever goes back on a pair makes one mistake under every model.
        var rows = Enumerable
            .Range(0, 8)
            .Select(id => $"{id},a|b,a\n{id},a|b,b\n{id},a|c,a\n{id},b|c,b\n{id},a|b|c,a\n");
        var file = workspace.Write("repeats.csv", "subject,menu,choice\n" + string.Concat(rows));
        Run("run", file, "--out", workspace["out"]).Expect(0, "No other model explains a single choice more");
    }

    [TestMethod]
    public void AGroupOnASubjectsFirstRowAloneIsDoubted()
    {
        var file = workspace.Write("arms.csv", "subject,arm,menu,choice\n1,x,a|b,a\n1,,a|c,c\n2,y,a|b,b\n2,,a|c,a\n");
        Run("score", file, "--by", "arm", "--quiet")
            .Expect(0, "subject '1' has a group on some rows and none on others");
    }

    [TestMethod]
    public void OneModelDisagreesWithNothing()
    {
        Run("run", Simulate("--design", "3"), "--out", workspace["out"], "--models", "rc,rs-order").Expect(0);
        Assert.IsTrue(workspace.Csv("out/subjects.csv").All(row => row["models_disagree"] == ""));
        Assert.DoesNotContain("opposite preferences", Page());
    }

    private string Page() => File.ReadAllText(workspace["out/report.html"]);

    private string Simulate(params string[] options) =>
        workspace.Write("choices.csv", Run(["simulate", "--subjects", "30", .. options]).Expect(0).Output);
}
