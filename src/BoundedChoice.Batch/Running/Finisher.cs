using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Solving;
using Microsoft.Extensions.Logging;

namespace BoundedChoice.Batch.Running;

/// <summary>What a run and a merge do after their datasets. A shard ends with the manifest alone.</summary>
internal static class Finisher
{
    public static BatchOutcome Finish(ResultsFolder folder, Summaries summaries, BatchContext context)
    {
        summaries.Wait();
        folder.CloseTables();
        var summary = summaries.Write();
        var confirmation = Credit.Confirmation(summaries.Verifications);
        folder.Files.Write(
            Manifest.FileName,
            Manifest.Text(folder.Plan, folder.Plan.Settings.Analysis(), summaries.Facts, confirmation)
        );
        folder.Files.DeleteUnwritten(Summaries.OwnFiles);
        folder.MarkFinished();

        if (summaries.Verifications.Count > 0)
            context.Log.Verified(confirmation);

        var errors = summaries.Facts.Sum(dataset => dataset.Errors.Length);
        Announce(folder, summaries.Unknowns, errors, context.Log);
        var isComplete = errors == 0 && summaries.Unknowns[StopReason.Timeout] == 0;
        return new BatchOutcome(isComplete, summary, Path.Combine(folder.Stored.Path, context.Reporter.FrontPage));
    }

    private static void Announce(ResultsFolder folder, Unknowns unknowns, int errors, ILogger log)
    {
        var plan = folder.Plan;
        if (plan.Settings.IsWhole && plan.Datasets.Count > SummaryTables.MostSummaryDatasets)
            log.SummaryCut(SummaryTables.MostSummaryDatasets, plan.Datasets.Count);
        if (unknowns[StopReason.Limit] > 0)
            log.StoppedAtLimit(unknowns[StopReason.Limit]);
        foreach (var warning in unknowns.Warnings())
            log.Unknowns(warning);
        if (folder.Files.Yielded.Count > 0)
            log.Yielded(Words.Some(folder.Files.Yielded, 5));
        if (errors > 0)
            log.FilesFailed(errors, Path.Combine(folder.Stored.Path, StreamedTable.Errors.File));
        if (!plan.Settings.IsWhole)
            log.ShardDone(plan.Settings.Part);
    }
}
