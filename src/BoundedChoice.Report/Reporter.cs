using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Report.Pages;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report;

/// <summary>From a results folder to the page, and to its tables and figures as files of their own.</summary>
internal sealed class Reporter : IReporter
{
    // Past this, a report of many datasets would be slow to open.
    private const int MostDatasetsDrawnInPage = 25;

    /// <summary>A distribution over fewer people than this says no more than the table.</summary>
    private const int LeastSubjectsDrawn = 5;

    private static readonly SavedTable[] Saved =
    [
        new("table1-scores", tables => tables.Scores()),
        new("table2-selten", tables => tables.Selten()),
        new("table3-primitives", tables => tables.Primitives()),
        new("table4-bronars", tables => tables.Bronars()),
    ];

    public string FrontPage => "report.html";

    public IEnumerable<string> TopNames => [FrontPage, "tables", "figures"];

    public IEnumerable<string> FileNames(AnalysisOptions options, IEnumerable<string> datasets)
    {
        var stems = new FileNames();
        return
        [
            FrontPage,
            .. Saved.SelectMany(table => TableFile.Names(table.Stem)),
            .. datasets.SelectMany(dataset => FigureFiles.Paths(options, stems.Take(dataset))),
        ];
    }

    public void Write(AnalysisOptions options, IEnumerable<DatasetResults> datasets, OwnedFiles files)
    {
        var page = new ReportPage(options);
        var tableFiles = Array.ConvertAll(Saved, table => new TableFile(table.Stem));
        var stems = new FileNames();
        var drawn = 0;
        foreach (var results in datasets)
        {
            var stem = stems.Take(results.Name);
            page.Record(results);
            if (!results.WasRead)
                continue;

            var tables = new PaperTables(results);
            foreach (var (table, file) in Saved.Zip(tableFiles))
                file.Add(table.Make(tables), results.Name);
            FigureFiles? figures = null;
            if (results.Study.Members.Count >= LeastSubjectsDrawn)
            {
                drawn++;
                figures = new FigureFiles(results, stem, drawn <= MostDatasetsDrawnInPage ? $"f{drawn}" : null, files);
            }
            page.Add(results, string.Concat(Exhibits(results, tables, figures)));
        }
        foreach (var file in tableFiles)
            file.Save(files);
        files.Write(FrontPage, page.Text());
    }

    private static IEnumerable<string> Exhibits(DatasetResults results, PaperTables tables, FigureFiles? figures)
    {
        if (results.Study.Members.Count == 0)
            yield break;
        yield return Html.Table(tables.Scores());
        yield return Html.Table(tables.Combinations());
        if (results.Options.MeasuresPower)
            yield return Html.Table(tables.Selten());
        yield return Html.Table(tables.Primitives());
        if (figures is not null)
            yield return figures.Primitives(tables);
        if (results.Options.MeasuresPower)
            yield return Html.Table(tables.Bronars());
        if (figures is not null)
            yield return figures.Scores();
    }

    private sealed record SavedTable(string Stem, Func<PaperTables, ReportTable> Make);
}
