using System.Xml.Linq;
using PuppeteerSharp;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

[TestClass]
public sealed class ReportTests : IDisposable
{
    private const string Hostile = "</script><script>alert(1)</script>";
    private const string DatasetName = "=a_b% {#&$~^}.csv";
    private readonly Workspace workspace = new();

    public ReportTests()
    {
        string[] items = ["<script>", "=1+1", "a_b%"];
        var choices = ((string Id, string Picks)[])
            [
                ("rational", "0010"),
                (Hostile, "0210"),
                ("=1+1", "0011"),
                ("a_b%", "0012"),
                ("s9", "1020"),
                ("s10", "1212"),
                ("s11", "1221"),
            ];
        var menus = (int[][])
            [
                [0, 1],
                [0, 2],
                [1, 2],
                [0, 1, 2],
            ];
        workspace.Write(
            $"in/{DatasetName}",
            "subject,menu,choice\n"
                + string.Concat(
                    from subject in choices
                    from row in menus.Zip(subject.Picks)
                    select $"{subject.Id},{string.Join('|', row.First.Select(item => items[item]))},{items[row.Second - '0']}\n"
                )
        );
        Run("run", workspace["in"], "--out", workspace["out"], "--count-all").Expect(0);
    }

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public async Task TheReportWorksOfflineInABrowser()
    {
        await using var browser = await BrowserPage.Open(workspace, "out/report.html");
        var page = browser.Page;

        CollectionAssert.AreEqual(new[] { DatasetName }, await browser.Texts(".source"));
        await page.ClickAsync(".subjects th:nth-child(2) button");
        var ascending = await browser.Texts(".subjects td:nth-child(2)");
        await page.ClickAsync(".subjects th:nth-child(2) button");
        CollectionAssert.AreEqual(ascending.Order().ToList(), ascending);
        CollectionAssert.AreEqual(
            ascending.OrderDescending().ToList(),
            await browser.Texts(".subjects td:nth-child(2)")
        );
        Assert.AreEqual(("0", "1"), (ascending[0], ascending[^1]));

        await page.TypeAsync(".subjects input", "alert");
        CollectionAssert.AreEqual(new[] { Hostile }, await browser.Texts(".subjects td button"));
        await page.ClickAsync(".subjects td button");
        CollectionAssert.AreEqual(new[] { "✗ <script>" }, await browser.Texts(".choices td:nth-child(2) mark"));
        Assert.HasCount(4, await browser.Texts(".choices td b"));
        CollectionAssert.AreEqual(new[] { "<script>", "=1+1", "a_b%" }, await browser.Texts(".card:first-child text"));
        Assert.AreEqual(
            "<script> over =1+1, =1+1 over a_b%",
            await page.EvaluateExpressionAsync<string>("document.querySelector('.card svg').ariaLabel")
        );
        await page.EvaluateExpressionAsync(
            "HTMLAnchorElement.prototype.click = function () { window.saved = decodeURIComponent(this.href); }"
        );
        await page.ClickAsync(".card button");
        var saved = await page.EvaluateExpressionAsync<string>("saved");
        Assert.AreEqual("<script>=1+1a_b%", XDocument.Parse(saved[saved.IndexOf('<')..]).Root!.Value);

        await page.SetViewportAsync(new ViewPortOptions { Width = 400, Height = 800 });
        Assert.IsLessThanOrEqualTo(
            400,
            await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth")
        );
        browser.AssertQuiet();
    }

    [TestMethod]
    public void TheReportStatesItsFindingsAndWarnsOfAnEmptyFit()
    {
        var html = File.ReadAllText(workspace["out/report.html"]);
        foreach (
            var phrase in (string[])
                [
                    "rational (14.3%)",
                    "even random choosers fit perfectly under cla and oc",
                    "takes at least 20 subjects",
                    "is not refuted",
                    "6 non-rational subjects",
                    "Areas are exact",
                ]
        )
        {
            Assert.Contains(phrase, html);
        }

        Assert.DoesNotContain("--semantics complete", html, "Every menu was shown.");
        var shares = workspace.Csv("out/tables/table1-scores.csv");
        Assert.AreEqual(("0", "1", "1"), (shares[0]["rc"], shares[1]["rc"], shares[0]["cla"]));
        var figures = Directory.GetFiles(workspace["out/figures"], "*.svg");
        Assert.HasCount(10, figures);
        Assert.IsTrue(
            figures.All(file =>
                File.ReadAllText(Path.ChangeExtension(file, "pdf")).StartsWith("%PDF", StringComparison.Ordinal)
            )
        );
        Assert.IsTrue(
            figures.All(file => XDocument.Load(file).Root!.Name == XName.Get("svg", "http://www.w3.org/2000/svg"))
        );
    }

