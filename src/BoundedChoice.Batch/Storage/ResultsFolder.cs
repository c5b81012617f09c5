namespace BoundedChoice.Batch.Storage;

/// <summary>What a folder is to hold next, and which of its work stays.</summary>
internal sealed record FolderPlan(
    RunSettings Settings,
    IReadOnlyList<PlannedDataset> Datasets,
    IReadOnlySet<string> KeptWork
);

/// <summary>
/// A results folder that is being written. <see cref="Begin"/> makes every check, and only then the first change. After
/// a crash at any point, each file that a user sees is either claimed in the journal or a beginning of what the logs
/// give.
/// </summary>
internal sealed class ResultsFolder(StoredFolder stored, FolderPlan plan, CancellationToken interrupt)
    : ITableSink,
        IDisposable
{
    // Null while the tables on disk are already those of the plan.
    private TableFiles? tables;

    public StoredFolder Stored => stored;

    public FolderPlan Plan => plan;

    public OwnedFiles Files { get; } = new(stored, interrupt);

    /// <param name="wholeFiles">The names that will be written at the end.</param>
    /// <returns>The files to which the ends of an older format's tables were moved.</returns>
    public IReadOnlyList<string> Begin(IEnumerable<string> wholeFiles)
    {
        var present = RequireOurs(wholeFiles);
        if (present.Count == StreamedTable.All.Length && HoldsPlanAlready())
            return [];

        // An old report must not stand beside new tables, so it goes with them.
        List<Claim> outgoing = [.. present, .. Files.Intact(passedOver: present.Select(table => table.File))];
        interrupt.ThrowIfCancellationRequested();

        stored.PrepareForWork();
        var setAside = stored.Migration?.MoveIn(plan.KeptWork) ?? [];
        Files.Discard(
            [
                new() { Settings = plan.Settings },
                .. plan.Datasets.Select(dataset => new JournalEntry { Dataset = dataset }),
            ],
            outgoing
        );
        stored.EndMigration();
        DeleteStaleState();
        tables = new TableFiles();
        tables.Create(stored.Path, plan.Settings);
        return setAside;
    }

    /// <summary>
    /// Whether the tables and the report are being made anew. If not, the folder was finished already.
    /// </summary>
    public bool IsRewriting => tables is not null;

    public WorkLog Open(PlannedDataset dataset) => new(stored.WorkPath(dataset), writable: true);

    public void Write(StreamedTable table, ReadOnlySpan<byte> bytes) => tables?.Write(table, bytes);

    /// <summary>To be called once every dataset has been fed to the tables.</summary>
    public void CloseTables()
    {
        if (tables is null)
            return;
        tables.RequireWhole();
        foreach (var claim in tables.Claims)
            Files.Add(claim);
    }

    public void MarkFinished() =>
        stored.Journal.MarkFinished(
            plan.Datasets.DistinctBy(dataset => dataset.Work)
                .ToDictionary(dataset => dataset.Work, dataset => new FileInfo(stored.WorkPath(dataset)).Length)
        );

    public void Dispose() => tables?.Dispose();

    /// <returns>The streamed tables that are there.</returns>
    private List<Claim> RequireOurs(IEnumerable<string> wholeFiles)
    {
        try
        {
            foreach (var table in StreamedTable.All)
                Files.RequireRoom(table.File);

            Files.RequireOurs(wholeFiles);
            return TableCheck.RequireOurs(stored, Files, interrupt);
        }
        catch (InputException) when (stored.WhyFilesSeemForeign() is { } cause)
        {
            throw cause;
        }
    }

    private bool HoldsPlanAlready() =>
        stored.Journal is { IsFinished: true, Settings.FormatVersion: RunSettings.CurrentFormat }
        && stored.Journal.Settings.Options.SequenceEqual(plan.Settings.Options)
        && stored.Datasets.SequenceEqual(plan.Datasets)
        && plan.Datasets.All(dataset => plan.KeptWork.Contains(dataset.Work) && stored.StateOf(dataset).IsScored);

    private void DeleteStaleState()
    {
        foreach (var path in Directory.GetFiles(stored.WorkFolder))
        {
            if (!plan.KeptWork.Contains(Path.GetFileName(path)))
                File.Delete(path);
        }
        foreach (var name in Format1.Migration.StateFiles)
            File.Delete(stored.InState(name));
    }
}
