using System.Text.RegularExpressions;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

[TestClass]
public sealed class ExportTests : IDisposable
{
    private const string Models = "rc,rs-order,rs-acyc,rs-asym,cla,oc,oc:floor=2:wide=3";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("z3", @"\(mistakes (\d+)\)", "smt2")]
    [DataRow("clasp", @"(?s)^.*\no (\d+)\n.*s OPTIMUM FOUND", "opb", "--opb-short-header")]
    [DataRow("clasp", @"(?s)^.*\no (\d+)\n.*s OPTIMUM FOUND", "wcnf", "--wcnf-header")]
    [DataRow("minizinc", @"(?s)mistakes = (\d+);.*==========", "minizinc")]
    public void OtherSolversGetOurScoresBack(string solver, string optimum, params string[] format)
    {
        Need(solver);
        foreach (var semantics in (string[])["definition", "essence", "complete"])
        {
            string[] options = [Awkward(), "--semantics", semantics, "--models", Models];
            var files = Run(["export", .. options, "--out", workspace[semantics], "--to", .. format]).Expect(0).Rows;
            foreach (var (file, score) in files.Zip(Run(["score", .. options]).Rows))
            {
                string[] model =
                    solver == "minizinc"
                        ? ["--solver", "gecode", workspace[$"{semantics}/{file["model"].Split(':')[0]}.mzn"]]
                        : [];
                var output = Wait(Start(solver, [.. model, workspace[$"{semantics}/{file["file"]}"]])).Output;
                if (score["status"] == "infeasible")
                {
                    Assert.Contains("unsat", output.ToLowerInvariant());
                }
                else
                {
                    Assert.AreEqual(
                        score["score"],
                        Regex.Match(output, optimum).Groups[1].Value,
                        $"{semantics}/{file["file"]}: {output}"
                    );
                }
            }
            Assert.HasCount(14, files);
        }
    }

    [TestMethod]
    public void TheMiniZincBackEndAgrees()
    {
        Need("minizinc");
        foreach (var semantics in (string[])["definition", "essence", "complete"])
        {
            string[] command = ["score", Awkward(), "--semantics", semantics, "--models", Models];
            Assert.AreEqual(Run(command).Output, Run([.. command, "--backend", "minizinc"]).Expect(0).Output);
        }
        Assert.IsGreaterThan(
            0,
            int.Parse(
                Run("compare", Example, "--backends", "minizinc", "--models", "oc").Expect(0).Column("constraints")
            )
        );
        Run("score", Example, "--backend", "minizinc", "--solver", "absent; echo").Expect(2, "MiniZinc failed");
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AMiniZincTimeoutLeavesNothingBehind()
    {
        Need("minizinc");
        var temporary = Directory.CreateDirectory(workspace["tmp"]).FullName;
        string[] command =
        [
            Workspace.Program,
            "score",
            workspace.Simulate("a.csv", "20:2", 1),
            "--models",
            "rc",
            "--backend",
            "minizinc",
            "--timeout",
            "2",
        ];
        Assert.AreEqual("timeout", Wait(Start("dotnet", command, ("TMPDIR", temporary))).Expect(1).Column("status"));
        Assert.IsEmpty(Directory.GetFileSystemEntries(temporary, "boundedchoice*"));
        Assert.AreEqual(
            "",
            Wait(Start("bash", ["-c", "ls -l /proc/[0-9]*/cwd 2>/dev/null | grep -F \"$0\"", temporary])).Output
        );
        Wait(Start(Need("dotnet"), command, ("PATH", temporary))).Expect(2, "apt install minizinc");
    }

    [TestMethod]
    public void TheTwoKindsOfWcnfHoldTheSameClauses()
    {
        Run("export", Example, "--models", "oc", "--to", "wcnf", "--out", workspace["new"]).Expect(0);
        Run("export", Example, "--models", "oc", "--to", "wcnf", "--out", workspace["new"], "--wcnf-header")
            .Expect(2, "left as it is");
        Run("export", Example, "--models", "oc", "--to", "wcnf", "--out", workspace["old"], "--wcnf-header").Expect(0);
        Assert.AreEqual(
            File.ReadAllText(workspace["new/example.oc.wcnf"]),
            Regex
                .Replace(File.ReadAllText(workspace["old/example.oc.wcnf"]), @"(?m)^p wcnf \d+ \d+ 5\n", "")
                .Replace("\n5 ", "\nh ", StringComparison.Ordinal)
        );
    }

    [TestMethod]
    public void AParameterFileReadsBackAsTheSameSubject()
    {
        var file = Awkward();
        foreach (
            var (row, subject) in Run("export", file, "--to", "param", "--out", workspace["out"])
                .Expect(0)
                .Rows.Zip(Dataset.Read(file).Subjects)
        )
        {
            CollectionAssert.AreEqual(
                subject.Observations,
                Dataset.Read(workspace[$"out/{row["file"]}"]).Subjects.Single().Observations
            );
        }

        Assert.HasCount(2, Directory.GetFiles(workspace["out"]));
    }

    [TestMethod]
    public void TheExportsOfThePapersExampleAreCurrent()
    {
        foreach (var format in (string[])["smt2", "wcnf", "opb", "minizinc", "param"])
            Run("export", Example, "--to", format, "--out", workspace["out"]).Expect(0);
        var kept = Path.Combine(Root, "encodings", "example");
        var made = Directory.GetFiles(workspace["out"], "example.*");
        Subjects.AreSameSet(made.Select(Path.GetFileName), Directory.GetFiles(kept).Select(Path.GetFileName));
        foreach (var file in made)
        {
            Assert.AreEqual(
                File.ReadAllText(file),
                File.ReadAllText(Path.Combine(kept, Path.GetFileName(file))),
                Path.GetFileName(file)
            );
        }
    }

    /// <summary>
    /// Two subjects, one with repeats and a one-item menu, whose names would break a careless file name or comment.
    /// </summary>
    private string Awkward() =>
        workspace.Write(
            "in.csv",
            "subject,menu,choice\n"
                + string.Concat(
                    from each in ((string Id, Subject Subject)[])
                        [("../a) 0", Subjects.Random(3, 4, 11)), ("..\\A) 0", Subjects.Random(4, 4, 8, untidy: true))]
                    from row in Subjects.Show(each.Subject).Split(' ')
                    select $"{each.Id},{row.Replace(':', ',')}\n"
                )
        );
}
