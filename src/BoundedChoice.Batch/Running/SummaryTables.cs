using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using Microsoft.Extensions.Logging;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// The tables that sum datasets up, and the lines for the terminal, growing by one dataset at a time.
/// </summary>
internal sealed class SummaryTables(AnalysisOptions options, ILogger log)
{
    public const int MostSummaryDatasets = 20;

    private readonly RowBuffer power = Begin(Table.Power, options);
    private readonly RowBuffer noise = Begin(Table.Noise, options);
    private readonly RowBuffer violations = Begin(Table.Violations, options);
    private readonly RowBuffer accuracy = Begin(Table.Accuracy, options);
    private readonly SubjectTable subjects = new();
    private int datasets;

    public List<SummaryRow> Summary { get; } = [];

    public void Add(DatasetResults results)
    {
        var position = datasets++;
        if (!results.WasRead)
            return;
        subjects.Add(results);
        AddViolations(results);
        AddAccuracy(results);
        if (options.TestsNoise && !results.Facts.HasTwins)
            log.NoiseUntested(results.Name);
        foreach (var group in results.Groups)
        {
            var label = options.Input.HasGroups ? group.Study.Group ?? "" : null;
            foreach (var (model, row) in results.Options.Models.Zip(group.Power))
                power.Text(results.Name).AddPower(model, row, label);
            if (group.Noise is { } test)
                AddNoise(results, test, label);
            if (position < MostSummaryDatasets)
            {
                Summary.AddRange(
                    results.Options.Models.Select((_, model) => SummaryRow.Of(group, model) with { Group = label })
                );
            }
        }
    }

    public void Write(OwnedFiles files)
    {
        files.Write(Summaries.PowerFile, power.Bytes);
        files.Write(Summaries.SubjectsFile, subjects.Bytes(options));
        files.Write(Summaries.ViolationsFile, violations.Bytes);
        if (options.TestsNoise)
            files.Write(Summaries.NoiseFile, noise.Bytes);
        if (options.Predicts)
            files.Write(Summaries.PredictFile, accuracy.Bytes);
    }

    private static RowBuffer Begin(Table table, AnalysisOptions options) =>
        new RowBuffer().Verbatim(Utf8.Text.GetBytes(table.InBatch.Grouped(options.Input.HasGroups).Header + "\n"));

    private void AddViolations(DatasetResults results)
    {
        if (results.Violations is not { } counted)
        {
            log.ViolationsMissing(results.Name);
            return;
        }
        TableFeed.Name(results.Name, Utf8.Text.GetBytes(counted.Rows), violations);
        if (counted.Uncounted > 0)
            log.ReadingInDoubt(results.Name, ViolationRows.WhyUncounted(counted.Uncounted));
    }

    private void AddNoise(DatasetResults results, NoiseTest test, string? group)
    {
        foreach (var model in test.Models)
        {
            foreach (var kind in test.KindsSought)
                noise.Text(results.Name).AddNoise(results.Options.Models[model], test, model, kind, group);
        }
    }

    private void AddAccuracy(DatasetResults results)
    {
        if (results.Predictions is not { } predictions)
        {
            if (options.Predicts)
                log.PredictionsMissing(results.Name);
            return;
        }

        foreach (var subject in results.Study.Subjects)
        {
            foreach (var (model, own) in results.Options.Models.Zip(predictions[subject.Number]))
                accuracy.Text(results.Name).Text(subject.Id).AddAccuracy(model, own, subject.Group);
        }
    }
}
