using System.Text.RegularExpressions;
using BoundedChoice.Batch.Tables;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests;

/// <summary>The docs say true things.</summary>
[TestClass]
public sealed class ProjectTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void TheLibraryPageShowsTheSamplesCodeAndItsOutput()
    {
        Assert.AreEqual(
            File.ReadAllText(Path.Combine(Root, "samples", "ListRational", "Program.cs")),
            string.Join('\n', Blocks("docs/reference/library.md", "csharp"))
        );
        var output = Wait(Start("dotnet", [Path.Combine(AppContext.BaseDirectory, "ListRational.dll")]))
            .Expect(0)
            .Output.ReplaceLineEndings("\n");
        Assert.AreEqual(string.Concat(Blocks("docs/reference/library.md", "text")), output);
        Assert.Contains("explains 240 of 20736", output);
    }

    [TestMethod]
    public void EachLayoutOnTheInputPageReadsAsTheSameChoices()
    {
        string[] files =
        [
            .. Blocks("docs/input.md", "csv").Select((text, index) => workspace.Write($"{index}.csv", text)),
            workspace.Write("a.jsonl", Blocks("docs/input.md", "json")[0]),
            workspace.Write("7.param", Blocks("docs/input.md", "text")[0]),
        ];
        Assert.HasCount(10, files);
        foreach (var dataset in files.Select(file => Dataset.Read(file)))
        {
            var subject = dataset.Subjects.Single();
            Assert.IsEmpty(dataset.Warnings);
            Assert.AreEqual(
                ("7", new Observation(new(3), 0), new Observation(new(7), 2)),
                (subject.Id, subject.Observations[0], subject.Observations[1])
            );
        }
    }

    [TestMethod]
    public void TheGettingStartedPageShowsWhatItsTableGives()
    {
        var table = File.ReadLines(Path.Combine(Root, "docs", "getting-started.md"))
            .Where(line => Regex.IsMatch(line, @"^\| (subject|1) \|"))
            .Select(line => line.Trim('|'));
        Assert.AreEqual(
            Blocks("docs/getting-started.md", "text")[0],
            Run(
                "explain",
                workspace.Write("choices.csv", string.Join('\n', table)),
                "--subject",
                "1",
                "--models",
                "rc"
            ).Output
        );
    }

    [TestMethod]
    public void TheCommandsPageListsEachTablesColumns()
    {
        var page = File.ReadAllText(Path.Combine(Root, "docs", "reference", "commands.md"));
        foreach (
            var table in (Table[])
                [
                    Table.Scores,
                    Table.Counts,
                    Table.Primitives,
                    Table.Revealed,
                    Table.Area,
                    Table.Fits,
                    Table.Stochastic,
                    Table.Orders,
                    Table.Power,
                    Table.Choices(hasDefaults: false),
                    Table.Violations,
                    Table.Equivalence,
                    Table.Comparison,
                    Table.Exports,
                    Table.Models,
                    Table.Noise,
                    Table.Types,
                    Table.TypesBySubject,
                    Table.Welfare,
                    Table.Ranking,
                    Table.Accuracy,
                    Table.Predictions,
                    Table.Forecast,
                ]
        )
        {
            Assert.Contains($"`{table.Header}`", page);
        }
    }

    [TestMethod]
    public void TheDiagramInTheDocsIsCurrent()
    {
        var diagram = Blocks("docs/reference/equivalence.md", "text").Single();
        Assert.AreEqual(diagram, Run("equiv", "--design", "5", "--format", "table").Output);
    }

    [TestMethod]
    public void TheSyntheticDatasetsComeFromTheirCommands()
    {
        var commands = Blocks("datasets/README.md", "sh")[0]
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' '))
            .ToList();
        Assert.HasCount(3, commands);
        foreach (var words in commands)
            Assert.AreEqual(File.ReadAllText(Path.Combine(Root, words[^1])), Run(words[1..^2]).Output);
    }

    [TestMethod]
    [DataRow("docs/language.md", 2)]
    [DataRow("docs/theorems.md", 4)]
    public void ATutorialShowsWhatItsCommandsGive(string page, int commands)
    {
        var text = File.ReadAllText(Path.Combine(Root, page));
        foreach (
            Match file in Regex.Matches(text, @"(?s)`([\w-]+\.(?:choice|csv))`[^`]*\n\n```(?:choice|csv)\n(.*?)```")
        )
        {
            workspace.Write(file.Groups[1].Value, file.Groups[2].Value);
        }
        var steps = Regex.Matches(text, @"(?s)```sh\n./run.sh ([^\n]*)\n```\n\n```text\n(.*?)```");
        Assert.HasCount(commands, steps);
        foreach (Match step in steps)
            Assert.AreEqual(step.Groups[2].Value, Run(Words(step.Groups[1].Value)).Expect(0).Output);
        foreach (var check in Blocks(page, "console").SelectMany(block => block.Trim().Split('\n')).Select(Words))
        {
            Assert.IsTrue(
                check is ["cadical", var formula] ? Proofs.CadicalRefutes(formula) : Proofs.Verifies(check[1], check[2])
            );
        }

        string[] Words(string command) =>
            Array.ConvertAll(command.Split(' '), word =>
                word.StartsWith("datasets/", StringComparison.Ordinal)
                    ? Path.Combine(Root, word)
                    : Regex.Replace(word, @"[\w-]+\.(choice|csv)|^proofs", file => workspace[file.Value])
            );
    }

    [TestMethod]
    public void EveryLinkInTheManualLeadsSomewhere()
    {
        var pages = Directory
            .GetFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Root, "*.md"));
        foreach (var page in pages)
        {
            foreach (
                Match link in Regex.Matches(File.ReadAllText(page), @"(?:\]\(|src="")(?!http)([^)#""]*)#?([^)""]*)")
            )
            {
                var target =
                    link.Groups[1].Length == 0
                        ? page
                        : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.IsTrue(Path.Exists(target), $"{page}: {link}");
                if (link.Groups[2].Length > 0)
                {
                    Assert.Contains(
                        link.Groups[2].Value,
                        File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor),
                        $"{page}: {link}"
                    );
                }
            }
        }

        static string Anchor(string heading) =>
            Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
    }

    private static List<string> Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(File.ReadAllText(Path.Combine(Root, page)), $"(?s)```{language}\n(.*?)```")
                .Select(match => match.Groups[1].Value),
        ];
}
