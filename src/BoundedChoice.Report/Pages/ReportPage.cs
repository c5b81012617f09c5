namespace BoundedChoice.Report.Pages;

/// <summary>
/// report.html: an article for each dataset or group, under an overview if there are several. It needs no other file.
/// </summary>
internal sealed class ReportPage(AnalysisOptions options)
{
    /// <summary>With more, each waits as text until it is asked for, so that the page opens quickly.</summary>
    private const int MostArticlesLaidOut = 25;

    private const int MostFailuresNamed = 20;

    private readonly List<Article> articles = [];
    private readonly List<string> failed = [];
    private readonly List<Verification> verifications = [];
    private string? madeBy;

    /// <summary>The page so far, to be added to apart.</summary>
    public ReportPage Copy()
    {
        var copy = new ReportPage(options) { madeBy = madeBy };
        copy.articles.AddRange(articles);
        copy.failed.AddRange(failed);
        copy.verifications.AddRange(verifications);
        return copy;
    }

    /// <summary>To be told of every dataset, read or not.</summary>
    public void Record(DatasetResults results)
    {
        madeBy ??=
            $"BoundedChoice {results.Facts.Program}, which found the answers by {options.Credit(results.Facts.Solver)}";
        if (results.WasRead)
            verifications.Add(results.Verification);
        if (results.Facts.Errors.Length > 0)
            failed.Add(results.Name);
    }

    public void Add(Article article) => articles.Add(article);

    public string ForTerminal() => new Overview(articles).ForTerminal();

    /// <param name="provisional">Why the page is not final, if it is not.</param>
    public string Text(string? provisional = null)
    {
        var overview = new Overview(articles);
        var page = new StringBuilder(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>BoundedChoice report{(provisional is null ? "" : " (provisional)")}</title>
            <style>
            {Asset("report.css")}</style>
            </head>
            <body>
            <main>

            """
        );
        page.Append(Html.Paragraph(provisional ?? "", "provisional"));
        if (failed.Count > 0)
        {
            page.Append(
                Html.List(
                    [
                        $"Not analysed, in whole or part: {Words.Some(failed, MostFailuresNamed)}. "
                            + "errors.csv gives each line and cause.",
                    ],
                    "doubts"
                )
            );
        }
        page.Append(overview.Text());
        foreach (var (id, article) in overview.Listed)
        {
            page.Append(
                articles.Count <= MostArticlesLaidOut
                    ? article.Text(id, hasOverview: articles.Count > 1)
                    : $"<script type=\"text/html\" id=\"{id}\">{article.Text(id, hasOverview: true)}</script>\n"
            );
        }

        page.Append($"</main>\n<footer>Made by {Html.Escape(madeBy ?? "BoundedChoice")}. ");
        if (provisional is null)
        {
            page.Append(
                $"{Html.Escape(Credit.Confirmation(verifications))} manifest.json records the inputs and options. "
            );
            page.Append(
                "The folder tables holds the detailed tables as CSV and LaTeX, and figures each figure as SVG and PDF."
            );
        }
        return page.Append(
                $"</footer>\n<script>\n{Asset("element.js")}{Asset("diagram.js")}{Asset("subjects.js")}{Asset("report.js")}</script>\n</body>\n</html>\n"
            )
            .ToString();
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
