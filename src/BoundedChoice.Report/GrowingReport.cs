using BoundedChoice.Batch.Running;
using BoundedChoice.Report.Pages;

namespace BoundedChoice.Report;

/// <summary>The page, with its tables and figures, as datasets are added to it.</summary>
internal sealed class GrowingReport(AnalysisOptions options, OwnedFiles files) : IReport
{
    // Past this, a report of many datasets would be slow to open.
    private const int MostDatasetsDrawnInPage = 25;

    /// <summary>A distribution over fewer people than this says no more than the table.</summary>
    private const int LeastSubjectsDrawn = 5;

    // A file name has to hold the names of the dataset and the figure too.
    private const int MostInGroupName = 12;

    private readonly ReportPage page = new(options);
    private readonly SavedTables saved = new();
    private readonly FileNames stems = new();
    private readonly FigureWriter figures = new(files);
    private int drawn;

    public void Add(DatasetResults results) =>
        drawn = Show(results, new Destination(page, saved, stems.Take(results.Name), figures), drawn);

    public void WriteProvisional(IEnumerable<DatasetResults> later, string notice)
    {
        var draft = new Destination(page.Copy(), new SavedTables(), Stem: "", Files: null);
        var count = drawn;
        foreach (var results in later)
            count = Show(results, draft, count);
        figures.Finish();
        files.Write(Reporter.Page, draft.Page.Text(notice));
    }

    public string Finish()
    {
        figures.Finish();
        saved.Save(files);
        files.Write(Reporter.Page, page.Text());
        return page.ForTerminal();
    }

    /// <returns>The number of datasets and groups with figures, which was <paramref name="drawn"/> before.</returns>
    private static int Show(DatasetResults results, Destination to, int drawn)
    {
        to.Page.Record(results);
        if (!results.WasRead)
            return drawn;
        if (results.Groups.Count > 1)
            to.Page.Add(DatasetArticle.OfGroups(results, to.Saved));

        var groupStems = new FileNames();
        foreach (var group in results.Groups)
        {
            if (results.Groups.Count > 1 && results.IsUnplaced(group.Study.Group))
            {
                // Rows with no group are no treatment. They get no article, but keep their rows in the tables.
                new DatasetArticle(group, to.Saved, null).Write();
                continue;
            }

            FigureFiles? figures = null;
            var isInPage = drawn < MostDatasetsDrawnInPage;
            if (
                (
                    group.Study.Members.Count >= LeastSubjectsDrawn
                    || group.Types?.Rows is [_, ..]
                    || group.IsOfFrequencies
                ) && (isInPage || to.Files is not null)
            )
            {
                drawn++;
                var stem = group.Study.Group is { } name
                    ? $"{to.Stem}.{groupStems.Take(string.Concat(name.EnumerateRunes().Take(MostInGroupName)))}"
                    : to.Stem;
                figures = new FigureFiles(group, stem, isInPage ? $"f{drawn}" : null, to.Files);
            }
            to.Page.Add(new DatasetArticle(group, to.Saved, figures).Write());
        }
        return drawn;
    }

    /// <summary>Where a dataset's parts go. With no files, its figures are only shown in the page.</summary>
    private sealed record Destination(ReportPage Page, SavedTables Saved, string Stem, FigureWriter? Files);
}
