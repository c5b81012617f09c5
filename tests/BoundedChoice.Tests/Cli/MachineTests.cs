using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Tests.Cli;

/// <summary>What differs between users' machines: solvers, locks, pipes and screens.</summary>
[TestClass]
public sealed class MachineTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void WithoutZ3EverythingButItsOptimizerWorks()
    {
        var file = space.Simulate("in/a.csv", "4", 6, "--model", "rc", "--noise", "0.3");
        WithoutZ3("run", file, "--out", space["without"], "--simulations", "20")
            .Expect(0, "the built-in search", "none.so");
        Workspace.Run("run", file, "--out", space["with"], "--simulations", "20").Expect(0);
        space.AssertSameResults("with", "without", "manifest.json", "report.html");
        Assert.AreEqual("incomparable", WithoutZ3("equiv", "cla", "oc", "--design", "4").Expect(0).Column("verdict"));
        Assert.AreEqual(
            "equal",
            WithoutZ3("equiv", "rs-asym", "expansion+weak-warp", "--design", "4").Column("verdict")
        );
        WithoutZ3("score", file, "--backend", "z3-optimize").Expect(2, "needs Z3");

        Outcome WithoutZ3(params string[] arguments) =>
            Workspace.Wait(
                Workspace.Start("dotnet", [Workspace.Program, .. arguments], ("BOUNDEDCHOICE_Z3", space["none.so"]))
            );
    }

    [TestMethod]
    public void AdviceFitsTheSystem()
    {
        Assert.Contains("vc_redist", Z3Library.AdviceFor(OSPlatform.Windows, null));
        Assert.Contains("brew", Z3Library.AdviceFor(OSPlatform.OSX, null));
        Assert.Contains("apt", Z3Library.AdviceFor(OSPlatform.Linux, null));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ALibraryThatFailsToLoadIsGivenTheLoadersReason()
    {
        using var space = new Workspace();
        var broken = space.Write("libz3.so.5.1", new string('x', 200));
        Workspace
            .Wait(
                Workspace.Start(
                    "dotnet",
                    [Workspace.Program, "score", Workspace.Example, "--backend", "z3-optimize"],
                    ("BOUNDEDCHOICE_Z3", broken)
                )
            )
            .Expect(2, "invalid ELF header");
    }

    [TestMethod]
    public void WhereLocksAreIgnoredASecondRunIsStillRefused()
    {
        string[] run =
        [
            Workspace.Program,
            "run",
            space.Simulate("a.csv", "9:2,3,4", 1),
            "--out",
            space["out"],
            "--no-power",
        ];
        var lockless = ("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", "1");
        using var first = Workspace.Start("dotnet", run, lockless);
        try
        {
            while (!first.HasExited && !File.Exists(space["out/scores.csv"]))
                Thread.Sleep(5);
            Workspace.Wait(Workspace.Start("dotnet", run, lockless)).Expect(2, "another run is using");
        }
        finally
        {
            first.Kill();
            first.WaitForExit();
        }
        Workspace.Wait(Workspace.Start("dotnet", [.. run, "--overwrite", "--models", "rc"], lockless)).Expect(0);
        Assert.IsFalse(File.Exists(space["out/.boundedchoice/lock.claim"]));
    }

    [TestMethod]
    public void ADashReadsStandardInput()
    {
        var bytes = File.ReadAllBytes(Workspace.Example);
        Assert.AreEqual(Workspace.Run("score", Workspace.Example).Output, Run(["score", "-"], bytes).Output);
        Assert.AreEqual(
            "stdin.csv",
            Run(["run", "-", "--out", space["out"], "--models", "rc"], bytes).Expect(0).Column("dataset")
        );
        Run(["score", "-"], [.. "menu,choice\na b,c\n"u8]).Expect(2, "standard input, line 2");
    }

    [TestMethod]
    public void OutputGoesToAFileButNeverOverTheInput()
    {
        var file = space.Write("a.csv", "menu,choice\né ü,é\n");
        Assert.AreEqual("", Run(["enumerate", file, "--output", space["b.csv"]], width: 80).Expect(0).Output);
        Assert.AreEqual(Workspace.Run("enumerate", file).Output, File.ReadAllText(space["b.csv"]));
        space.AssertUntouched("", () => Workspace.Run("score", file, "--output", file).Expect(2, "is the input"));
        space.AssertUntouched("", () =>
            Workspace.Run("score", space["absent.csv"], "--output", space["b.csv"]).Expect(2)
        );
    }

    [TestMethod]
    public void OutputSparesFoldersAndWhatWasPiped()
    {
        var file = space.Write("in/deep/a.csv", "menu,choice\na b,a\n");
        string[] run = ["run", space["in"], "--out", space["out"], "--models", "rc", "--output"];
        for (var again = 0; again < 2; again++)
            Workspace.Run([.. run, space["summary.json"]]).Expect(0);
        Assert.StartsWith("[", File.ReadAllText(space["summary.json"]));
        space.AssertUntouched("", () =>
        {
            Workspace.Run([.. run, file]).Expect(2, "a folder of inputs");
            Workspace.Run([.. run, space["out/scores.csv"]]).Expect(2, "belongs to a results folder");
            Workspace.Run("score", file, "--output", space["out/report.html"]).Expect(2, "results folder");
            Workspace.Run("score", file, "--output", space["b.xlsx"]).Expect(2, "writes text");
            Run(["score", "-", "--output", file], File.ReadAllBytes(file)).Expect(2, "a.csv: this file is the input");
        });
    }

    [TestMethod]
    [DataRow("power", 80)]
    [DataRow("enumerate", 80)]
    [DataRow("enumerate", 44)]
    [DataRow("violations", 60)]
    public void ATableFitsTheScreenAndLosesNothing(string command, int width)
    {
        var file = Path.Combine(Workspace.Root, "datasets", "paper", "four-items.csv");
        var fitted = Run([command, file], width: width).Expect(0).Output;
        Assert.IsLessThanOrEqualTo(width, fitted.Split('\n').Max(line => line.Length));
        var squeezed = string.Concat(fitted.Where(letter => !char.IsWhiteSpace(letter)));
        foreach (
            var word in Run([command, file], width: 10_000)
                .Output.Split('\n')
                .Skip(2)
                .SelectMany(line => line.Split(' '))
        )
        {
            Assert.Contains(word, squeezed);
        }
    }

    [TestMethod]
    public void ASlowSubjectIsNamedWithItsBounds()
    {
        string[] command = ["score", space.Simulate("a.csv", "20:2", 1), "--models", "rs-order"];
        var limited = Workspace.Run([.. command, "--timeout", "4.5"]);
        Assert.MatchesRegex(@"Still at work on .* between \d+ and \d+\.\n", limited.Messages);

        using var interrupt = new CancellationTokenSource(TimeSpan.FromSeconds(4.5));
        var outcome = Workspace.Run(command, onScreen: false, interrupt.Token);
        Assert.MatchesRegex(
            @"subject s1, rs-order: scoring for \d+ s, between \d+ and \d+\. --timeout",
            outcome.Messages
        );
    }

    [TestMethod]
    public void AFileReadOnSeveralThreadsIsReadAsOnOne()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 120_000)
            .Select(row =>
                $"p{random.Next(12_000)},{row},\"a,b,c{row / 50_000}\",{(row % 7 == 0 ? "b" : "")},{(row % 9 == 0 ? "" : "a")}\r\n"
            )
            .ToList();
        foreach (var last in (string[])["", "p1,0,\"a,b\",,z\r\n", "p1,\"two\r\nlines\",\"a,b\",,a\r\n"])
        {
            var file = space.Write("a.csv", string.Concat(["subject,clock,menu,default,choice\r\n", .. rows, last]));
            Assert.AreEqual(Reading(file, 1), Reading(file, 3));
        }

        static string Reading(string file, int threads)
        {
            try
            {
                var dataset = Dataset.Read(file, new ReadOptions { Threads = threads });
                return string.Join(
                    '\n',
                    [
                        dataset.Description,
                        .. dataset.Warnings,
                        .. dataset.Subjects.Select(subject =>
                            $"{subject.Id} {subject.Dropped} {string.Concat(subject.Observations)}"
                        ),
                    ]
                );
            }
            catch (InputException error)
            {
                return error.Message;
            }
        }
    }

    [TestMethod]
    public void ALargeTableOfPrimitivesIsToldOfOnce()
    {
        using var messages = new MemoryStream();
        using var terminal = new Terminal(Stream.Null, messages, default);
        var forecast = new SizeForecast(new BatchLog(terminal.Note, terminal.Warn));
        forecast.Begin(10_000);
        for (var turn = 0; turn < 200; turn++)
        {
            forecast.See(
                RowPack.Of(new(turn, turn + 1), 0, true, section =>
                    new byte[section == Section.Primitives ? 52_345 : 0]
                )
            );
        }
        Assert.MatchesRegex(
            @"\A[^\n]*will take about 520 MB. --no-lists[^\n]*\n\z",
            Encoding.UTF8.GetString(messages.ToArray())
        );
    }

    [TestMethod]
    [DataRow("r", "Rscript")]
    [DataRow("python", "python3")]
    public void TheRecipesWork(string language, string interpreter)
    {
        // The system's Python is the one that its packages serve.
        var program = File.Exists($"/usr/bin/{interpreter}") ? $"/usr/bin/{interpreter}" : Workspace.Need(interpreter);
        if (language == "python" && Workspace.Wait(Workspace.Start(program, ["-c", "import pandas"])).Code != 0)
            Workspace.Need("pandas");
        var page = File.ReadAllText(Path.Combine(Workspace.Root, "docs", "recipes.md"));
        var recipe = string.Concat(
            Regex.Matches(page, $"(?s)```{language}\n(.*?)```").Select(block => block.Groups[1].Value)
        );
        var shim = space.Write("bin/boundedchoice", $"#!/bin/sh\nexec dotnet '{Workspace.Program}' \"$@\"\n");
        Assert.MatchesRegex(@"(?s)007 +rc +1.*010 +rc +0.*007 +1 +0.*010 +0 +0", Follow(recipe));
        var dataset = space.Csv("results/subjects.csv")[0]["dataset"];

        // A second time, on changed data.
        Assert.MatchesRegex(@"(?s)008 +rc +1.*008 +1 +0", Follow(recipe.Replace("\"007\"", "\"008\"")));
        Assert.AreEqual(dataset, space.Csv("results/subjects.csv")[0]["dataset"]);

        string Follow(string text)
        {
            var script = space.Write("script", text);
            var command =
                $"chmod +x '{shim}' && cd '{space[""]}' && PATH='{space["bin"]}':$PATH '{program}' '{script}'";
            return Workspace.Wait(Workspace.Start("sh", ["-c", command])).Expect(0).Output;
        }
    }

    private static Outcome Run(string[] arguments, byte[]? input = null, int? width = null)
    {
        using MemoryStream output = new(),
            messages = new();
        var code = CommandLine.Run(
            arguments,
            new Terminal(output, messages, default)
            {
                OpenInput = () => new MemoryStream(input!),
                ResultsOnScreen = width is not null,
                Width = width,
            }
        );
        return new Outcome(
            code,
            Encoding.UTF8.GetString(output.ToArray()),
            Encoding.UTF8.GetString(messages.ToArray())
        );
    }

    [TestMethod]
    [DataRow(true, "native")]
    [DataRow(false, "portable")]
    public void ANodeWithNoCompilerRunsACurrentBuild(bool hasAvx2, string ran)
    {
        var grep = hasAvx2 ? "exit 0" : "exit 1";
        foreach (
            var (name, script) in ((string, string)[])
                [
                    ("bin/grep", grep),
                    ("bin/dotnet", "[ \"$1\" = publish ] && exit 9; echo portable"),
                    ("artifacts/native/BoundedChoice.Cli", "echo native"),
                ]
        )
        {
            Workspace.Wait(
                Workspace.Start(Workspace.Need("chmod"), ["+x", space.Write(name, $"#!/bin/sh\n{script}\n")])
            );
        }

        File.CreateSymbolicLink(space["bin/find"], Workspace.Need("find"));
        foreach (
            var name in (string[])
                [
                    "src/a",
                    "encodings/minizinc/a",
                    "Directory.Build.props",
                    "artifacts/native/built",
                    "artifacts/app/built",
                ]
        )
        {
            space.Write(name, "");
        }

        var launcher = space.Write("run.sh", File.ReadAllText(Path.Combine(Workspace.Root, "run.sh")));
        var outcome = Workspace.Wait(
            Workspace.Start(
                Workspace.Need("bash"),
                [launcher, "--version"],
                ("PATH", space["bin"]),
                ("BOUNDEDCHOICE_Z3", "any"),
                ("BOUNDEDCHOICE_PORTABLE", ""),
                ("OSTYPE", "linux-gnu"),
                ("HOSTTYPE", "x86_64")
            )
        );
        Assert.AreEqual((ran, ""), (outcome.Output.Trim(), outcome.Messages));
    }
}
