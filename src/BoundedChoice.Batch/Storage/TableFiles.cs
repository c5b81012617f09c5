using System.Security.Cryptography;

namespace BoundedChoice.Batch.Storage;

/// <summary>The streamed tables of a folder, written from their start.</summary>
internal sealed class TableFiles : ITableSink, IDisposable
{
    private readonly Dictionary<StreamedTable, Output> outputs = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<Claim> Claims =>
        outputs.Select(table => new Claim(table.Key.File, Convert.ToHexStringLower(table.Value.Hash.GetCurrentHash())));

    public void Create(string folder, RunSettings settings)
    {
        foreach (var table in StreamedTable.All)
        {
            var file = new FileStream(
                Path.Combine(folder, table.File),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.ReadWrite,
                0
            );
            outputs[table] = new Output(file, IncrementalHash.CreateHash(HashAlgorithmName.SHA256));
            Write(table, table.Header(settings));
        }
    }

    public void Write(StreamedTable table, ReadOnlySpan<byte> bytes)
    {
        var (file, hash) = outputs[table];

        // Something added while the run goes on must not be written over.
        if (file.Length != file.Position)
            throw OwnedFiles.NotOurs(file.Name);
        file.WriteWithinLimits(bytes);
        hash.AppendData(bytes);
    }

    /// <summary>
    /// A table that was edited or saved anew during the run lacks rows, and the run must not end as if it had them.
    /// </summary>
    public void RequireWhole()
    {
        foreach (var (file, _) in outputs.Values)
        {
            if (new FileInfo(file.Name).Length != file.Position)
                throw OwnedFiles.NotOurs(file.Name);
        }
    }

    public void Dispose()
    {
        foreach (var (file, hash) in outputs.Values)
        {
            file.Dispose();
            hash.Dispose();
        }
    }

    private sealed record Output(FileStream File, IncrementalHash Hash);
}
