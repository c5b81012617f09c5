using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Joins the shards of a run. Turns are numbered alike in all, so a dataset's log is the sum of theirs.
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
            context.Log.ReadingsUncompared();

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
        var feed = new TableFeed(folder);
        var joined = plan.KeptWork.ToHashSet();
        foreach (var (position, dataset) in plan.Datasets.Index())
        {
            if (joined.Add(dataset.Work))
                Join(shards, position, stored, dataset, interrupt);
            using var log = stored.Read(dataset);
            feed.CatchUp(dataset.Name, log, interrupt);
            summaries.Add(DatasetResults.Of(dataset.Name, log, options));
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
                    Turns = new(0, facts.Max(part => part.Turns.End)),
                    Outline = facts.Select(part => part.Outline).FirstOrDefault(outline => outline is not null),
                    Reader = facts.Min(part => part.Reader),
                    Observations = facts.TrueForAll(part => part.Observations is not null)
                        ? facts[0].Observations
                        : null,
                    HasTwins = facts.TrueForAll(part => part.HasTwins),
                    HasTastes = facts.TrueForAll(part => part.HasTastes),
                    HasPredictions = facts.TrueForAll(part => part.HasPredictions),
                    Verification = facts.TrueForAll(part => part.Verification is not null)
                        ? facts.Select(part => part.Verification!).Aggregate((sum, part) => sum.Plus(part))
                        : null,
                }
            );
            foreach (var shard in shards.Shards)
            {
                using var log = shard.Read(shard.Datasets[position]);
                foreach (var pack in log.TurnsDone.SelectMany(log.Packs))
                {
                    interrupt.ThrowIfCancellationRequested();
                    joined.Add(pack);
                }
                foreach (var part in log.Random)
                    joined.Add(part);
                joined.Add(log.Evidence);
                if (log.Violations is { } violations)
                    joined.Add(violations);
            }
            joined.MarkDone();
        }
        File.Move(draft, stored.WorkPath(dataset), overwrite: true);
    }
}
