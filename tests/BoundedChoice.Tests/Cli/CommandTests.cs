using System.Text.Json;
using BoundedChoice.Cli.Commands;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

[TestClass]
public sealed class CommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void ScoreWritesCsvJsonAndAlignedTables()
    {
        var file = workspace.Write("a.csv", "subject,menu,choice\n=1+1,ab,a\n=1+1,ab,b\n=1+1,bc,\nidle,a,a\n");
        string[] command = ["score", file, "--models", "rc,cla:wide=2"];
        Assert.AreEqual(
            """
            subject,model,semantics,observations,dropped,score,lower,upper,status
            '=1+1,rc,definition,2,1,1,1,1,optimal
            '=1+1,cla:wide=2,definition,2,1,,,,infeasible
            idle,rc,definition,1,0,,,,empty
            idle,cla:wide=2,definition,1,0,,,,empty

            """,
            Run(command).Expect(0, "joined letters", "1 rows with no choice dropped").Output
        );

        var json = JsonDocument.Parse(Run([.. command, "--format", "json"]).Output).RootElement;
        Assert.AreEqual(
            ("=1+1", 1, JsonValueKind.Null),
            (
                json[0].GetProperty("subject").GetString(),
                json[0].GetProperty("score").GetInt32(),
                json[3].GetProperty("score").ValueKind
            )
        );
        var screen = Run([.. command, "--quiet"], onScreen: true, default);
        Assert.AreEqual(
            ("=1+1     rc          definition             2        1      1      1      1  optimal", ""),
            (screen.Output.Split('\n')[2], screen.Messages)
        );
    }

    [TestMethod]
    public void EnumerateListsCountsAndSaysWhenItStops()
    {
        Assert.AreEqual("1 1 3 4 3 3", Run("enumerate", Example, "--count").Column("primitives"));
        Assert.AreEqual("1 1 10 12 11 6", Run("enumerate", Example, "--count", "--all").Column("primitives"));
        Assert.AreEqual(
            "complete complete complete limit complete complete",
            Run("enumerate", Example, "--count", "--limit", "3").Expect(0).Column("status")
        );
        Assert.AreEqual(
            "1 2",
            Run("enumerate", Example, "--models", "rs-asym", "--limit", "2")
                .Expect(0, "stops at 2 (limit)")
                .Column("index")
        );
        Assert.AreEqual(
            "example,rs-order,definition,0,1,rs-order,,y>z,x>y;z>x;z>y,,,,,",
            Run("enumerate", Example, "--models", "rs-order").Output.Split('\n')[1]
        );
        Assert.Contains(
            ",z>x>y,,,\"{x,y}:{x,y};{x,z}:{x,z};{y,z}:{y};{x,y,z}:{x,y}\"",
            Run("enumerate", Example, "--models", "oc", "--across-orders").Output
        );
    }

    [TestMethod]
    public void RevealedAndExplainSayWhatHolds()
    {
        Assert.AreEqual(
            "rationale1 y z, rationale2 z x",
            string.Join(
                ", ",
                Run("revealed", Example, "--models", "rs-asym")
                    .Rows.Select(row => $"{row["fact"]} {row["first"]} {row["second"]}")
            )
        );
        Assert.Contains("example,oc,definition,ignores,\"{x,y,z}\",z", Run("revealed", Example).Output);
        var prose = Run("explain", Example, "--models", "rc,oc,rs-order,warp").Expect(0).Output;
        foreach (
            var phrase in (string[])
                [
                    "score 1",
                    "z from {x,z} (it would choose x)",
                    "cannot explain these choices together",
                    "prefers z to x",
                    "ignores z in {x,y,z}",
                    "y keeps z off the shortlist",
                    "choices to drop",
                ]
        )
        {
            Assert.Contains(phrase, prose);
        }
    }

    [TestMethod]
    [DataRow("score")]
    [DataRow("enumerate")]
    [DataRow("revealed")]
    [DataRow("power", "--simulations", "300")]
    public void ThreadsAndLocaleChangeNoByte(string verb, params string[] options)
    {
        string[] command =
        [
            verb,
            workspace.Simulate("a.csv", "5:2,4,5", 40, "--model", "rc,oc,uniform", "--noise", "0.1"),
            .. options,
        ];
        var single = Run([.. command, "--threads", "1"]).Expect(0).Output;
        Assert.AreEqual(single, Run([.. command, "--threads", "7"]).Output);
        Assert.AreEqual(
            single,
            Wait(
                Start(
                    "dotnet",
                    [Workspace.Program, .. command],
                    ("LC_ALL", "tr_TR.UTF-8"),
                    ("DOTNET_EnableHWIntrinsic", "0")
                )
            ).Output
        );
    }

    [TestMethod]
    public void SimulatedSubjectsFollowTheirModelAndSeed()
    {
        foreach (var model in ModelCatalog.DefaultNames.Append("oc:floor=2"))
        {
            Assert.IsTrue(
                Run("score", workspace.Simulate("a.csv", "4", 30, "--model", model), "--models", model)
                    .Rows.TrueForAll(row => row["score"] == "0"),
                model
            );
        }

        Assert.AreNotEqual(
            Run("simulate", "--design", "4").Output,
            Run("simulate", "--design", "4", "--seed", "2").Output
        );
        Assert.HasCount(2 * 4 * 3, Run("simulate", "--design", Example, "--subjects", "2", "--repeats", "3").Rows);
    }

    [TestMethod]
    public void AreaAndPowerSayHowTheyWereFound()
    {
        Assert.AreEqual(
            "model,semantics,score,count,total,method,status\nrc,definition,0,6,8,exact,optimal\nrc,definition,1,2,8,exact,optimal\n",
            Run("area", "--design", "3:2", "--models", "rc").Output
        );
        var sample = Run("area", "--design", "4", "--models", "cla", "--simulations", "4000").Rows[0];
        Assert.AreEqual("simulated", sample["method"]);
        Assert.AreEqual(0.375, int.Parse(sample["count"]) / 4000.0, 0.03);
        Assert.AreEqual(
            "optimal limit",
            Run("area", "--design", "16:2", "--models", "rc", "--effort", "0.05")
                .Expect(0, "only bounded")
                .Column("status")
        );
        Run("area", "--design", "5", "--exact").Expect(2, "309,586,821,120");

        var file = workspace.Write("a.csv", "AB,AC,BC,ABC\na,a,b,a\na,c,b,a\na,a,b,b\n");
        var power = Run("power", file, "--models", "rs-asym").Rows.Single();
        Assert.AreEqual(
            "2 0.5 0.5 exact 0 1 0",
            string.Join(
                ' ',
                ((string[])["subjects", "hit_rate", "area", "method", "difference", "ratio", "cutoff"]).Select(name =>
                    power[name]
                )
            )
        );
        Assert.AreEqual("3", Run("power", file, "--models", "rc", "--population", "all").Column("subjects"));
        Assert.AreEqual("empty", Run("power", file, "--models", "rc", "--subject", "1").Expect(0).Column("status"));
    }

    [TestMethod]
    public void EquivProvesSeparatesAndDraws()
    {
        Assert.AreEqual(
            "incomparable",
            Run("equiv", "cla", "oc", "--design", "4", "--witnesses", workspace["w.csv"])
                .Expect(0, "A minimal part")
                .Column("verdict")
        );
        var scored = Run("score", workspace["w.csv"], "--models", "cla,oc").Rows;
        Assert.AreEqual(
            "only-left cla, only-right oc",
            string.Join(
                ", ",
                scored.Where(row => row["score"] == "0").Select(row => $"{row["subject"]} {row["model"]}")
            )
        );
        Run("equiv", "cla", "oc", "--design", "3", "--witnesses", workspace.Simulate("mine.csv", "3", 2))
            .Expect(2, "left as it is");
        Assert.AreEqual(
            "superset",
            Run("equiv", "cla@definition", "cla@complete", "--design", "5:2,4,5").Column("verdict")
        );

        var diagram = Run("equiv", "--design", "3", "--format", "table", "--dot", workspace["d.dot"])
            .Output.Split('\n');
        Assert.MatchesRegex(@"^  rs-order = rs-acyc = rs-asym +explains +12  < cla = oc$", diagram[2]);
        Assert.Contains("g0 -> g1;\n  g1 -> g2;\n}", File.ReadAllText(workspace["d.dot"]));

        var hurried = Run("equiv", "rc", "rs-asym", "--design", "5", "--timeout", "0.000001").Expect(1).Rows.Single();
        Assert.AreEqual(("unknown", "", "unknown"), (hurried["verdict"], hurried["only_left"], hurried["only_right"]));
    }

    [TestMethod]
    public void ATimeoutIsReportedAsOneEverywhere()
    {
        string[] options = [workspace.Simulate("a.csv", "26:2,3", 1), "--models", "rc", "--timeout", "0.05"];
        var score = Run(["score", .. options]).Expect(1, "timed out").Rows.Single();
        Assert.AreEqual(
            ("", "timeout", true),
            (score["score"], score["status"], int.Parse(score["lower"]) < int.Parse(score["upper"]))
        );
        Assert.AreEqual("timeout", Run(["enumerate", "--count", .. options]).Expect(1).Column("status"));
        Assert.AreEqual("unknown", Run(["revealed", .. options]).Expect(1).Column("fact"));
        Assert.Contains("score unknown", Run(["explain", .. options]).Expect(1).Output);
        var summary = Run(["run", "--out", workspace["out"], "--no-power", .. options])
            .Expect(1, "timed out")
            .Rows.Single();
        Assert.AreEqual(("1", "", "1"), (summary["subjects"], summary["mean_score"], summary["unknown"]));
        Assert.Contains("timed out", File.ReadAllText(workspace["out/report.html"]));

        using var interrupt = new CancellationTokenSource(TimeSpan.FromSeconds(3));
        Assert.AreEqual(
            "timeout",
            Run(["score", .. options[..3]], onScreen: false, interrupt.Token).Expect(130).Column("status")
        );
    }

    [TestMethod]
    public void CompareReportsAgreementAndNoticesDisagreement()
    {
        var rows = Run("compare", workspace.Simulate("a.csv", "4", 5), "--backends", "z3,z3-optimize,cp-sat")
            .Expect(0)
            .Rows;
        Assert.IsTrue(
            rows.Count == 18
                && rows.TrueForAll(row =>
                    row["subjects"] == "5" && row["disagreements"] == "0" && int.Parse(row["constraints"]) > 0
                )
        );
        Assert.AreEqual("1 1", Run("compare", Example, "--models", "rc", "--by-subject").Column("score"));

        Score one = new(SearchStatus.Complete, 1, 1);
        Assert.IsFalse(CompareCommand.Disagree([one, new(SearchStatus.Timeout, 0, 3)]));
        foreach (
            var other in (Score[])
                [
                    new(SearchStatus.Complete, 2, 2),
                    new(SearchStatus.Timeout, 2, 3),
                    new(SearchStatus.Infeasible, 0, null),
                ]
        )
        {
            Assert.IsTrue(CompareCommand.Disagree([one, other]));
        }
    }

    [TestMethod]
    [DataRow("no model 'clay'", "score", "FILE", "--models", "clay")]
    [DataRow("only the variants", "score", "FILE", "--models", "rc:floor=2")]
    [DataRow("cla:floor=2", "score", "FILE", "--models", "cla:floor=x")]
    [DataRow("not a semantics", "score", "FILE", "--models", "cla@full")]
    [DataRow("one of definition, essence, complete", "score", "FILE", "--semantics", "full")]
    [DataRow("--threads is '0'", "score", "FILE", "--threads", "0")]
    [DataRow("above 0", "score", "FILE", "--timeout", "NaN")]
    [DataRow("no subject 'x'", "score", "FILE", "--subject", "x")]
    [DataRow("--nonsense", "score", "FILE", "--nonsense")]
    [DataRow("no such file", "score", "absent.csv")]
    [DataRow("no primitives", "enumerate", "FILE", "--models", "warp")]
    [DataRow("only scores", "enumerate", "FILE", "--backend", "minizinc")]
    [DataRow("--design D is needed", "area")]
    [DataRow("a menu size", "area", "--design", "4:5")]
    [DataRow("two names", "equiv", "cla", "--design", "3")]
    [DataRow("--out DIR is needed", "run", "FILE")]
    [DataRow("I/N", "run", "FILE", "--out", "unused", "--shard", "0/2")]
    [DataRow("no command 'scores'. Did you mean 'score'?", "scores", "FILE")]
    [DataRow("called '--modles'. Did you mean '--models'?", "score", "--modles", "rc", "FILE")]
    [DataRow(
        "called '-threads'. Did you mean '--threads'?",
        "score",
        "FILE",
        "--missing-values",
        "-x",
        "-threads",
        "1"
    )]
    [DataRow(
        "no column 'chioce' for --choice-column. Did you mean 'choice'?",
        "score",
        "FILE",
        "--choice-column",
        "chioce"
    )]
    public void BadUsageIsNamedWithExitCode2(string phrase, params string[] arguments) =>
        Assert.AreEqual(
            "",
            Run([.. arguments.Select(argument => argument == "FILE" ? Example : argument)]).Expect(2, phrase).Output
        );

    [TestMethod]
    public void EveryCommandsHelpHasAnExample()
    {
        var verbs = Run()
            .Expect(0)
            .Output.Split("Commands:\n")[1]
            .Split('\n')
            .Where(line => line is [' ', ' ', not ' ', ..])
            .Select(line => line.Trim().Split(' ')[0])
            .ToList();
        Assert.HasCount(24, verbs);
        Assert.AreEqual(Run("simulate", "--help").Output, Run("help", "simulate").Expect(0).Output);
        Assert.DoesNotContain("--padding", Run("help", "simulate").Output);
        Run("simulate", "--design", "3", "--padding", "0").Expect(0);
        Run("help", "simulat").Expect(2, "Did you mean 'simulate'?");
        foreach (var verb in verbs)
        {
            Assert.Contains(
                $"  boundedchoice {verb} ",
                Run(verb, "--help").Expect(0).Output.Split("Example:")[1].Split('\n')[1]
            );
        }

        Assert.MatchesRegex(@"^boundedchoice \d+\.\d+\.\d+\n$", Run("--version").Output);
    }
}
