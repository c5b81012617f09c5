using System.Net;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>Types and welfare, as a user meets them.</summary>
[TestClass]
public sealed class TypeCommandTests : IDisposable
{
    private readonly Workspace space = new();

    private string Page => WebUtility.HtmlDecode(File.ReadAllText(space["out/report.html"]));

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void TheHeadlineTheTablesAndTheCommandAgree()
    {
        var file = Mixed("a.csv", "rc=2,oc=1");
        var types = Run("types", file, "--models", "cla,oc").Expect(0, "follow oc");
        Assert.AreEqual(("rational cla oc", "no no yes"), (types.Column("type"), types.Column("named")));
        Assert.AreEqual(1, Numbers(types.Column("share")).Sum(), 1e-3);
        var people = Numbers(Run("types", file, "--models", "cla,oc", "--by-subject").Column("probability"))
            .Chunk(3)
            .ToList();
        Assert.HasCount(150, people);
        Assert.IsTrue(people.TrueForAll(own => Math.Abs(own.Sum() - 1) < 1e-3));

        Run("run", file, "--models", "rc,cla,oc", "--out", space["out"], "--no-lists").Expect(0);
        var share = Numbers(types.Column("share"))[2];
        Assert.MatchesRegex(
            $@"<h1>About {share:0%} \(\d+% to \d+%\) follow overwhelming choice; the rest look rational",
            Page
        );
        Assert.Contains("Not shown to be followed</span><small>power ", Page);
        Assert.DoesNotMatchRegex(@"Followed by about \d+%</span><small>power", Page);
        var rows = File.ReadAllLines(space["out/subjects.csv"]).Select(line => line.Split(',')[^7..^3]).ToList();
        CollectionAssert.AreEqual(new[] { "type", "type_probability", "cla_follows", "oc_follows" }, rows[0]);
        Subjects.AreSameSet(["rational", "oc"], rows.Skip(1).Select(row => row[0]).Distinct());
        Assert.IsTrue(rows.Skip(1).All(row => row is [_, not "", "", not ""]));
        foreach (
            var name in (string[])
                ["tables/main.tex", "tables/types.csv", "figures/a_csv.types.pdf", "figures/a_csv.welfare.pdf"]
        )
        {
            Assert.IsTrue(File.Exists(space[$"out/{name}"]) && Page.Contains($"href=\"{name}\""), name);
        }
    }

    [TestMethod]
    public void APlaceboPassesNoTestEvenWithMemory()
    {
        var placebo = space.Write("placebo.choice", "find c : choice\nchoose(A) = c(A)");
        var rows = File.ReadAllLines(Mixed("once.csv", "rc=1,cla=1"));
        var file = space.Write("thrice.csv", string.Join('\n', [.. rows, .. rows.Skip(1), .. rows.Skip(1)]));
        var types = Run("types", file, "--models", placebo).Expect(0, "cannot tell any of the models from noise");
        Assert.AreEqual(("untestable untestable", ""), (types.Column("status"), types.Column("share").Trim()));
        var twins = Run("noise", file, "--models", placebo).Expect(0, "most frequent answer");
        Assert.AreEqual("1 1 1 1", twins.Column("p_value"));
    }

    [TestMethod]
    public void TooFewSubjectsOrDrawsGiveNoShare()
    {
        var few = Run("types", space.Simulate("few.csv", "4", 19), "--models", "oc").Expect(0, "at least 20 subjects");
        Assert.AreEqual(("too few too few", ""), (few.Column("status"), few.Column("share").Trim()));
        var cut = Run("types", Mixed("a.csv", "oc"), "--models", "oc", "--effort", "0.001")
            .Expect(0, "would take too long");
        Assert.AreEqual(("limit limit", "no no"), (cut.Column("status"), cut.Column("named")));
    }

    [TestMethod]
    public void ANumberOfSimulationsLiftsNoLimitOnTheTypes()
    {
        string[] run = ["run", space.Simulate("a.csv", "4", 20), "--models", "oc", "--out", space["out"], "--no-lists"];
        Run([.. run, "--simulations", "50", "--effort", "0.001"]).Expect(0);
        Assert.Contains("oc,,,,,no,limit", File.ReadAllText(space["out/types.csv"]));
    }