    [TestMethod]
    public void AWinnerThatRestsOnDroppedRowsSaysSo()
    {
        var file = Path.Combine(Root, "datasets", "synthetic-general.csv");
        string Report(string missing)
        {
            Run("run", file, "--out", workspace[missing], "--missing", missing, "--no-primitives").Expect(0);
            return File.ReadAllText(workspace[$"{missing}/report.html"]);
        }

        Assert.Contains(", but this leaves out 140 rows with no choice", Report("drop"));
        Assert.Contains("follow dominant choice with ties", Report("keep"));
    }

    [TestMethod]
    public void PdfFiguresEmbedTheirFontsAndKeepOtherScripts()
    {
        var model = workspace.Write(
            "mine.choice",
            "title \"второй δεύτερος\"\nfind R : linear order\nchoose(A) = max(R, A)\n"
        );
        Run("run", workspace["in"], "--out", workspace["own"], "--models", model, "--no-noise").Expect(0);
        var figure = Directory.GetFiles(workspace["own/figures"], "*scores-mine.pdf").Single();

        var fonts = Wait(Start(Need("pdffonts"), [figure])).Expect(0);
        Assert.MatchesRegex(@"^.*\n-.*\n([A-Z]{6}\+.* yes +yes +yes .*\n)+$", fonts.Output);
        Assert.AreEqual("", fonts.Messages);
        Assert.Contains("Второй δεύτερος", Wait(Start(Need("pdftotext"), [figure, "-"])).Output);
    }

    [TestMethod]
    public void OnATerminalTheSummaryIsTheFindingInEightyColumns()
    {
        string[] run = ["run", workspace["in"], "--out", workspace["out"], "--count-all"];
        var screen = Run(run, onScreen: true, CancellationToken.None).Expect(0).Output;
        Assert.Contains("Of 7 subjects, 1 (14.3%) is rational.", screen);
        Assert.IsLessThanOrEqualTo(80, screen.Split('\n').Max(line => line.Length));
        Assert.StartsWith("dataset,model,subjects,perfect_fits,", Run(run).Output);
    }

    [TestMethod]
    public void NoCsvCellIsALiveFormula()
    {
        var cells = Directory
            .EnumerateFiles(workspace["out"], "*.csv", SearchOption.AllDirectories)
            .SelectMany(file => ParseCsv(File.ReadAllText(file)))
            .SelectMany(row => row.Values)
            .ToHashSet();
        Assert.Contains("'=1+1", cells);
        Assert.DoesNotContain(cell => cell is ['=' or '+' or '-' or '@', ..] && !double.TryParse(cell, out _), cells);
    }

    [TestMethod]
    public void TheLatexTablesCompile()
    {
        var tables = Directory.GetFiles(workspace["out/tables"], "*.tex");
        Assert.Contains(@"=a\_b\% \{\#\&\$\textasciitilde{}\textasciicircum{}\}.csv", File.ReadAllText(tables[0]));
        var paper = workspace.Write(
            "paper.tex",
            $"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{string.Concat(tables.Select(File.ReadAllText))}\\end{{document}}\n"
        );
        var log = Wait(
            Start(
                Need("pdflatex"),
                ["-interaction=nonstopmode", "-halt-on-error", $"-output-directory={workspace[""]}", paper]
            )
        );
        Assert.AreEqual((0, 12), (log.Code, tables.Length), log.Output);
        Assert.DoesNotContain("multiply", log.Output);

        Assert.DoesNotContain("Overfull", log.Output);
    }
}
