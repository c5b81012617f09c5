using System.Text;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Encodings;
using static BoundedChoice.Cli.Report.ReportTable;

namespace BoundedChoice.Cli.Report;

/// <summary>Gathers datasets into report.html, and writes its tables and figures as files of their own.</summary>
/// <param name="settings">The options of the run.</param>
/// <param name="save">Writes one file of the results folder.</param>
internal sealed class ReportWriter(Settings settings, Action<string, Action<TextWriter>> save)
{
    // Past these, a report of many datasets would be slow to open.
    private const int MostOpenDatasets = 6;
    private const int MostDatasetsDrawnInPage = 25;

    /// <summary>A distribution over fewer people than this says no more than the table.</summary>
    private const int LeastSubjectsDrawn = 5;

    private readonly List<(string Name, string Headline, string[] Warnings, string Body)> sections = [];
    private readonly StringBuilder[] csv = Array.ConvertAll(PaperTables.FileStems, _ => new StringBuilder());
    private readonly StringBuilder[] latex = Array.ConvertAll(PaperTables.FileStems, _ => new StringBuilder(
        "% Needs \\usepackage{booktabs}.\n"
    ));
    private readonly FileNames fileNames = new();
    private int drawn;

    public static IEnumerable<string> FixedFiles =>
        PaperTables
            .FileStems.SelectMany(stem => (string[])[$"tables/{stem}.csv", $"tables/{stem}.tex"])
            .Append("report.html");

    public void Add(Findings findings)
    {
        var paper = new PaperTables(findings, settings);
        ReportTable[] tables = [paper.Scores(), paper.Selten(), paper.Primitives(), paper.Bronars()];
        foreach (var (index, table) in tables.Index())
        {
            csv[index].Append(table.Csv(findings.Name, withHeader: sections.Count == 0));

            // LaTeX holds only so many floats at once.
            latex[index].Append(table.Latex(findings.Name)).Append(sections.Count % 10 == 9 ? "\\clearpage\n" : "");
        }

        var body = new StringBuilder($"<p class=\"note\">Read as: {Escape(findings.ReadAs)}.</p>\n");
        string[] warnings = [.. findings.Uninformative()];
        if (warnings.Concat(findings.Cautions()).ToList() is { Count: > 0 } cautions)
            body.Append(List("cautions", cautions));
        if (findings.Population.Count > 0)
        {
            var (scores, primitives) =
                findings.Population.Count < LeastSubjectsDrawn ? ("", "") : Draw(findings, paper);
            var hasPower = findings.Power.Length > 0;
            body.Append(tables[0].Html())
                .Append(paper.Combinations().Html())
                .Append(hasPower ? tables[1].Html() : "")
                .Append(tables[2].Html())
                .Append(primitives)
                .Append(hasPower ? tables[3].Html() : "")
                .Append(scores);
        }
        body.Append(
                "<h3>Subjects</h3>\n<p class=\"note\">Every subject's scores. "
                    + "Select a heading to sort, or a subject to see what their choices reveal.</p>\n"
            )
            .Append(
                "<div class=\"subjects\"><noscript>This list needs JavaScript. "
                    + "scores.csv and revealed.csv hold the same.</noscript><script type=\"application/json\">"
            )
            .Append(SubjectList.Json(findings, paper))
            .Append("</script></div>\n");
        sections.Add((findings.Name, findings.Headline(), warnings, body.ToString()));
    }

