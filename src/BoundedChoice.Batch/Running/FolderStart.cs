using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// What a run and a merge do before their datasets: check every name that they will write, and begin.
/// </summary>
internal static class FolderStart
{
    public static void Begin(ResultsFolder folder, BatchContext context)
    {
        var plan = folder.Plan;
        var options = plan.Settings.Analysis();
        var done = plan.Datasets.Count(dataset =>
            plan.KeptWork.Contains(dataset.Work)
            && folder.Stored.StateOf(dataset) is { IsScored: true } state
            && (state.HasLists || !options.FindsLists)
        );
        List<string> files = [Manifest.FileName];
        if (plan.Settings.IsWhole)
        {
            files.AddRange([
                .. SummaryTables.Files(options),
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
        {
            context.Log.Warn(
                $"what followed the last checkpoint of a table, any line of yours included, is saved in {file}."
            );
        }
        if (plan.KeptWork.Count > 0)
            context.Log.Tell($"Resuming: {done} of {plan.Datasets.Count} datasets are already done.");
    }
}
