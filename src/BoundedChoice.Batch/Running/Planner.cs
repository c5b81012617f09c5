using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Decides which of a folder's work serves the next run, and refuses a run that would drop results unasked. It changes
/// nothing.
/// </summary>
internal sealed class Planner
{
    private readonly StoredFolder stored;
    private readonly RunSettings settings;
    private readonly bool overwrite;

    // The first option in which the folder differs; null if its work can be used.
    private readonly string? difference;

    // The same for one dataset, whose models depend on what it holds.
    private readonly string? otherModels;
    private readonly Dictionary<string, PlannedDataset> earlierByName;
    private readonly Dictionary<(string Content, int Block), PlannedDataset> usable = [];

    /// <param name="stored">The folder as it is.</param>
    /// <param name="settings">How the next run works.</param>
    /// <param name="overwrite">Whether the user allows results to go.</param>
    /// <param name="keepsUnfinished">Whether the next run can go on inside a dataset.</param>
    public Planner(StoredFolder stored, RunSettings settings, bool overwrite, bool keepsUnfinished = true)
    {
        this.stored = stored;
        this.settings = settings;
        this.overwrite = overwrite;
        difference = stored.Journal.Settings?.Difference(settings);
        earlierByName = stored.Datasets.DistinctBy(dataset => dataset.Name).ToDictionary(dataset => dataset.Name);
        if (difference is not null)
            return;

        foreach (var dataset in stored.Datasets.OrderByDescending(dataset => stored.StateOf(dataset).IsScored))
        {
            var state = stored.StateOf(dataset);
            if (state.Facts is { Shape.Answers: not AnswerKinds.OneItem, Shape: var shape } && !HasSameModels(shape))
            {
                otherModels ??= $"for {dataset.Name} under other --models";
            }
            else if (
                state.Facts is { IsWorthRetrying: false }
                && (
                    keepsUnfinished
                    || (stored.Journal.IsFinished && state is { HasLists: true, IsDamaged: false } && HasSameOptions)
                )
            )
            {
                usable.TryAdd((Content(dataset), dataset.Block), dataset);
            }
        }
    }

    /// <summary>The inputs that could not be read, whose earlier results stay.</summary>
    public List<Input> Unchecked { get; } = [];

    private bool HasSameOptions => stored.Journal.Settings!.Options.SequenceEqual(settings.Options);

    /// <summary>Drops the work that rests on a reading or a solver which has been corrected since.</summary>
    public void CheckWork(IEnumerable<Input> inputs, WorkerPool pool, BatchLog log)
    {
        var options = settings.Analysis();
        var byContent = inputs.ToLookup(input =>
            Content(new PlannedDataset(input.Name, input.Sha256, Block: 0, Work: ""))
        );
        foreach (var (key, dataset) in usable.ToList())
        {
            pool.Stopping.ThrowIfCancellationRequested();
            if (byContent[key.Content].FirstOrDefault() is not { } input)
                continue;

            var state = stored.StateOf(dataset);
            if (state.IsDamaged)
                log.Warn($"the stored work on {input.Name} is damaged, so what it lost is done again.");
            if (state.Facts!.SolverRevision != Backend.RevisionFor(options.Models))
            {
                usable.Remove(key);
                log.Note($"this version solves otherwise, so the results of {input.Name} are made again.");
                continue;
            }

            if (!Rereading.IsDue(state.Facts, input))
                continue;

            using var work = stored.Read(dataset);
            if (Rereading.Confirms(work, input, options, pool))
                continue;
            usable.Remove(key);
            if (work.Facts!.Subjects > 0)
                log.Note($"this version reads {input.Name} otherwise, so its results are made again.");
        }
    }

    public FolderPlan Plan(IReadOnlyList<Input> inputs, BatchLog log)
    {
        // Shards rotate by position, so that small files are spread evenly.
        var datasets = inputs
            .Select((input, position) => Place(input, (settings.Shard - 1 + position) % settings.Shards))
            .ToList();
        if (!overwrite)
            RefuseLosses(datasets);

        var kept = usable
            .Values.Select(dataset => dataset.Work)
            .Intersect(datasets.Select(dataset => dataset.Work))
            .ToHashSet();
        var changed = datasets
            .Where(dataset => HasChanged(dataset) && !kept.Contains(dataset.Work))
            .Select(dataset => dataset.Name)
            .ToList();
        if (changed.Count > 0)
            log.Note($"the inputs have changed, so the results of {Words.Some(changed, 5)} are made again.");
        foreach (var input in Unchecked)
            log.Warn($"{input.Fault!.Message} Its earlier results are kept, though it may have changed since.");
        return new FolderPlan(settings, datasets, kept);
    }

