using PuppeteerSharp;

namespace BoundedChoice.Tests.Support;

/// <summary>A report, open in Chromium.</summary>
internal sealed class BrowserPage(IBrowser browser, IPage page, string address) : IAsyncDisposable
{
    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private readonly List<string> trouble = [];
    private readonly List<string> requests = [];

    public IPage Page => page;

    public static async Task<BrowserPage> Open(Workspace workspace, string file)
    {
        var browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Workspace.Need("chromium"),
                UserDataDir = workspace["profile"],
                Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
                Timeout = 120_000,
            }
        );
        var opened = new BrowserPage(browser, await browser.NewPageAsync(), new Uri(workspace[file]).AbsoluteUri);
        await opened.Load();
        return opened;
    }

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)",
            selector
        );

    /// <summary>No script has failed or spoken, and nothing but the page itself was asked for.</summary>
    public void AssertQuiet()
    {
        Assert.IsEmpty(trouble, string.Join('\n', trouble));
        CollectionAssert.AreEqual(new[] { address }, requests.Where(url => url != "data:,").ToList());
    }

    /// <summary>
    /// At 400 pixels a subject opens, and the finding, the verdicts and the subject's panel are all on the screen.
    /// </summary>
    public async Task AssertUsableOnAPhone(int models)
    {
        await page.SetViewportAsync(new ViewPortOptions { Width = 400, Height = 800 });
        await page.ClickAsync("article:not(.away) .list td button");
        Assert.HasCount(models, await Texts(".card"));
        Assert.IsNotEmpty(await Texts(".choices td b"));
        Assert.IsNotEmpty(await Texts("article:not(.away) .verdict"));

        var hidden = await page.EvaluateExpressionAsync<string[]>(
            """
            [...document.querySelectorAll(":is(header, article:not(.away)) :is(h1, p, li, .tag, .models td, .overview td, .card)")]
              .filter(node => node.checkVisibility() && node.getBoundingClientRect().right > 400)
              .map(node => node.textContent)
            """
        );
        Assert.IsEmpty(hidden, string.Join('\n', hidden));
        Assert.IsLessThanOrEqualTo(
            400,
            await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth")
        );
        AssertQuiet();
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private Task<IResponse> Load()
    {
        page.Console += (_, message) => trouble.Add(message.Message.Text);
        page.PageError += (_, error) => trouble.Add(error.Message);
        page.Dialog += (_, dialog) => trouble.Add(dialog.Dialog.Message);
        page.Request += (_, request) => requests.Add(request.Request.Url);
        return page.GoToAsync(address);
    }
}
