using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;
using BoundedChoice.Report.Pages;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report;

/// <summary>From a results folder to the page, and to its tables and figures as files of their own.</summary>
internal sealed class Reporter : IReporter
{
    // Past this, a report of many datasets would be slow to open.
    private const int MostDatasetsDrawnInPage = 25;

    /// <summary>A distribution over fewer people than this says no more than the table.</summary>
    private const int LeastSubjectsDrawn = 5;

    // A file name has to hold the names of the dataset and the figure too.
    private const int MostInGroupName = 12;

    public string FrontPage => "report.html";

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

    public void Write(AnalysisOptions options, IEnumerable<DatasetResults> datasets, OwnedFiles files)
    {
        var page = new ReportPage(options);
        var saved = new SavedTables();
        var stems = new FileNames();
        var drawn = 0;
        foreach (var results in datasets)
        {
            var stem = stems.Take(results.Name);
            page.Record(results);
            if (!results.WasRead)
                continue;
            if (results.Groups.Count > 1)
            {
                var comparison = new GroupTable(results);
                page.AddOverview(
                    results,
                    comparison.Finding(),
                    saved.Keep(Exported.Groups, comparison.Table(), results)
                );
            }

            var groupStems = new FileNames();
            foreach (var group in results.Groups)
            {
                FigureFiles? figures = null;
                if (group.Study.Members.Count >= LeastSubjectsDrawn)
                {
                    drawn++;
                    var own = group.Study.Group is { } name
                        ? $"{stem}.{groupStems.Take(string.Concat(name.EnumerateRunes().Take(MostInGroupName)))}"
                        : stem;
                    figures = new FigureFiles(group, own, drawn <= MostDatasetsDrawnInPage ? $"f{drawn}" : null, files);
                }
                var exhibits = string.Concat(Exhibits(group, saved, figures));
                page.Add(group, figures?.Lead() ?? "", group.Study.Scored.Count == 0 ? "" : exhibits);
            }
        }
        saved.Save(files);
        files.Write(FrontPage, page.Text());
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
            yield return saved.Keep(Exported.Noise, evidence.Noise(test), results);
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
}
