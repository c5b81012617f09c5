using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Writes a finished folder's report again, from the folder alone. It leaves the tables, and the folder's format, as
/// they are.
/// </summary>
internal static class ReportRebuild
{
    public static void Run(string path, BatchContext context, CancellationToken interrupt)
    {
        if (!StoredFolder.Holds(path))
        {
            throw new InputException(
                "this is not a results folder, or its hidden folder .boundedchoice was not copied with it.",
                null,
                path
            );
        }

        using var stored = new StoredFolder(path, FolderUse.Report, interrupt);
        if (stored.Journal.Settings is { IsWhole: false } shard)
        {
            throw new InputException(
                $"this is shard {shard.Part}, which has no report. Join the shards with 'merge'.",
                null,
                path
            );
        }

        if (!stored.Journal.IsFinished)
            throw new InputException("its run has not finished. Give that command again.", null, path);
        if (stored.Datasets.FirstOrDefault(dataset => stored.StateOf(dataset).IsDamaged) is { } damaged)
        {
            throw new InputException(
                $"the stored work on {damaged.Name} is damaged, so the report is left as it is. "
                    + "Give the folder's 'run' command again, which does again what was lost.",
                null,
                path
            );
        }

        var options = stored.Journal.Settings!.Analysis();
        var files = new OwnedFiles(stored, interrupt);
        files.RequireOurs(context.Reporter.FileNames(options, stored.Datasets.Select(dataset => dataset.Name)));
        var report = context.Reporter.Begin(options, files);
        foreach (var dataset in stored.Datasets)
        {
            interrupt.ThrowIfCancellationRequested();
            using var log = stored.Read(dataset);
            if (log.Facts!.SolverRevision != Backend.RevisionFor(options.Models))
                context.Log.Warn(Summaries.SolvedEarlier(dataset.Name));

            report.Add(AllAnalyses.Results(dataset.Name, log, options));
        }
        report.Finish();
        files.DeleteUnwritten(Summaries.OwnFiles);
        if (files.Yielded is { } yielded)
            context.Log.Warn(yielded);
        context.Log.Tell($"Done. Open {Path.Combine(path, context.Reporter.FrontPage)}.");
    }
}