    /// <summary>
    /// All that the work depends on, beside the settings. A .param file gives its name to its subject.
    /// </summary>
    private static string Content(PlannedDataset dataset) =>
        DatasetReader.IsParameterFile(dataset.Name) || dataset.Sha256 == PlannedDataset.Unread
            ? $"{dataset.Sha256} {dataset.Name}"
            : dataset.Sha256;

    private bool HasSameModels(DataShape shape) =>
        ModelsOf(stored.Journal.Settings!, shape).SequenceEqual(ModelsOf(settings, shape));

    private static IEnumerable<(string, Semantics)> ModelsOf(RunSettings run, DataShape shape) =>
        run.Analysis().Choice.For(shape).Select(model => (model.Name, model.Semantics));

    private PlannedDataset Place(Input input, int block)
    {
        var dataset = new PlannedDataset(input.Name, input.Sha256, block, Work: "");
        if (usable.TryGetValue((Content(dataset), block), out var same))
            return dataset with { Work = same.Work };
        if (input.IsInDoubt && EarlierResults(input, block) is { } earlier)
            return earlier;

        var options = string.Join(' ', settings.Options);
        return dataset with { Work = Disk.Sha256OfText($"{Content(dataset)} {block} {settings.Part} {options}")[..32] };
    }

    /// <summary>An input that cannot be read is not known to have changed, so its work must not go.</summary>
    private PlannedDataset? EarlierResults(Input input, int block)
    {
        if (
            !earlierByName.TryGetValue(input.Name, out var earlier)
            || !usable.ContainsKey((Content(earlier), earlier.Block))
        )
        {
            return null;
        }

        var state = stored.StateOf(earlier);

        // Of a folder with one unreadable file, the others may be known to have changed.
        if (
            state is { IsScored: true, IsDamaged: false }
            && earlier.Block == block
            && input.Sha256 == PlannedDataset.Unread
        )
        {
            Unchecked.Add(input);
            return earlier with { Work = usable[(Content(earlier), block)].Work };
        }
        if (overwrite || !state.HasRows)
            return null;
        throw new InputException(
            $"{input.Fault!.Message} {stored.Path} holds work on it. Put that right, or drop the work with --overwrite."
        );
    }

    private bool HasChanged(PlannedDataset dataset) =>
        difference is null
        && earlierByName.TryGetValue(dataset.Name, out var earlier)
        && earlier.Sha256 != dataset.Sha256;

    /// <summary>A finished folder whose log is lost still has the rows in its tables.</summary>
    private bool HasResults(PlannedDataset dataset) =>
        stored.StateOf(dataset).Facts is { } facts ? facts.Subjects > 0 : stored.Journal.IsFinished;

    private void RefuseLosses(List<PlannedDataset> datasets)
    {
        var withResults = stored.Datasets.Where(HasResults).ToList();
        if (withResults.Count == 0)
            return;
        if (difference is not null)
            throw Refusal($"made with {difference}");
        if (otherModels is not null)
            throw Refusal(otherModels);

        var unread = datasets
            .Where(dataset => dataset.Sha256 == PlannedDataset.Unread)
            .Select(dataset => dataset.Name)
            .ToHashSet();
        if (withResults.Find(dataset => unread.Contains(dataset.Name)) is { } lost)
            throw Refusal($"for {lost.Name}, which could not be read this time");

        // Content that turns up under another name has been renamed.
        var names = datasets.Select(dataset => dataset.Name).ToHashSet();
        var arrived = datasets
            .Where(dataset => earlierByName.GetValueOrDefault(dataset.Name)?.Sha256 != dataset.Sha256)
            .Select(dataset => dataset.Sha256)
            .ToHashSet();
        if (withResults.Find(dataset => !names.Contains(dataset.Name) && !arrived.Contains(dataset.Sha256)) is { } gone)
            throw Refusal($"for {gone.Name}, which is no longer among the inputs");
    }

    private InputException Refusal(string which) =>
        new($"it holds results {which}. Choose another --out, or replace them with --overwrite.", null, stored.Path);
}
