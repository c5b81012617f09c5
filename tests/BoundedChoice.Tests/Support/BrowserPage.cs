using PuppeteerSharp;

namespace BoundedChoice.Tests.Support;

/// <summary>A report or the window, open in Chromium.</summary>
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

    public static Task<BrowserPage> Open(Workspace workspace, string file) => Open(workspace, new Uri(workspace[file]));

    public static async Task<BrowserPage> Open(Workspace workspace, Uri address)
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
        var opened = new BrowserPage(browser, await browser.NewPageAsync(), address.AbsoluteUri);
        await opened.Load();
        return opened;
    }

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)",
            selector
        );

    /// <summary>Waits until something with this text is in sight.</summary>
    public async Task Sees(string selector, string text = "")
    {
        const string Script =
            "(selector, text) => [...document.querySelectorAll(selector)].some(node => node.checkVisibility() && node.textContent.includes(text))";
        try
        {
            await page.WaitForFunctionAsync(
                Script,
                new WaitForFunctionOptions { Timeout = 180_000, PollingInterval = 50 },
                selector,
                text
            );
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail(
                $"No {selector} says '{text}' in: {await page.EvaluateExpressionAsync<string>("document.body.innerText")}"
            );
        }
    }

    public async Task Press(string selector)
    {
        await Sees($"{selector}:not(:disabled)");
        await page.ClickAsync(selector);
    }

    /// <summary>As if a file or a folder were dragged from the desktop.</summary>
    public async Task Drop(string path)
    {
        var data = new
        {
            items = Array.Empty<object>(),
            files = new[] { path },
            dragOperationsMask = 1,
        };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
        {
            await page.Client.SendAsync(
                "Input.dispatchDragEvent",
                new
                {
                    type,
                    x = 200,
                    y = 200,
                    data,
                }
            );
        }
    }

    /// <summary>No script has failed or spoken, and nothing was asked of another address.</summary>
    public void AssertQuietWindow()
    {
        Assert.IsEmpty(trouble, string.Join('\n', trouble));
        Assert.IsEmpty(requests.Where(url => url != "data:," && !url.StartsWith(address, StringComparison.Ordinal)));
    }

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
