using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;
using BoundedChoice.Report.Pages;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;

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

    public void Finish()
    {
        figures.Finish();
        saved.Save(files);
        files.Write(Reporter.Page, page.Text());
    }

    /// <returns>The number of datasets and groups with figures, which was <paramref name="drawn"/> before.</returns>
    private static int Show(DatasetResults results, Destination to, int drawn)
    {
        to.Page.Record(results);
        if (!results.WasRead)
            return drawn;
        if (results.Groups.Count > 1)
        {
            var comparison = new GroupFindings(results);
            var tables = new GroupTables(results, comparison);
            to.Page.AddOverview(
                results,
                comparison.Paragraphs(),
                (tables.Contrasts() is { } contrasts ? to.Saved.Keep(Exported.Contrasts, contrasts, results) : "")
                    + to.Saved.Keep(Exported.Groups, tables.Groups(), results)
            );
        }
        var groupStems = new FileNames();
        foreach (var group in results.Groups)
        {
            FigureFiles? figures = null;
            var isInPage = drawn < MostDatasetsDrawnInPage;
            if (group.Study.Members.Count >= LeastSubjectsDrawn && (isInPage || to.Files is not null))
            {
                drawn++;
                var stem = group.Study.Group is { } name
                    ? $"{to.Stem}.{groupStems.Take(string.Concat(name.EnumerateRunes().Take(MostInGroupName)))}"
                    : to.Stem;
                figures = new FigureFiles(group, stem, isInPage ? $"f{drawn}" : null, to.Files);
            }
            var exhibits = string.Concat(Exhibits(group, to.Saved, figures));
            to.Page.Add(group, figures?.Lead() ?? "", group.Study.Scored.Count == 0 ? "" : exhibits);
        }
        return drawn;
    }

    /// <summary>
    /// The paper's four tables are saved even where they have nothing to show, for scripts that read them.
    /// </summary>
    private static IEnumerable<string> Exhibits(DatasetResults results, SavedTables saved, FigureFiles? figures)
    {
        var byScore = new ScoreTables(results);
        var power = new PowerTables(results);
        var counts = new PrimitiveTables(results);
        var evidence = new EvidenceTables(results);
        var scores = saved.Keep(Exported.Scores, byScore.Scores(), results);
        var selten = saved.Keep(Exported.Selten, power.Selten(), results);
        var primitives = saved.Keep(Exported.Primitives, counts.Primitives(), results);
        var bronars = saved.Keep(Exported.Bronars, power.Bronars(), results);

        if (results.HasRepeats() && results.Study.Scored.Count > 0)
            yield return saved.Keep(Exported.Floor, evidence.Floor(), results);
        if (results.Study.Members.Count == 0)
            yield break;
        if (results.Noise is { Population.Count: > 0, Models.Count: > 0, IsOutOfScope: false } test)
        {
            var twins = new NoiseTables(results, test);
            yield return saved.Keep(Exported.Noise, twins.Noise(), results);
            if (twins.Benchmarks() is { } benchmarks)
                yield return saved.Keep(Exported.Benchmarks, benchmarks, results);
        }

        if (new Predictions(results) is { Subjects: > 0 } held)
            yield return saved.Keep(Exported.Prediction, byScore.Prediction(held), results);
        if (new BestModels(results) is { IsWorthTelling: true } best)
            yield return saved.Keep(Exported.BestModels, byScore.Best(best), results);
        yield return scores;
        yield return saved.Keep(Exported.Combinations, byScore.Combinations(), results);
        if (results.Options.MeasuresPower)
            yield return selten + bronars;
        yield return figures?.Scores() ?? "";
        yield return primitives;
        if (counts.PrimitivesByFit() is { Rows.Count: > 0 } byFit)
            yield return saved.Keep(Exported.PrimitivesByFit, byFit, results);
        yield return figures?.Primitives() ?? "";
        yield return saved.Keep(Exported.Welfare, evidence.Welfare(), results);
    }

    /// <summary>Where a dataset's parts go. With no files, its figures are only shown in the page.</summary>
    private sealed record Destination(ReportPage Page, SavedTables Saved, string Stem, FigureWriter? Files);
}
