using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>The folders of all the shards of one run, open for reading.</summary>
internal sealed class ShardSet : IDisposable
{
    private readonly List<StoredFolder> shards = [];

    public IReadOnlyList<StoredFolder> Shards => shards;

    public StoredFolder First => shards[0];

    public RunSettings Settings => First.Journal.Settings!;

    public bool HasUncomparedReadings
    {
        get
        {
            var facts = shards
                .SelectMany(shard => shard.Datasets, (shard, dataset) => shard.StateOf(dataset).Facts!)
                .ToList();
            return facts.Exists(each => each.Observations is null) && facts.DistinctBy(each => each.Reader).Count() > 1;
        }
    }

    /// <summary>Throws an error that names the shard which is missing, unfinished or different.</summary>
    public void Open(IEnumerable<string> paths, CancellationToken interrupt)
    {
        foreach (var path in paths)
        {
            if (!StoredFolder.Holds(path))
            {
                throw new InputException(
                    "this is not a results folder, so a shard is missing. Run it with 'run --shard'.",
                    null,
                    path
                );
            }

            shards.Add(new StoredFolder(path, FolderUse.Read, interrupt));
        }
        var seen = new Dictionary<int, string>();
        foreach (var shard in shards)
        {
            RequireFinished(shard, interrupt);
            var part = shard.Journal.Settings!.Part;
            if (Mismatch(shard) is { } fault)
            {
                throw Refusal(
                    shard,
                    $"shard {part} does not match {First.Path}: it {fault}. Run it again like the others."
                );
            }

            if (!seen.TryAdd(part.Number, shard.Path))
                throw Refusal(shard, $"{seen[part.Number]} is shard {part} too. Give each shard once.");
        }
        var missing = Enumerable
            .Range(1, Settings.Shards)
            .Except(seen.Keys)
            .Take(20)
            .Select(number => $"{number}/{Settings.Shards}")
            .ToList();
        if (missing.Count > 0)
        {
            throw new InputException(
                $"shard {string.Join(", ", missing)} is missing. Run it, and name its folder too."
            );
        }
    }

    public void Dispose() => shards.ForEach(shard => shard.Dispose());

    private static InputException Refusal(StoredFolder shard, string cause) => new(cause, null, shard.Path);

    private static void RequireFinished(StoredFolder shard, CancellationToken interrupt)
    {
        var name = shard.Journal.Settings is { } settings ? $"shard {settings.Part}" : "this shard";
        if (!shard.Journal.IsFinished)
            throw Refusal(shard, $"{name} has not finished. Give its 'run' command again.");
        try
        {
            // The merged tables come from the logs, so an edit to a shard's table would be dropped in silence.
            TableCheck.RequireOurs(shard, new OwnedFiles(shard, interrupt), interrupt);
        }
        catch (InputException edited)
        {
            throw new InputException(
                $"this table of {name} was changed. Move it away, and give the shard's 'run' command again.",
                null,
                edited.File
            );
        }
        if (
            shard.Datasets.FirstOrDefault(dataset =>
                shard.StateOf(dataset) is not { IsScored: true, IsDamaged: false }
            ) is
            { } lost
        )
        {
            throw Refusal(
                shard,
                $"some of the work of {name} on {lost.Name} was damaged or removed. Give its 'run' command again."
            );
        }
    }

    private static List<Reading> Readings(StoredFolder shard) =>
        [
            .. from dataset in shard.Datasets
            let facts = shard.StateOf(dataset).Facts!
            select new Reading(
                dataset.Name,
                dataset.Sha256,
                facts.Subjects,
                facts.Dropped,
                facts.Errors.Length,
                string.Join(',', shard.Journal.Settings!.Analysis().Choice.NamesFor(facts.Shape))
            ),
        ];

    private string? Mismatch(StoredFolder shard)
    {
        var settings = shard.Journal.Settings!;
        if (settings.Shards != Settings.Shards)
            return $"is not one of {Settings.Shards}";
        // An earlier release wrote long lists in full, which changes no result.
        string[] ignored = settings.IsInherited == Settings.IsInherited ? [] : [AnalysisOptions.ExamplesFlag.Name];
        if (settings.OptionDifference(Settings, ignored) is { } option)
            return $"was made with {option}";

        foreach (var name in (string[])[PowerOptions.Effort.Name, AnalysisOptions.NoLists.Name])
        {
            if (settings.Options.GetValueOrDefault(name) != Settings.Options.GetValueOrDefault(name))
                return $"differs in --{name}";
        }

        var differing = Readings(shard).ToHashSet();
        differing.SymmetricExceptWith(Readings(First));
        if (differing.Count > 0)
            return $"did not read the same {differing.Min(reading => reading.Name)}";

        return (
            from other in shards.TakeWhile(earlier => earlier != shard)
            from pair in shard.Datasets.Zip(other.Datasets)
            let difference = Difference(shard.StateOf(pair.First).Facts!, other.StateOf(pair.Second).Facts!)
            where difference is not null
            select $"{difference} {pair.First.Name}"
        ).FirstOrDefault();
    }

    private static string? Difference(DatasetFacts own, DatasetFacts other)
    {
        if (own.SolverRevision != other.SolverRevision)
            return "used another revision of the solvers on";

        var areRecorded = own.Observations is not null && other.Observations is not null;
        return areRecorded && own.Observations != other.Observations ? "read other menus or choices from" : null;
    }

    private sealed record Reading(string Name, string Sha256, int Subjects, long Dropped, int Errors, string Models);
}
