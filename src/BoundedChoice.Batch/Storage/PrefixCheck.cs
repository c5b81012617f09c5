namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Tells whether the tables of an unfinished folder hold only what the program wrote. Rows go to a log before they go
/// to a table, so after any crash each table is a beginning of what the logs give.
/// </summary>
internal sealed class PrefixCheck : ITableSink, IDisposable
{
    private readonly Dictionary<StreamedTable, FileStream> files = new(ReferenceEqualityComparer.Instance);
    private readonly ArrayBufferWriter<byte> room = new();

    /// <summary>Throws for the first of the tables that holds anything else.</summary>
    public static void Require(StoredFolder folder, IEnumerable<StreamedTable> tables, CancellationToken interrupt)
    {
        using var check = new PrefixCheck();
        foreach (var table in tables)
        {
            check.files[table] = InputFile.OpenShared(Path.Combine(folder.Path, table.File));
            check.Write(table, table.Header(folder.Journal.Settings!));
        }
        if (check.files.Count == 0)
            return;

        foreach (var dataset in folder.Datasets)
        {
            using var log = folder.Read(dataset);
            foreach (var pass in Enum.GetValues<Pass>())
                new TableFeed(check, pass).CatchUp(dataset.Name, log, interrupt);
        }
        foreach (var (table, file) in check.files)
        {
            if (file.Position < file.Length)
                throw OwnedFiles.NotOurs(Path.Combine(folder.Path, table.File));
        }
    }

    public void Write(StreamedTable table, ReadOnlySpan<byte> bytes)
    {
        if (!files.TryGetValue(table, out var file))
            return;
        var found = room.GetSpan(bytes.Length)[..bytes.Length];
        found = found[..file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false)];
        if (!bytes.StartsWith(found))
            throw OwnedFiles.NotOurs(file.Name);
    }

    public void Dispose()
    {
        foreach (var file in files.Values)
            file.Dispose();
    }
}