    public void Write(IReadOnlyList<string> failed, string madeBy)
    {
        foreach (var (index, stem) in PaperTables.FileStems.Index())
        {
            save($"tables/{stem}.csv", writer => writer.Write(csv[index]));
            save($"tables/{stem}.tex", writer => writer.Write(latex[index]));
        }
        save("report.html", writer =>
        {
            writer.Write(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <link rel="icon" href="data:,">
                <title>BoundedChoice report</title>
                <style>
                {Asset("report.css")}</style>
                </head>
                <body>
                <h1>Which models explain these choices?</h1>
                {Opening(failed)}
                """
            );
            foreach (var (index, (name, headline, _, body)) in sections.Index())
            {
                var many = sections.Count > MostOpenDatasets;
                writer.Write(
                    "<details class=\"dataset\" "
                        + $"id=\"d{index}\"{(many ? "" : " open")}><summary><h2>{Escape(name)}</h2>{(many ? $"<span>{Escape(headline)}</span>" : "")}</summary>\n"
                );
                writer.Write(body);
                writer.Write("</details>\n");
            }
            writer.Write(
                $"<footer>Made by {Escape(madeBy)}. manifest.json records the inputs and options; "
                    + "the folders tables and figures hold these tables and figures as files. "
            );
            writer.Write(
                "The analysis follows Akgün and Gerasimou "
                    + $"(2026).</footer>\n<script>\n{Asset("report.js")}</script>\n</body>\n</html>\n"
            );
        });
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportWriter).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static string List(string style, IEnumerable<string> items) =>
        $"<ul class=\"{style}\">{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>\n";

    private string Opening(IReadOnlyList<string> failed) =>
        string.Concat(
            sections
                .Take(MostOpenDatasets)
                .Select(
                    (section, index) =>
                        $"<p><a href=\"#d{index}\">{Escape(section.Name)}</a>. "
                        + $"{Escape(string.Join(' ', [section.Headline, .. section.Warnings]))}</p>\n"
                )
        )
        + (
            sections.Count > MostOpenDatasets
                ? $"<p>All {sections.Count:N0} datasets follow; select one to open it.</p>\n"
                : ""
        )
        + (
            failed.Count > 0
                ? List(
                    "cautions",
                    [
                        "Not analysed, in whole or part: "
                            + $"{string.Join(", ", failed.Take(20))}{(failed.Count > 20 ? " and others" : "")}. "
                            + "errors.csv gives each line and cause.",
                    ]
                )
                : ""
        )
        + "<p class=\"note\">A score is the least number of a subject's choices that a model must count as "
        + "mistakes; 0 is a perfect fit. A primitive is one instance of a model, "
        + "such as one preference with one attention filter. "
        + $"The semantics is <b>{ModelCatalog.NameOf(settings.Semantics)}</b>: "
        + $"{Escape(ModelWords.Meaning(settings.Semantics))}.</p>\n"
        + "<p "
        + $"class=\"note\">{string.Join("; ", settings.Models.DistinctBy(model => model.Name).Select(model => $"<b>{Escape(model.Name)}</b>: {ModelWords.Title(model)}"))}.</p>\n";

    private (string Scores, string Primitives) Draw(Findings findings, PaperTables paper)
    {
        var (stem, inPage) = (fileNames.Take(findings.Name), ++drawn <= MostDatasetsDrawnInPage);
        var scores = string.Concat(
            findings.Models.Select(
                (_, model) =>
                    Figure(
                        $"scores-{FileNames.Safe(paper.NameOf(model))}",
                        Figures.Scores(findings, model, paper.NameOf(model)),
                        $"Scores under {paper.NameOf(model)}"
                    )
            )
        );
        return (
            $"<figure><div class=\"panels\">{scores}</div><figcaption>The population's scores, and those of "
                + "uniform random subjects on the same menus where they were scored. "
                + "A model is informative where the bars lie to the left of the line.</figcaption></figure>\n",
            Figures.Primitives(findings, paper) is { } svg
                ? "<figure><div class=\"scroll "
                    + $"wide\">{Figure("primitives", svg, "Undominated primitives by subject")}</div><figcaption>Undominated primitives of each subject in the table above, "
                    + "on a logarithmic scale. A longer line is a model that fits more subjects; "
                    + "a lower one says more about each.</figcaption></figure>\n"
                : ""
        );

        string Figure(string name, string drawing, string label)
        {
            var path = $"figures/{stem}.{name}.svg";
            save(path, writer => writer.Write(drawing));
            return inPage
                ? Figures.Inline(drawing, $"f{drawn}-{name}", label)
                : $"<a href=\"{path}\">{Escape(label)}</a> ";
        }
    }
}
