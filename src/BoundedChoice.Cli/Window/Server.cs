using System.Net;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Window;

/// <summary>Serves the window to this machine alone, and there only to the page that has its key.</summary>
internal sealed class Server(Desk desk)
{
    /// <summary>An open page asks at least once a minute, even in a tab that is not shown.</summary>
    public const int PatienceInSeconds = 300;

    private const string Policy =
        "default-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'";

    private readonly string key = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private int idleTicks;

    /// <summary>A second, unless a test is in a hurry.</summary>
    public TimeSpan Tick { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Returns when it is interrupted, or has long had no page and no run.</summary>
    public void Run(Action<string> tellAddress, CancellationToken interrupt)
    {
        // An empty builder reads no settings, so no variable of the environment can add an address.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        using var app = builder.Build();
        app.Run(Answer);
        app.Start();
        tellAddress($"{app.Urls.Single()}/{key}/");

        // Ticks are counted, and not the time, so that a laptop's sleep does not end it.
        while (Interlocked.Increment(ref idleTicks) < PatienceInSeconds && !interrupt.WaitHandle.WaitOne(Tick))
        {
            if (desk.IsBusy)
                idleTicks = 0;
        }
        desk.StopAll();
        app.StopAsync(new CancellationToken(canceled: true)).Wait(CancellationToken.None);
    }

    private async Task Answer(HttpContext context)
    {
        var path = (context.Request.Path.Value ?? "").Split('/');
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            Policy,
            "nosniff",
            "no-store"
        );
        headers["Referrer-Policy"] = "same-origin";
        if (Refusal(context, path) is { } reason)
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            await context.Response.WriteAsync(
                $"Refused: {reason}. Use the address that BoundedChoice gave when it started."
            );
            return;
        }
        idleTicks = 0;
        await new Routes(desk, context).Answer(path[2..]);
    }

    private string? Refusal(HttpContext context, string[] path)
    {
        var (headers, host) = (context.Request.Headers, $"{IPAddress.Loopback}:{context.Connection.LocalPort}");
        if (headers.Host != host)
            return "the request is for another host";
        if (
            (headers.Origin.Count > 0 && headers.Origin != $"http://{host}")
            || headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
        )
        {
            return "the request comes from another site";
        }
        var hasKey =
            path is ["", var given, _, ..]
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(key));
        return hasKey ? null : "the address lacks the key";
    }

    /// <summary>The program has its own answer to Ctrl-C.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
