namespace BoundedChoice.Batch.Storage;

/// <summary>How far the work on a dataset has come.</summary>
internal sealed record WorkState(DatasetFacts? Facts, bool HasRows, bool IsScored)
{
    public bool HasLists { get; init; }

    /// <summary>Whether the log has lost something since its folder was finished.</summary>
    public bool IsDamaged { get; init; }
}

/// <summary>What a folder is opened for.</summary>
internal enum FolderUse
{
    Read,
    Write,

    /// <summary>Only the report is written, and the tables do not matter.</summary>
    Report,
}

/// <summary>What a results folder of any format holds, under a lock. Opening one changes nothing.</summary>
internal sealed class StoredFolder : IDisposable
{
    private const string State = ".boundedchoice";
    private const string JournalName = "journal.jsonl";

    private readonly FolderUse use;
    private readonly Dictionary<string, WorkState> states = [];
    private FolderLock? guard;

    public StoredFolder(string path, FolderUse use, CancellationToken interrupt)
    {
        Path = path;
        this.use = use;
        if (File.Exists(path))
            throw new InputException("this is a file, but results need a folder. Choose another.", null, path);
        try
        {
            if (Directory.Exists(InState("")))
                Lock();
            Journal = new Journal(InState(JournalName));
            if (Journal.Settings is { FormatVersion: 1 })
                Migration = new Format1.Migration(this, withTables: use != FolderUse.Report);
            Datasets = Migration?.Stage(interrupt)
                ?? [.. Journal.Entries.Select(entry => entry.Dataset).OfType<PlannedDataset>()];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }

    public Journal Journal { get; }

    /// <summary>As they were when the folder was opened.</summary>
    public IReadOnlyList<PlannedDataset> Datasets { get; }

    /// <summary>For a folder of format 1, until it has been moved to the current one.</summary>
    public Format1.Migration? Migration { get; private set; }

    public string WorkFolder => InState("work");

    public static bool Holds(string path) => File.Exists(System.IO.Path.Combine(path, State, JournalName));

    /// <summary>Whether a results folder claims the file, which is then in it or in one of its subfolders.</summary>
    public static bool Wrote(string file)
    {
        var parent = new FileInfo(file).Directory;
        var folder = Array.Find([parent?.FullName, parent?.Parent?.FullName], path => path is not null && Holds(path));
        if (folder is null)
            return false;
        var name = System.IO.Path.GetRelativePath(folder, file).Replace('\\', '/');
        var journal = new Journal(System.IO.Path.Combine(folder, State, JournalName));
        return name.StartsWith(State, StringComparison.Ordinal) || journal.Claims.Any(claim => claim.File == name);
    }

    public string InState(string name) => System.IO.Path.Combine(Path, State, name);

    public string WorkPath(PlannedDataset dataset) =>
        System.IO.Path.Combine(Migration?.Staging ?? WorkFolder, dataset.Work);

    public WorkLog Read(PlannedDataset dataset) => new(WorkPath(dataset));

    /// <summary>As it was when first asked for.</summary>
    public WorkState StateOf(PlannedDataset dataset)
    {
        if (states.TryGetValue(dataset.Work, out var known))
            return known;
        using var log = Read(dataset);
        // A run that is killed while finished work gains something tears the log only past its recorded length.
        var recorded = Journal.LengthOf(dataset.Work);
        var hasLost = !log.IsScored || (recorded > 0 ? log.Length < recorded : log.IsTorn);
        return states[dataset.Work] = new WorkState(log.Facts, log.Done(Pass.Scores).Any(), log.IsScored)
        {
            HasLists = log.HasLists,
            IsDamaged = Journal.IsFinished && hasLost,
        };
    }

    /// <summary>
    /// Makes the state folder. A new folder is locked only now, so that a refused run leaves nothing behind.
    /// </summary>
    public void PrepareForWork()
    {
        Directory.CreateDirectory(WorkFolder);
        if (guard is not null)
            return;
        Lock();
        if (Holds(Path))
            throw InUse();
    }

    /// <summary>
    /// Null if they are foreign. A run that began at the same moment may have written them, and a journal that was cut
    /// short has lost its claims, which no crash does.
    /// </summary>
    public InputException? WhyFilesSeemForeign()
    {
        if (guard is null && Holds(Path))
            return InUse();

        return Journal.IsTorn && Migration is null ? Journal.Damaged(Journal.Entries.Count + 1) : null;
    }

    public void EndMigration()
    {
        Migration?.Dispose();
        Migration = null;
    }

    public void Dispose()
    {
        Migration?.Dispose();
        guard?.Dispose();
    }

    private void Lock()
    {
        try
        {
            guard = FolderLock.Take(InState("lock"), writes: use != FolderUse.Read) ?? throw InUse();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"this folder cannot be written to ({error.Message.TrimEnd('.')}). If it is read-only, work on a copy.",
                null,
                Path
            );
        }
    }

    private InputException InUse() =>
        new(
            "another run is using this folder. Wait for it, or choose another. "
                + "A run that was killed on another machine frees it within two minutes.",
            null,
            Path
        );
}
