using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Joins the shards of a run. Problems are numbered alike in all, so a dataset's log is the sum of theirs.
/// </summary>
internal static class ShardMerge
{
    public static BatchOutcome Run(
        string[] paths,
        string output,
        bool overwrite,
        BatchContext context,
        CancellationToken interrupt
    )
    {
        if (Array.Find(paths, path => Path.GetRelativePath(path, output) == ".") is { } both)
            throw new InputException("this is both a shard and --out. Merge into another folder.", null, both);
        using var shards = new ShardSet();
        shards.Open(paths, interrupt);

        if (shards.HasUncomparedReadings)
        {
            context.Log.Warn(
                "versions with different readers made these shards, and the older one did not record the choices "
                    + "that it read. To have them compared, give its shards' 'run' commands again before merging."
            );
        }

        var first = shards.Shards.Select(shard => shard.Journal.Settings!).MinBy(settings => settings.Shard)!;
        var settings = first with
        {
            IsInherited = first.IsInherited,
            FormatVersion = RunSettings.CurrentFormat,
            Shard = 1,
            Shards = 1,
        };
        var inputs = shards
            .First.Datasets.Select(dataset => new Input(dataset.Name, dataset.Name, dataset.Sha256))
            .ToList();
        using var stored = new StoredFolder(output, FolderUse.Write, interrupt);
        var plan = new Planner(stored, settings, overwrite, keepsUnfinished: false).Plan(inputs, context.Log);
        using var folder = new ResultsFolder(stored, plan, interrupt);
        FolderStart.Begin(folder, context);
        using var summaries = new Summaries(folder, context);
        var options = settings.Analysis();
        Pass[] passes = options.FindsLists ? [Pass.Scores, Pass.Lists] : [Pass.Scores];
        var feeds = Array.ConvertAll(passes, pass => new TableFeed(folder, pass));
        var joined = plan.KeptWork.ToHashSet();
        foreach (var (position, dataset) in plan.Datasets.Index())
        {
            if (joined.Add(dataset.Work))
                Join(shards, position, stored, dataset, interrupt);
            using var log = stored.Read(dataset);
            foreach (var feed in feeds)
                feed.CatchUp(dataset.Name, log, interrupt);
            summaries.Add(AllAnalyses.Results(dataset.Name, log, options));
        }
        return Finisher.Finish(folder, summaries, context);
    }

    /// <summary>The log is drafted and then moved into place, since a run could not go on from a part of it.</summary>
    private static void Join(
        ShardSet shards,
        int position,
        StoredFolder stored,
        PlannedDataset dataset,
        CancellationToken interrupt
    )
    {
        var draft = stored.InState("joining");
        File.Delete(draft);
        using (var joined = new WorkLog(draft, writable: true))
        {
            var facts = shards.Shards.Select(shard => shard.StateOf(shard.Datasets[position]).Facts!).ToList();
            joined.Add(
                facts[0] with
                {
                    Problems = new(0, facts.Max(part => part.Problems.End)),
                    Outline = facts.Select(part => part.Outline).FirstOrDefault(outline => outline is not null),
                    Reader = facts.Min(part => part.Reader),
                    Observations = facts.TrueForAll(part => part.Observations is not null)
                        ? facts[0].Observations
                        : null,
                    HasTastes = false,
                    HasPredictions = false,
                    Verification = facts.TrueForAll(part => part.Verification is not null)
                        ? facts.Select(part => part.Verification!).Aggregate((sum, part) => sum.Plus(part))
                        : null,
                }
            );
            var completed = new List<string>();
            foreach (var shard in shards.Shards)
            {
                using var log = shard.Read(shard.Datasets[position]);
                Copy(log, joined, interrupt);
                completed.AddRange(log.Keys.Where(log.IsComplete));
            }

            foreach (var (key, _) in completed.CountBy(key => key).Where(key => key.Value == shards.Shards.Count))
                joined.MarkComplete(key);
            joined.MarkScored();
        }
        File.Move(draft, stored.WorkPath(dataset), overwrite: true);
    }

    private static void Copy(WorkLog log, WorkLog joined, CancellationToken interrupt)
    {
        foreach (var pass in Enum.GetValues<Pass>())
        {
            foreach (var pack in log.Done(pass).SelectMany(problems => log.Packs(pass, problems)))
            {
                interrupt.ThrowIfCancellationRequested();
                joined.Add(pass, pack);
            }
        }

        foreach (var key in log.Keys)
        {
            foreach (var piece in log.Pieces(key).Pieces)
                joined.Add(key, piece);
        }
    }
}
