using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Solving;

/// <summary>Subjects whose alternatives do not fit in one machine word.</summary>
[TestClass]
public sealed class ManyAlternativesTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    /// <summary>Menus that share no alternative are explained apart, so the score is a sum of brute forces.</summary>
    [TestMethod]
    [DataRow(17)]
    [DataRow(32)]
    public void ScoresAreTheSumOverSeparateParts(int count)
    {
        var parts = Enumerable
            .Range(0, count)
            .Select(seed => Subjects.Random(seed, 4, 7, untidy: seed % 5 == 0))
            .ToList();
        // The labels sort so that each part has items in both words.
        var rows = parts.SelectMany(
            (part, number) =>
                part.Observations.Select(row =>
                    $"{string.Join(' ', row.Menu.Select(item => $"{part.Alternatives[item]}{number}"))},{part.Alternatives[row.Choice]}{number}\n"
                )
        );
        var file = space.Write("a.csv", "menu,choice\n" + string.Concat(rows));

        foreach (var row in Run("score", file).Expect(0).Rows)
        {
            Assert.AreEqual(
                $"{parts.Sum(part => new BruteForce(part, row["model"], default).Score)}",
                row["score"],
                row["model"]
            );
        }
    }

    [TestMethod]
    [DataRow(65)]
    [DataRow(128)]
    public void WhatIsRevealedIsTheClosureOfTheChoices(int items)
    {
        var random = new Random(items);
        var labels = Enumerable.Range(0, items).Select(item => $"x{item}").OrderBy(_ => random.Next()).ToArray();
        var below = Array.ConvertAll(labels, _ => new HashSet<int>());
        var text = "menu,choice\n";
        for (var best = items - 2; best >= 0; best--)
        {
            var worse = random.Next(best + 1, Math.Min(items, best + 6));
            text += $"{labels[worse]} {labels[best]},{labels[best]}\n";
            below[best].UnionWith(below[worse].Append(worse));
        }
        var file = space.Write("a.csv", text);

        Subjects.AreSameSet(
            below.SelectMany((worse, best) => worse.Select(item => $"{labels[best]}>{labels[item]}")),
            Run("revealed", file, "--models", "rc").Expect(0).Rows.Select(row => $"{row["first"]}>{row["second"]}")
        );
        Assert.Contains($"among {items} alternatives", Run("explain", file, "--models", "rc").Expect(0).Output);
    }

    [TestMethod]
    public void ASubjectPastTheLimitDoesNotBlockTheFile()
    {
        var chain = Enumerable.Range(0, 128).Select(item => $"big,x{item} x{item + 1},x{item}\n");
        var file = space.Write("a.csv", $"subject,menu,choice\n{string.Concat(chain)}s,x1 x2,x1\ns,x1 x2,x2\n");

        var scores = Run("score", file, "--models", "rc").Expect(0, "subject 'big' has 129 alternatives");
        Assert.AreEqual(
            ("limit optimal", " 1", "128 2"),
            (scores.Column("status"), scores.Column("score"), scores.Column("observations"))
        );
        Assert.Contains("past the limit", Run("explain", file, "--subject", "big").Expect(0).Output);
        Run("run", file, "--out", space["out"]).Expect(0);
        Assert.AreEqual("limit", space.Csv("out/counts.csv")[0]["status"]);
        Assert.AreEqual("1", space.Csv("out/power.csv")[0]["subjects"]);
        Assert.Contains("1 subject had more than 128 alternatives", File.ReadAllText(space["out/report.html"]));
    }
}
