using BoundedChoice.Batch.Options;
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
            plan.KeptWork.Contains(dataset.Work) && folder.Stored.StateOf(dataset).IsDone
        );
        List<string> files = [Manifest.FileName];
        if (plan.Settings.IsWhole)
        {
            if (options.TestsNoise)
                files.Add(Summaries.NoiseFile);
            if (options.Predicts)
                files.Add(Summaries.PredictFile);
            files.AddRange([
                Summaries.PowerFile,
                Summaries.SubjectsFile,
                Summaries.ViolationsFile,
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
}