    [TestMethod]
    public void AFamilyKeepsItsShareWhereItsMembersCannotBeToldApart()
    {
        // Everyone ranks a, b, c, d, but c takes a off the shortlist. The items are listed in shuffled orders.
        var random = new Random(1);
        var rows =
            from subject in Enumerable.Range(1, 40)
            from menu in "ab ac ad bc bd cd abc abd acd bcd abcd".Split(' ').OrderBy(_ => random.Next())
            let choice = menu.First(item => item != 'a' || !menu.Contains('c'))
            select $"{subject},{string.Concat(menu.OrderBy(_ => random.Next()))},{choice}";
        var file = space.Write("a.csv", string.Join('\n', rows.Prepend("subject,menu,choice")));
        var family = Run("types", file, "--models", "rs-order,rs-acyc")
            .Expect(0)
            .Rows.Single(row => row["named"] == "yes");
        Assert.AreEqual("rs-order|rs-acyc", family["type"]);
        Assert.IsGreaterThan(0.8, double.Parse(family["share_low"]));
    }

    [TestMethod]
    public void RandomChoosersAreNotSaidToLookRational() =>
        Run("types", Mixed("a.csv", "uniform=3,rs-order=2"), "--models", "rs-order")
            .Expect(0, "the rest are hardly more consistent than random choosers");

    [TestMethod]
    public void SubjectsWhoseMenusCannotTestAModelGetNoType()
    {
        var pairs = File.ReadLines(space.Simulate("pairs.csv", "4:2", 50)).Skip(1).Select(row => $"pairs{row}");
        var file = space.Write(
            "b.csv",
            string.Join('\n', File.ReadLines(Mixed("a.csv", "rc=1,rs-order=1")).Concat(pairs))
        );
        var people = Run("types", file, "--models", "rs-order", "--by-subject")
            .Expect(0, "perhaps more, since the menus of 50 subjects could not show it");
        Assert.AreEqual(150, people.Rows.DistinctBy(row => row["subject"]).Count());
        Assert.DoesNotContain("pairs", people.Output);
    }

    [TestMethod]
    public void WithRepeatsAPlanHasThePowerOfTheUsualAnswers()
    {
        // So many showings leave no slip in the usual answers.
        string[] plan = ["plan", "--design", "4", "--models", "oc", "--subjects", "12", "--quiet"];
        Assert.AreEqual(
            Run([.. plan, "--noise", "0"]).Column("power"),
            Run([.. plan, "--repeats", "15"]).Expect(0).Column("power")
        );
    }

    [TestMethod]
    public void PeopleWhoDeferCanFollowAModelOfDeferral()
    {
        var types = Run("types", Mixed("a.csv", "rc=2,overload=1"), "--missing", "keep", "--models", "outside,overload")
            .Expect(0, "can pass for a model");
        Assert.AreEqual("no no yes", types.Column("named"));
    }

    [TestMethod]
    public void GroupsAreComparedAndTheSamePeopleAreCrossed()
    {
        (string Task, string Mixture)[] tasks = [("few", "rc=3,oc=1"), ("many", "rc=1,oc=3"), ("", "oc")];
        var rows = tasks.SelectMany(task =>
            File.ReadLines(Mixed($"task{task.Task}.csv", task.Mixture)).Skip(1).Select(row => $"{row},lab,{task.Task}")
        );
        var file = space.Write("tasks.csv", string.Join('\n', rows.Prepend("subject,menu,choice,site,task")));
        Run("run", file, "--by", "site,task", "--models", "rc,oc", "--out", space["out"], "--no-lists").Expect(0);
        Assert.Contains("It differs among the 2 groups that could be tested (p < 0.001)", Page);
        Assert.DoesNotContain("group lab/NA", Page);
        var crossed = File.ReadLines(space["out/tables/types-crossed.csv"])
            .Skip(1)
            .Select(row => int.Parse(row.Split(',')[5]));
        Assert.AreEqual(150, crossed.Sum());
    }

    [TestMethod]
    [DataRow("1,ab,a\n2,ab,b\n3,bc,b", "Each subject made one choice")]
    [DataRow("1,ab,a\n1,bc,c\n2,ab,b\n2,bc,b", "overlap enough")]
    public void WhereNobodyCouldFailNobodyIsCalledRational(string rows, string why)
    {
        Run("run", space.Write("a.csv", $"subject,menu,choice\n{rows}"), "--out", space["out"]).Expect(0);
        Assert.Contains("<h1>These choices cannot show whether anyone is rational</h1>", Page);
        Assert.Contains(why, Page);
        Assert.DoesNotContain("rational (100%)", Page);
    }

