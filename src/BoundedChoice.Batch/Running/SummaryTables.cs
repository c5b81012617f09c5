using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// The tables that sum datasets up, and the lines for the terminal, growing by one dataset at a time.
/// </summary>
internal sealed class SummaryTables(AnalysisOptions options, BatchLog log)
{
    public const string SubjectsFile = "subjects.csv";
    public const int MostSummaryDatasets = 20;

    private readonly Dictionary<DatasetAnalysis, RowBuffer> tables = AllAnalyses
        .InOrder.Where(analysis => analysis.HasFile(options))
        .ToDictionary(
            analysis => analysis,
            analysis =>
                new RowBuffer().Verbatim(
                    Utf8.Text.GetBytes(
                        analysis.Output!.Value.Table.InBatch.Grouped(options.Input.HasGroups).Header + "\n"
                    )
                )
        );
    private readonly SubjectTable subjects = new();
    private int datasets;

    public List<SummaryRow> Summary { get; } = [];

    /// <param name="options">Null for every table that any options give.</param>
    public static IEnumerable<string> Files(AnalysisOptions? options) =>
        AllAnalyses
            .InOrder.Where(analysis => options is null || analysis.HasFile(options))
            .Select(analysis => analysis.Output?.File)
            .OfType<string>()
            .Append(SubjectsFile);

    public void Add(DatasetResults results)
    {
        var position = datasets++;
        if (!results.WasRead)
            return;
        subjects.Add(results);
        foreach (var analysis in tables.Keys.Where(analysis => analysis.IsWanted(options)))
            Add(analysis, results);
        if (options.FindsLists && !results.HasLists)
            WarnOfMissing(results.Name, "primitives.csv");
        foreach (var group in position < MostSummaryDatasets ? results.Groups : [])
        {
            Summary.AddRange(
                results.Options.Models.Select((_, model) => SummaryRow.Of(group, model) with { Group = group.Label })
            );
        }
    }

    public void Write(OwnedFiles files)
    {
        foreach (var (analysis, rows) in tables)
            files.Write(analysis.Output!.Value.File, rows.Bytes);
        files.Write(SubjectsFile, subjects.Bytes(options));
    }

    private void Add(DatasetAnalysis analysis, DatasetResults results)
    {
        if (!analysis.HasResult(results))
        {
            WarnOfMissing(results.Name, analysis.Output!.Value.File);
            return;
        }

        var rows = new RowBuffer();
        analysis.AddRows(rows, results);
        TableFeed.Name(results.Name, rows.Bytes, tables[analysis]);
        foreach (var warning in analysis.Warnings(results))
            log.Warn($"{results.Name}: {warning}");
    }

    private void WarnOfMissing(string dataset, string file) =>
        log.Warn($"{dataset} is not in {file}, as its stored work lacks those results. 'run' on its input adds them.");
}
