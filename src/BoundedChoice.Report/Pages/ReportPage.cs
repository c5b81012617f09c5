using System.Text;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Encodings;
using BoundedChoice.Report.Prose;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Pages;

/// <summary>report.html: an opening, and a section for each dataset. It needs no other file.</summary>
internal sealed class ReportPage(AnalysisOptions options)
{
    // Past this, a report of many datasets would be slow to open.
    private const int MostOpenDatasets = 6;
    private const int MostFailuresNamed = 20;

    private readonly List<Section> sections = [];
    private readonly List<string> failed = [];
    private readonly List<string> doubts = [];
    private readonly List<ChoiceModel> models = [];
    private readonly List<Verification> verifications = [];
    private string? madeBy;

    /// <summary>The page so far, to be added to apart.</summary>
    public ReportPage Copy()
    {
        var copy = new ReportPage(options) { madeBy = madeBy };
        copy.sections.AddRange(sections);
        copy.failed.AddRange(failed);
        copy.doubts.AddRange(doubts);
        copy.models.AddRange(models);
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
        models.AddRange([.. results.Options.Models.Except(models)]);
        if (results.Facts.Errors.Length > 0)
            failed.Add(results.Name);
        if (results.Missing is { } missing)
            doubts.Add($"{results.Name} is not finished. {missing}");
        doubts.AddRange(results.Facts.Warnings.Select(doubt => $"Check how {results.Name} was read: {doubt}"));
    }

    /// <param name="results">A dataset that was read, or one of its groups.</param>
    /// <param name="lead">The picture that comes first, as HTML.</param>
    /// <param name="exhibits">Its tables and figures, as HTML.</param>
    public void Add(DatasetResults results, string lead, string exhibits)
    {
        var cautions = new Cautions(results);
        var readAs = results.Study.Group is null ? "Read as" : "The whole file was read as";
        var body =
            Html.Note($"{readAs}: {results.Facts.Description}.")
            + (
                results.Facts.Examples is []
                    ? ""
                    : Html.Note($"For example, {string.Join("; ", results.Facts.Examples)}.")
            )
            + Html.Cautions(cautions.All())
            + exhibits
            + Subjects(results);
        sections.Add(
            new Section(results.Title, new Headline(results).Paragraphs(), [.. cautions.Limits()], lead, body)
        );
    }

    /// <summary>What stands before the sections of a dataset's groups.</summary>
    public void AddOverview(DatasetResults results, List<string> findings, string exhibits) =>
        sections.Add(new Section(results.Name, findings, [], "", exhibits));

    /// <param name="provisional">Why the page is not final, if it is not.</param>
    public string Text(string? provisional = null)
    {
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
            <h1>Which models explain these choices?</h1>

            """
        );
        if (provisional is not null)
            page.Append($"<p class=\"provisional\" role=\"status\">{Html.Escape(provisional)}</p>\n");
        page.Append(Html.Cautions(doubts));
        AppendOpening(page);
        AppendGlossary(page);
        foreach (var (index, section) in sections.Index())
            AppendSection(page, section, index);
        page.Append($"<footer>Made by {Html.Escape(madeBy ?? "BoundedChoice")}. ");
        if (provisional is null)
        {
            page.Append($"{Html.Escape(Credit.Confirmation(verifications))} ");
            page.Append("manifest.json records the inputs and options; ");
            page.Append(
                "the folder tables holds each table as CSV and LaTeX, and figures each figure as SVG and PDF.  "
            );
        }
        page.Append("The analysis follows Akgün and Gerasimou (2026).</footer>\n");
        return page.Append($"<script>\n{Asset("report.js")}</script>\n</body>\n</html>\n").ToString();
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static string Subjects(DatasetResults results) =>
        "<h3>Subjects</h3>\n"
        + Html.Note(
            "Every subject's scores. Select a heading to sort, or a subject to see what their choices reveal."
                + (
                    new BestModels(results).IsWorthTelling
                        ? $" Each one's lowest scores are underlined{(results.LargerMenus.Count > 0 ? ", as judged without the menus of one item" : "")}."
                        : ""
                )
                + (
                    Welfare.CanDisagree(results.Options.Models)
                        ? " ≠ marks those for whom two models reveal opposite preferences."
                        : ""
                )
        )
        + "<div class=\"subjects\"><noscript>This list needs JavaScript. "
        + "subjects.csv and revealed.csv hold the same.</noscript>"
        + $"<script type=\"application/json\">{SubjectList.Json(results)}</script></div>\n";

    private static string Define(ChoiceModel model)
    {
        var (title, source) = model.Description;
        var credit = source switch
        {
            null => "",
            _ when source.Contains('(') => $", {source}",
            _ => $" ({source})",
        };
        return $"<b>{Html.Escape(model.Name)}</b>: {Html.Escape(title + credit)}";
    }

    private void AppendOpening(StringBuilder page)
    {
        foreach (var (index, section) in sections.Take(MostOpenDatasets).Index())
        {
            page.Append(
                $"<p><a href=\"#d{index}\">{Html.Escape(section.Name)}</a>. {Html.Escape(section.Headline[0])}</p>\n"
            );
            foreach (
                var paragraph in section
                    .Headline.Skip(1)
                    .Append(string.Join(' ', section.Warnings))
                    .Where(text => text.Length > 0)
            )
            {
                page.Append($"<p>{Html.Escape(paragraph)}</p>\n");
            }
            if (sections.Count <= MostOpenDatasets)
                page.Append(section.Lead);
        }
        if (sections.Count > MostOpenDatasets)
        {
            page.Append(
                $"<p>All {sections.Count:N0} {(options.Input.HasGroups ? "sections" : "datasets")} follow; "
                    + "select one to open it.</p>\n"
            );
        }
        if (failed.Count == 0)
            return;
        var names = Words.Some(failed, MostFailuresNamed);
        page.Append(Html.Cautions([$"Not analysed, in whole or part: {names}. errors.csv gives each line and cause."]));
    }

    private void AppendGlossary(StringBuilder page)
    {
        page.Append(
            "<p class=\"note\">A score is the least number of a subject's choices that a model must count as "
                + "mistakes; 0 is a perfect fit. "
        );
        page.Append(
            "A primitive is one instance of a model, such as one preference, with an attention filter if the "
                + "model has one. "
        );
        page.Append($"The semantics is <b>{ModelCatalog.NameOf(options.Semantics)}</b>: ");
        page.Append($"{Html.Escape(Phrases.Meaning(options.Semantics))}.</p>\n");
        var definitions = models.DistinctBy(model => model.Name).Select(Define);
        page.Append($"<p class=\"note\">{string.Join("; ", definitions)}.</p>\n");
    }

    private void AppendSection(StringBuilder page, Section section, int index)
    {
        var isOpen = sections.Count <= MostOpenDatasets;
        page.Append($"<details class=\"dataset\" id=\"d{index}\"{(isOpen ? " open" : "")}>");
        page.Append($"<summary><h2>{Html.Escape(section.Name)}</h2>");
        if (!isOpen)
            page.Append($"<span>{Html.Escape(string.Join(' ', section.Headline))}</span>");
        page.Append("</summary>\n").Append(isOpen ? "" : section.Lead).Append(section.Body).Append("</details>\n");
    }

    private sealed record Section(string Name, List<string> Headline, string[] Warnings, string Lead, string Body);
}
