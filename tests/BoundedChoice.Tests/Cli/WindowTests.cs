using System.IO.Compression;
using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>The window in a browser, from a dropped file to a finding.</summary>
[TestClass]
public sealed class WindowTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Results =>
        Directory.GetDirectories(workspace["runs"], "results", SearchOption.AllDirectories).Single();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public async Task AColumnIsChosenAndTheCommandShownGivesTheSameBytes()
    {
        const string Column = "<b>it's $(said)";
        var file = workspace.Write(
            "a <i>'b`c`.csv",
            $"subject,menu,first,{Column}\np1,x y,x,y\np1,x z,x,z\np1,y z,y,z\np2,x y,y,x\np2,x z,z,x\n"
        );
        using var window = new OpenWindow(workspace["runs"]);
        await using var browser = await Drop(window, file);
        await browser.Sees("#verdict .error", "not clear which columns");
        await browser.Sees("#verdict .error", "Give each column its role");
        await browser.Sees("#to-models:disabled");

        await browser.Page.SelectAsync("#rows th:nth-child(4) select", "menu-column");
        await browser.Sees("#options", "--menu-column menu");
        await browser.Page.SelectAsync("#rows th:nth-child(6) select", "choice-column");
        await browser.Sees("#command", "--choice-column");
        await browser.Sees("#verdict .good", "a <i>'b`c`.csv has 2 subjects and 5 choices");
        Assert.IsEmpty(await browser.Texts("#check i, #check b"));
        await browser.Press("#to-models");
        await RunToTheEnd(browser);
        browser.AssertQuietWindow();

        var results = Results;
        Directory.Move(results, workspace["clicked"]);
        var command = (await browser.Texts("#command"))[0];
        Wait(Start("bash", ["-c", $"boundedchoice() {{ dotnet '{Workspace.Program}' \"$@\"; }}; {command}"])).Expect(0);
        workspace.AssertSameResults("clicked", results);
    }

    [TestMethod]
    public async Task AWorkbookGivesAReportWhoseTablesCanBeTaken()
    {
        using var window = new OpenWindow(workspace["runs"]);
        await using var browser = await Drop(
            window,
            Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures", "workbooks", "synthetic.xls")
        );
        await browser.Press("#to-models");
        await RunToTheEnd(browser);
        await browser.Press("#to-report");
        var report = await (await browser.Page.WaitForSelectorAsync("#report")).ContentFrameAsync();
        await report.WaitForSelectorAsync(".take a");

        using var client = new HttpClient();
        var links = await report.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('a[download]')].map(link => link.href)"
        );
        Assert.Contains(link => link.EndsWith("tables/main.tex", StringComparison.Ordinal), links);
        foreach (var link in links)
        {
            CollectionAssert.AreEqual(
                File.ReadAllBytes(Path.Combine(Results, link.Split("/results/")[1])),
                await client.GetByteArrayAsync(link)
            );
        }

        var saved = await browser.Page.EvaluateExpressionAsync<string>("document.getElementById('save').href");
        await ZipFile.ExtractToDirectoryAsync(
            new MemoryStream(await client.GetByteArrayAsync(saved)),
            workspace["saved"]
        );
        workspace.AssertSameResults(Results, "saved/results");
        browser.AssertQuietWindow();
    }

    [TestMethod]
    public async Task AllSheetsAreOnePressAwayAndConditionsAddUp()
    {
        object[][] rows =
        [
            ["phase", "ok", "menu", "choice"],
            ["main", 1, "ab", "a"],
            ["main", 0, "bc", "b"],
            ["trial", 1, "ac", "c"],
        ];
        using var window = new OpenWindow(workspace["runs"]);
        await using var browser = await Drop(
            window,
            workspace.Write("a.xlsx", Readings.Workbook(("p", rows), ("q", rows)))
        );
        await browser.Press("#verdict .error button");
        await browser.Sees("#rows", "chose a over b");
        foreach (var (condition, left) in ((string, int)[])[("phase=main", 4), ("ok=1", 2)])
        {
            await browser.Page.EvaluateExpressionAsync(
                $"$('option').value = 'where'; explainOption(); $('value').value = '{condition}'; $('more').requestSubmit()"
            );
            await browser.Sees("#verdict", $"2 subjects and {left} choices");
        }
        await browser.Sees("#command", "--where 'phase=main' --where 'ok=1'");
        browser.AssertQuietWindow();
    }

    [TestMethod]
    public async Task ATypedModelShowsItsErrorInItsLine()
    {
        using var window = new OpenWindow(workspace["runs"]);
        await using var browser = await Drop(window, Example);
        await browser.Press("#to-models");
        await browser.Press("#own-model summary");
        await browser.Page.TypeAsync("#own", "find better : linear order\nchoose(A) = max(beter, A)");
        await browser.Sees("#model-error", "beter");
        CollectionAssert.AreEqual(new[] { "2" }, await browser.Texts("#lines .wrong"));
        await browser.Sees("#start:disabled");

        foreach (var _ in "er, A)")
            await browser.Page.Keyboard.PressAsync("Backspace");
        await browser.Page.Keyboard.TypeAsync("ter, A)");
        await RunToTheEnd(browser);
        var scores = workspace
            .Csv(Path.Combine(Results, "scores.csv"))
            .ToDictionary(row => row["model"], row => row["score"]);
        Assert.AreEqual(scores["rc"], scores["mine"]);
    }

    [TestMethod]
    public async Task AStoppedRunResumesAfterAReloadAndInAnotherStart()
    {
        var file = workspace.Simulate("in/choices.csv", "4", 40, "--model", "cla");
        workspace.Simulate("in/more/others.csv", "4", 20);
        using (var window = new OpenWindow(workspace["runs"], RunUntilStopped))
        {
            await using var browser = await Drop(window, Path.GetDirectoryName(file)!);
            await browser.Press("#to-models");
            await browser.Press("#start");
            await browser.Sees("#state", "Running");
            await browser.Press("#stop");
            await browser.Sees("#state", "Stopped");
            await browser.Page.ReloadAsync();
            await browser.Sees("#resume");
        }
        Assert.IsEmpty(Directory.GetFiles(workspace["runs"], "manifest.json", SearchOption.AllDirectories));

        using var again = new OpenWindow(workspace["runs"]);
        await using var second = await BrowserPage.Open(workspace, again.Address);
        await second.Sees("#earlier .tag", "stopped");
        await second.Press("#earlier button");
        await second.Press("#resume");
        await second.Sees("#state", "Finished");
        Assert.HasCount(60, workspace.Csv(Path.Combine(Results, "subjects.csv")));
    }

    /// <summary>The real command, held at its first message so that it cannot finish before the click.</summary>
    private static int RunUntilStopped(string[] arguments, Terminal terminal)
    {
        using var messages = new HeldStream(terminal.Interrupt);
        return CommandLine.Run(arguments, new Terminal(Stream.Null, messages, terminal.Interrupt));
    }

    private static async Task RunToTheEnd(BrowserPage browser)
    {
        await browser.Press("#start");
        await browser.Sees("#state", "Finished");
        await browser.Sees("#finding .note", "The finding");
        Assert.IsNotEmpty((await browser.Texts("#finding h3"))[0]);
    }

    private async Task<BrowserPage> Drop(OpenWindow window, string path)
    {
        var browser = await BrowserPage.Open(workspace, window.Address);
        await browser.Sees("#examples button");
        await browser.Drop(path);
        await browser.Sees("#check");
        return browser;
    }

    private sealed class HeldStream(CancellationToken release) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => release.WaitHandle.WaitOne();
    }
}
