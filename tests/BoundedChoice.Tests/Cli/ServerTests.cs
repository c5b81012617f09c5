using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using BoundedChoice.Cli.Window;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>What the window's server refuses, and when it ends.</summary>
[TestClass]
public sealed class ServerTests : IDisposable
{
    private const string Plan = """{"options":{},"models":["rc"],"ownModel":"","attributes":"","lists":false}""";

    private readonly Workspace workspace = new();
    private readonly HttpClient client = new();

    public void Dispose()
    {
        client.Dispose();
        workspace.Dispose();
    }

    [TestMethod]
    public async Task TheFirstLineIsAnAddressOnThisMachineAlone()
    {
        using var program = Start(
            "dotnet",
            [Workspace.Program, "open", "--no-browser", "--out", workspace["runs"]],
            ("ASPNETCORE_URLS", "http://0.0.0.0:0")
        );
        try
        {
            var address = await program.StandardOutput.ReadLineAsync();
            Assert.MatchesRegex(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", address);
            Assert.Contains("Choose your data", await client.GetStringAsync(address));
            var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
            Assert.AreEqual(IPAddress.Loopback, listeners.Single(each => each.Port == new Uri(address!).Port).Address);
        }
        finally
        {
            program.Kill();
        }
    }

    [TestMethod]
    [DataRow("/", "", "", "lacks the key")]
    [DataRow("/0123456789abcdef0123456789abcdef/welcome", "", "", "lacks the key")]
    [DataRow("welcome", "Host", "example.test", "another host")]
    [DataRow("welcome", "Origin", "http://example.test", "another site")]
    [DataRow("welcome", "Origin", "null", "another site")]
    [DataRow("welcome", "Sec-Fetch-Site", "same-site", "another site")]
    public async Task AStrangersRequestIsRefused(string path, string header, string value, string reason)
    {
        using var window = new OpenWindow(workspace["runs"]);
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(window.Address, path));
        if (header is not "")
            request.Headers.Add(header, value);
        using var response = await client.SendAsync(request);
        Assert.AreEqual(HttpStatusCode.Forbidden, response.StatusCode);
        Assert.Contains(reason, await response.Content.ReadAsStringAsync());
    }

    [TestMethod]
    [DataRow("PUT", "files?name=../../../out.csv", "x", "cannot be the name")]
    [DataRow("PUT", "files?name=/out.csv", "x", "cannot be the name")]
    [DataRow("PUT", "files?name=..%5Cout.csv", "x", "cannot be the name")]
    [DataRow("PUT", "files?name=synthetic-four.csv", "x", "already exists")]
    [DataRow("PUT", "files?name=boundedchoice.json", "{}", "could name other files")]
    [DataRow("POST", "reading?file=../../../private.csv", Plan, "cannot be the name")]
    [DataRow(
        "POST",
        "start",
        """{"options":{"out":"x"},"models":[],"ownModel":"","attributes":"","lists":false}""",
        "does not take --out"
    )]
    [DataRow(
        "POST",
        "start",
        """{"options":{},"models":["../a.choice"],"ownModel":"","attributes":"","lists":false}""",
        "does not take ../a.choice"
    )]
    [DataRow("POST", "start", "{}", "makes no sense")]
    [DataRow("GET", "data/results/synthetic-four.csv", "", "no such run")]
    public async Task NothingOutsideAStudyIsReadOrWritten(string method, string path, string body, string reason)
    {
        workspace.Write("private.csv", "menu,choice\na b,a\n");
        using var window = new OpenWindow(workspace["runs"]);
        var study = await ExampleStudy(window);
        var before = workspace.Snapshot("");
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(study, path))
        {
            Content = new StringContent(body),
        };
        using var response = await client.SendAsync(request);
        Assert.AreEqual(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(reason, await response.Content.ReadAsStringAsync());
        CollectionAssert.AreEqual(before, workspace.Snapshot(""));
    }

    [TestMethod]
    public async Task AnUploadPastTheLimitIsRefusedBeforeItIsSent()
    {
        using var window = new OpenWindow(workspace["runs"]);
        var study = await ExampleStudy(window);
        using var socket = new TcpClient(study.Host, study.Port);
        await socket
            .GetStream()
            .WriteAsync(
                Encoding.ASCII.GetBytes(
                    $"PUT {study.AbsolutePath}files?name=big.csv HTTP/1.1\r\nHost: {study.Authority}\r\nContent-Length: {StudyFolder.MostBytes + 1}\r\n\r\n"
                )
            );
        using var reader = new StreamReader(socket.GetStream());
        var answer = await reader.ReadToEndAsync();
        Assert.StartsWith("HTTP/1.1 413", answer);
        Assert.Contains("up to 500 MB", answer);
    }

    [TestMethod]
    public async Task ASecondTabJoinsARunWhichKeepsTheProgramAlive()
    {
        var starts = 0;
        using var window = new OpenWindow(
            workspace["runs"],
            (_, terminal) =>
            {
                Interlocked.Increment(ref starts);
                terminal.Interrupt.WaitHandle.WaitOne();
                return 0;
            },
            tick: 0.05
        );
        var study = await ExampleStudy(window);
        for (var tab = 0; tab < 2; tab++)
            Assert.Contains("running", await Post(new Uri(study, "start"), Plan));

        // A window with no run, which was opened later, has run out of patience by now.
        using var idle = new OpenWindow(workspace["others"], tick: 0.052);
        await idle.Ended.WaitAsync(TimeSpan.FromMinutes(3));
        Assert.IsFalse(window.Ended.IsCompleted);
        Assert.AreEqual(1, starts);
    }

    private async Task<Uri> ExampleStudy(OpenWindow window)
    {
        var name = await Post(new Uri(window.Address, "studies?example=synthetic-four.csv"), "");
        return new Uri(window.Address, $"studies/{name.Trim('"')}/");
    }

    private async Task<string> Post(Uri address, string body)
    {
        using var content = new StringContent(body);
        using var response = await client.PostAsync(address, content);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}