    [TestMethod]
    public void APlanStatesThePowerToNameAndAdvisesFromMildFollowers()
    {
        string[] plan = ["plan", "--design", "4", "--models", "oc", "--subjects", "20,400"];
        var mild = Run(plan).Expect(0, "for mild followers", "For a preregistration");
        var strong = Run([.. plan, "--strength", "1", "--quiet"]).Expect(0);
        Assert.AreEqual((mild.Column("power"), "0.3 0.3"), (strong.Column("power"), mild.Column("strength")));
        Assert.IsTrue(Numbers(mild.Column("power_named")) is [< 0.4, > 0.7], mild.Output);
        Assert.IsGreaterThan(Numbers(mild.Column("power_named"))[0], Numbers(strong.Column("power_named"))[0]);
        Assert.Contains("by the number of subjects", Run(plan, onScreen: true, default).Output);
        Run("simulate", "--design", "2", "--model", "cla", "--strength", "0.5").Expect(2, "no follower of cla");
    }

    [TestMethod]
    public void WelfareCountsWhatIsRevealedOfEachSubject()
    {
        var file = space.Simulate("a.csv", "4", 30, "--model", "rc", "--noise", "0.2");
        var revealed = Run("revealed", file, "--models", "rc,oc,rs-acyc")
            .Output.Split('\n')
            .Select(row => row.Split(','))
            .ToList();
        var rows = Run("welfare", file, "--models", "rc,oc,rs-acyc")
            .Expect(0)
            .Output.Trim()
            .Split('\n')
            .Skip(1)
            .Select(row => row.Split(','))
            .ToList();
        Assert.HasCount(18, rows);
        foreach (var row in rows)
        {
            Assert.AreEqual(
                ("30", Count(row[0], row[2], row[3]), Count(row[0], row[3], row[2])),
                (row[4], row[5], row[6])
            );
            Assert.AreEqual(row[0] == "rs-acyc" ? "no preference" : "complete", row[10]);
        }

        string Count(string model, string better, string worse) =>
            $"{revealed.Count(fact => fact is [_, var own, _, "prefers", var first, var second] && (own, first, second) == (model, better, worse))}";
    }

    [TestMethod]
    public void ARankingShowsCyclesGapsAndTies()
    {
        // Condorcet's three voters, who all put d and e last and never compare those two.
        string[] orders = ["abc", "bca", "cab"];
        var rows = orders.SelectMany(order =>
            new[]
            {
                $"{order},abcde,{order[0]}",
                $"{order},{order[1..]}de,{order[1]}",
                $"{order},{order[2]}de,{order[2]}",
            }
        );
        var file = space.Write("a.csv", string.Join('\n', rows.Prepend("subject,menu,choice")));
        var ranking = Run("welfare", file, "--models", "rc", "--ranking").Expect(0);
        Assert.AreEqual(
            ("1 1 1 4 4", "cycle cycle cycle gap gap"),
            (ranking.Column("place"), ranking.Column("shared"))
        );
        Assert.IsTrue(Numbers(ranking.Column("holds").Trim()) is [< 0.8, < 0.8, < 0.8]);
        var split = space.Write("b.csv", "subject,menu,choice\n1,ab,a\n2,ab,b");
        Assert.AreEqual("tie tie", Run("welfare", split, "--models", "rc", "--ranking").Column("shared"));

        // Two of three prefer a to b: (3 − 2) / 5 ± 1.96 √((1 − 1/25) / 5).
        var pairs = Run("welfare", file, "--models", "rc");
        Assert.AreEqual(-0.6588, Numbers(pairs.Column("margin_low"))[0], 1e-4);
    }

    [TestMethod]
    public void WhatNobodyCouldCompareIsNeitherATieNorADifference()
    {
        using var space = new Workspace();
        var file = space.Write(
            "a.csv",
            "subject,arm,menu,choice\n1,A,ab,a\n1,A,ab,b\n1,A,ab,a\n2,A,ab,a\n2,A,ab,a\n3,B,xy,x\n4,B,xy,x"
        );
        Assert.AreEqual("gap gap gap gap", Run("welfare", file, "--models", "rc", "--ranking").Column("shared"));
        Run("run", file, "--by", "arm", "--models", "rc", "--out", space["out"]).Expect(0);
        Assert.Contains(
            "Nobody in group B could have been inconsistent, so a difference",
            File.ReadAllText(space["out/report.html"])
        );
    }

    private static double[] Numbers(string column) => Array.ConvertAll(column.Split(' '), double.Parse);

    private string Mixed(string name, string mixture) =>
        space.Simulate(name, "4", 150, "--model", mixture, "--strength", "1", "--noise", "0.03");
}
