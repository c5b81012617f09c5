using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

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
            context.Log.Tell(confirmation);

        var errors = summaries.Facts.Sum(dataset => dataset.Errors.Length);
        Announce(folder, summaries.Unknowns, errors, context.Log);
        var isComplete = errors == 0 && summaries.Unknowns[StopReason.Timeout] == 0;
        return new BatchOutcome(isComplete, summary, Path.Combine(folder.Stored.Path, context.Reporter.FrontPage));
    }

    private static void Announce(ResultsFolder folder, Unknowns unknowns, int errors, BatchLog log)
    {
        var plan = folder.Plan;
        if (plan.Settings.IsWhole && plan.Datasets.Count > SummaryTables.MostSummaryDatasets)
        {
            log.Tell(
                $"The summary shows the first {SummaryTables.MostSummaryDatasets} of {plan.Datasets.Count} datasets."
            );
        }
        if (unknowns[StopReason.Limit] is > 0 and var limited)
        {
            log.Note(
                $"{limited} of the results stopped at a limit, and have the status 'limit'. "
                    + "See --limit, --examples and --count-all-limit."
            );
        }
        foreach (var warning in unknowns.Warnings())
            log.Warn(warning);
        if (folder.Files.Yielded is { } yielded)
            log.Warn(yielded);
        var causes = Path.Combine(folder.Stored.Path, StreamedTable.Errors.File);
        if (errors > 0)
            log.Warn($"{errors} of the files could not be analysed. See {causes}.");
        if (!plan.Settings.IsWhole)
            log.Tell($"Shard {plan.Settings.Part} is done. Join the shards with 'merge'.");
    }
}
