using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>What a run and a merge do before and after their datasets. A shard ends with the manifest alone.</summary>
internal sealed class Finisher(ResultsFolder folder, BatchContext context, CancellationToken interrupt)
{
    private const string PowerFile = "power.csv";
    private const string NoiseFile = "noise.csv";
    private const string SubjectsFile = "subjects.csv";
    private const string ViolationsFile = "violations.csv";
    private const int MostSummaryDatasets = 20;

    private readonly FolderPlan plan = folder.Plan;
    private readonly AnalysisOptions options = folder.Plan.Recipe.Analysis();
    private readonly Unknowns unknowns = new();
    private readonly RowBuffer power = new();
    private readonly RowBuffer noise = new();
    private readonly RowBuffer violations = new();
    private readonly SubjectTable subjects = new();
    private readonly List<SummaryRow> summary = [];
    private readonly List<DatasetFacts> facts = [];

    /// <summary>The files that are the batch's, and not the report's.</summary>
    public static IEnumerable<string> OwnFiles =>
        [
            .. StreamedTable.All.Select(table => table.File),
            PowerFile,
            NoiseFile,
            SubjectsFile,
            ViolationsFile,
            Manifest.FileName,
        ];

    /// <summary>One dataset at a time, so that only one is in memory.</summary>
    public static IEnumerable<DatasetResults> Read(
        StoredFolder stored,
        IEnumerable<PlannedDataset> datasets,
        AnalysisOptions options,
        CancellationToken interrupt
    )
    {
        foreach (var dataset in datasets)
        {
            interrupt.ThrowIfCancellationRequested();
            using var log = stored.Read(dataset);
            yield return DatasetResults.Of(dataset.Name, log, options);
        }
    }

    public void Begin()
    {
        var done = plan.Datasets.Count(dataset =>
            plan.KeptWork.Contains(dataset.Work) && folder.Stored.StateOf(dataset).IsDone
        );
        List<string> files = [Manifest.FileName];
        if (plan.Recipe.IsWhole)
        {
            if (options.TestsNoise)
                files.Add(NoiseFile);
            files.AddRange([
                PowerFile,
                SubjectsFile,
                ViolationsFile,
                .. context.Reporter.FileNames(options, plan.Datasets.Select(dataset => dataset.Name)),
            ]);
        }

        // The names of the groups' figures are not known yet, so all that an earlier report had are checked.
        if (options.Input.HasGroups)
        {
            files.AddRange(
                folder
                    .Stored.Journal.Claims.Select(claim => claim.File)
                    .Where(file => file.Contains('/'))
                    .Except(files)
                    .ToList()
            );
        }

        foreach (var file in folder.Begin(files))
            context.Log.SetAside(file);
        if (plan.KeptWork.Count > 0)
            context.Log.Resuming(done, plan.Datasets.Count);
    }

    public BatchOutcome Finish()
    {
        folder.CloseTables();
        if (plan.Recipe.IsWhole)
        {
            WriteSummaries();
        }
        else
        {
            foreach (var results in Datasets())
                Count(results);
        }
        folder.Files.Write(Manifest.FileName, Manifest.Text(plan, options, facts));
        folder.Files.DeleteUnwritten(OwnFiles);
        folder.Stored.Journal.MarkFinished();

        var errors = facts.Sum(dataset => dataset.Errors.Length);
        Announce(errors);
        var isComplete = errors == 0 && unknowns[StopReason.Timeout] == 0;
        var frontPage = Path.Combine(folder.Stored.Path, context.Reporter.FrontPage);
        return new BatchOutcome(isComplete, plan.Recipe.IsWhole ? summary : null, frontPage);
    }

    private void WriteSummaries()
    {
        var hasGroups = options.Input.HasGroups;
        power.Verbatim(Utf8.Text.GetBytes(Table.Power.InBatch.Grouped(hasGroups).Header)).End();
        noise.Verbatim(Utf8.Text.GetBytes(Table.Noise.InBatch.Grouped(hasGroups).Header)).End();
        violations.Verbatim(Utf8.Text.GetBytes(Table.Violations.InBatch.Grouped(hasGroups).Header)).End();
        context.Reporter.Write(options, Datasets().Select(Tabulate), folder.Files);
        folder.Files.Write(PowerFile, power.Bytes);
        folder.Files.Write(SubjectsFile, subjects.Bytes(options));
        folder.Files.Write(ViolationsFile, violations.Bytes);
        if (options.TestsNoise)
            folder.Files.Write(NoiseFile, noise.Bytes);
    }

    private IEnumerable<DatasetResults> Datasets() => Read(folder.Stored, plan.Datasets, options, interrupt);

    private void Count(DatasetResults results)
    {
        facts.Add(results.Facts);
        unknowns.Add(results.Unknowns);
    }

    private DatasetResults Tabulate(DatasetResults results, int position)
    {
        Count(results);
        if (!results.WasRead)
            return results;
        subjects.Add(results);
        AddViolations(results);
        if (options.TestsNoise && !results.Facts.HasTwins)
            context.Log.NoiseUntested(results.Name);
        foreach (var group in results.Groups)
        {
            var label = options.Input.HasGroups ? group.Study.Group ?? "" : null;
            foreach (var (model, row) in results.Options.Models.Zip(group.Power))
                power.Text(results.Name).AddPower(model, row, label);
            if (group.Noise is { } test)
                AddNoise(results, test, label);
            if (position < MostSummaryDatasets)
            {
                summary.AddRange(
                    results.Options.Models.Select((_, model) => SummaryRow.Of(group, model) with { Group = label })
                );
            }
        }
        return results;
    }

    private void AddViolations(DatasetResults results)
    {
        if (results.Violations is not { } counted)
        {
            context.Log.ViolationsMissing(results.Name);
            return;
        }
        TableFeed.Name(results.Name, Utf8.Text.GetBytes(counted.Rows), violations);
        if (counted.Uncounted > 0)
            context.Log.ReadingInDoubt(results.Name, ViolationRows.WhyUncounted(counted.Uncounted));
    }

    private void AddNoise(DatasetResults results, NoiseTest test, string? group)
    {
        foreach (var model in test.Models)
        {
            foreach (var kind in NoiseTest.Kinds)
                noise.Text(results.Name).AddNoise(results.Options.Models[model], kind, test[model, kind], group);
        }
    }

    private void Announce(int errors)
    {
        var log = context.Log;

        if (plan.Recipe.IsWhole && facts.Count > MostSummaryDatasets)
            log.SummaryCut(MostSummaryDatasets, facts.Count);
        if (unknowns[StopReason.Limit] > 0)
            log.StoppedAtLimit(unknowns[StopReason.Limit]);
        foreach (var warning in unknowns.Warnings())
            log.Unknowns(warning);
        if (folder.Files.Yielded.Count > 0)
            log.Yielded(Words.Some(folder.Files.Yielded, 5));
        if (errors > 0)
            log.FilesFailed(errors, Path.Combine(folder.Stored.Path, StreamedTable.Errors.File));
        if (!plan.Recipe.IsWhole)
            log.ShardDone(plan.Recipe.Part);
    }
}
