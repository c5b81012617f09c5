using System.IO.Compression;
using BoundedChoice.Report.Pages;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace BoundedChoice.Cli.Window;

/// <summary>What each request of the page does, once the server has let it in.</summary>
internal sealed class Routes(Desk desk, HttpContext context)
{
    private const int MostBytesOfPlan = 4 << 20;

    // A report has its scripts within it, and may fetch nothing.
    private const string ReportPolicy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";

    private static WindowJson Json => WindowJson.Default;

    private HttpResponse Response => context.Response;

    public async Task Answer(string[] path)
    {
        try
        {
            await Dispatch(path);
        }
        catch (Exception error) when (!Response.HasStarted && Explain(error) is { } cause)
        {
            Response.StatusCode = error is BadHttpRequestException bad
                ? bad.StatusCode
                : StatusCodes.Status400BadRequest;
            await Response.WriteAsJsonAsync(cause, Json.String);
        }
    }

    private static string? Explain(Exception error) =>
        error switch
        {
            InputException => error.Message,
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => StudyFolder
                .TooLarge()
                .Message,
            IOException or UnauthorizedAccessException =>
                $"{error.Message.TrimEnd('.')}. Put that right, and try again.",
            JsonException => "the page sent something that makes no sense. Reload it.",
            _ => null,
        };

    private static string TypeOf(string file) =>
        Path.GetExtension(file) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "application/octet-stream",
        };

    private Task Dispatch(string[] path) =>
        (context.Request.Method, path) switch
        {
            ("GET", [""]) => SendAsset("window.html"),
            ("GET", ["window.css" or "window.js" or "report.css" or "element.js"]) => SendAsset(path[0]),
            ("GET", ["alive"]) => Response.WriteAsJsonAsync("", Json.String),
            ("GET", ["welcome"]) => Response.WriteAsJsonAsync(desk.Welcome(), Json.Welcome),
            ("POST", ["studies"]) => CreateStudy(),
            ("PUT", ["studies", var study, "files"]) => Upload(desk.Find(study)),
            ("POST", ["studies", var study, "reading" or "state" or "start" or "stop"]) => WithPlan(
                desk.Find(study),
                path[2]
            ),
            ("GET", ["studies", var study, var run, "results.zip"]) => SendArchive(ResultsOf(study, run)),
            ("GET", ["studies", var study, var run, RunFolder.ResultsName, .. var file]) => SendResult(
                StudyFolder.Below(ResultsOf(study, run), string.Join('/', file))
            ),
            _ => throw new BadHttpRequestException("there is nothing at this address", StatusCodes.Status404NotFound),
        };

    private string? Query(string name) => context.Request.Query[name];

    private string ResultsOf(string study, string run) =>
        RunFolder.Of(desk.Find(study)).FirstOrDefault(each => each.Plan.Name == run)?.Results
        ?? throw new InputException("there is no such run.");

    private async Task SendAsset(string name)
    {
        await using var content = typeof(Routes).Assembly.GetManifestResourceStream(name)
            ?? typeof(ReportPage).Assembly.GetManifestResourceStream(name)!;
        Response.ContentType = TypeOf(name);
        await content.CopyToAsync(Response.Body);
    }

    private async Task CreateStudy()
    {
        var study = Query("example") is { } example
            ? await desk.CreateExample(example)
            : desk.Create(Query("title") ?? "");
        await Response.WriteAsJsonAsync(study.Name, Json.String);
    }

    private async Task Upload(StudyFolder study)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            StudyFolder.MostBytes;
        await study.Add(Query("name") ?? "", context.Request.Body);
        await Response.WriteAsJsonAsync("", Json.String);
    }

    private async Task WithPlan(StudyFolder study, string action)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytesOfPlan;
        var plan = (
            await JsonSerializer.DeserializeAsync(context.Request.Body, Json.Plan) ?? throw new JsonException()
        ).Checked();
        if (action == "reading")
        {
            await Response.WriteAsJsonAsync(
                ReadingView.Of(study, Query("file"), plan, context.RequestAborted),
                Json.ReadingView
            );
            return;
        }
        var run = new RunFolder(study, plan);
        await Response.WriteAsJsonAsync(
            action switch
            {
                "start" => desk.Start(run),
                "stop" => desk.Stop(run),
                _ => desk.Show(run),
            },
            Json.RunView
        );
    }

    private async Task SendResult(string path)
    {
        await using var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        Response.ContentType = TypeOf(path);
        Response.Headers.ContentSecurityPolicy = ReportPolicy;
        await file.CopyToAsync(Response.Body);
    }

    private async Task SendArchive(string results)
    {
        // An entry's header is written at once, even by the methods that wait.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        Response.ContentType = "application/zip";
        await ZipFile.CreateFromDirectoryAsync(
            results,
            Response.Body,
            CompressionLevel.Fastest,
            includeBaseDirectory: true,
            context.RequestAborted
        );
    }
}
