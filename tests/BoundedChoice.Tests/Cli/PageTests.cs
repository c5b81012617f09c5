using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>Each kind of report, in a browser.</summary>
[TestClass]
public sealed class PageTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow(
        "--model rc,cla --true-model",
        "--by true_model",
        "greater where true_model is rc than where it is cla",
        6
    )]
    [DataRow("--model rc --noise 0.3 --repeats 3", "", "rational in their usual answer", 6)]
    [DataRow("--model dominant:ties --noise 0.1", "--missing keep", "follow dominant choice with ties", 7)]
    [DataRow("--model cla", "--models rc,second-best", "Second-best choice", 2)]
    public async Task AReportWorksOnAPhone(string people, string options, string phrase, int models)
    {
        var file = workspace.Simulate("choices.csv", "4", 30, people.Split(' '));
        Run([
                "run",
                file,
                "--out",
                workspace["out"],
                "--simulations",
                "100",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ])
            .Expect(0);

        await using var browser = await BrowserPage.Open(workspace, "out/report.html");
        Assert.Contains(phrase, (await browser.Texts("main"))[0]);
        await browser.AssertUsableOnAPhone(models);
    }

    [TestMethod]
    public async Task ManyDatasetsOpenOnATableWithTheLargestFirst()
    {
        for (var subjects = 1; subjects <= 27; subjects++)
            workspace.Simulate($"in/{subjects}.csv", "3", subjects);
        Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc", "--no-power").Expect(0);

        await using var browser = await BrowserPage.Open(workspace, "out/report.html");
        CollectionAssert.AreEqual(
            Enumerable.Range(1, 27).Reverse().Select(size => $"{size}.csv").ToList(),
            await browser.Texts(".overview a")
        );
        CollectionAssert.AreEqual(new[] { "27.csv" }, await browser.Texts("article .source"));

        await browser.Page.FocusAsync(".overview tr:nth-child(26) a");
        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.Page.WaitForSelectorAsync("article.away");
        CollectionAssert.AreEqual(new[] { "2.csv" }, await browser.Texts("article:not(.away) .source"));
        await browser.AssertUsableOnAPhone(models: 1);
    }

    [TestMethod]
    public async Task ALabelFromRightToLeftLeavesItsSentenceInOrder()
    {
        var file = workspace.Write("labels.csv", "subject,menu,choice\ns\u202Ex,תה|1|2,תה\ns\u202Ex,1|2,1\n");
        Run("run", file, "--out", workspace["out"], "--models", "rc").Expect(0);

        await using var browser = await BrowserPage.Open(workspace, "out/report.html");
        await browser.Page.SetViewportAsync(new() { Width = 1600, Height = 800 });
        var places = await browser.Page.EvaluateExpressionAsync<double[]>(
            """
            (() => {
              const text = document.querySelector("section .note").firstChild;
              return [...text.data.slice(0, text.data.indexOf(";")).matchAll(/[a-z0-9]/g)].map(({ index }) => {
                const range = new Range();
                range.setStart(text, index);
                range.setEnd(text, index + 1);
                const box = range.getBoundingClientRect();
                return 10000 * Math.round(box.top) + box.left;
              });
            })()
            """
        );
        CollectionAssert.AreEqual(places.Order().ToList(), places);
        Assert.DoesNotContain("\u202E", (await browser.Texts("main"))[0]);
    }

    [TestMethod]
    public async Task TheAddressHoldsTheSubjectsAndNoArrowPassesBehindABox()
    {
        var file = workspace.Simulate("choices.csv", "7:2", 14, "--model", "rc", "--noise", "0.2");
        Run("run", file, "--out", workspace["out"], "--models", "rc", "--no-power").Expect(0);

        await using var browser = await BrowserPage.Open(workspace, "out/report.html");
        await browser.Press(".list td button");
        var opened = await browser.Texts(".panel h3");
        await browser.Press(".list th:nth-child(2)");
        await browser.Press(".more");
        CollectionAssert.AreEqual(opened, await browser.Texts(".panel h3"));

        await browser.Page.ReloadAsync();
        await browser.Sees(".list th:nth-child(2)[aria-sort=ascending]");
        CollectionAssert.AreEqual(opened, await browser.Texts(".panel h3"));
        await browser.Page.EvaluateExpressionAsync("history.back()");
        await browser.Sees(".list th:nth-child(2)[aria-sort=none]");

        await browser.Page.EvaluateExpressionAsync(
            "for (let shut; (shut = document.querySelector('.list [aria-expanded=false]')); ) shut.click()"
        );
        Assert.IsGreaterThan(50, (await browser.Texts(".card path.head")).Length);
        var behind = await browser.Page.EvaluateExpressionAsync<int>(
            """
            [...document.querySelectorAll(".card path:not(.head)")].filter(line => {
              const boxes = [...line.parentNode.querySelectorAll("rect")].map(box => box.getBBox());
              const points = Array.from({ length: 100 }, (_, step) => line.getPointAtLength(line.getTotalLength() * step / 100));
              return points.some(({ x, y }) => boxes.some(box => x > box.x && x < box.x + box.width && y > box.y + 1 && y < box.y + box.height - 1));
            }).length
            """
        );
        Assert.AreEqual(0, behind);

        await browser.Page.EvaluateExpressionAsync(
            "navigator.clipboard.write = async ([item]) => { window.copied = await (await item.getType('text/plain')).text(); }"
        );
        await browser.Press(".models + .take button");
        var copied = await browser.Page.WaitForExpressionAsync("window.copied");
        Assert.StartsWith("Model\t", await copied.JsonValueAsync<string>());
    }
}
