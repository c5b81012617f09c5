using BoundedChoice.Batch.Running;
using BoundedChoice.Report.Pages;

namespace BoundedChoice.Report;

/// <summary>From a results folder to the page, and to its tables and figures as files of their own.</summary>
internal sealed class Reporter : IReporter
{
    public const string Page = "report.html";

    public string FrontPage => Page;

    public IEnumerable<string> TopNames => [FrontPage, "tables", "figures"];

    public IEnumerable<string> FileNames(AnalysisOptions options, IEnumerable<string> datasets)
    {
        var stems = new FileNames();
        return
        [
            FrontPage,
            .. SavedTables.Names,
            .. datasets.SelectMany(dataset => FigureFiles.Paths(options, stems.Take(dataset))),
        ];
    }

    public IReport Begin(AnalysisOptions options, OwnedFiles files) => new GrowingReport(options, files);
}
