using BoundedChoice.Batch.Storage;
using Microsoft.Extensions.Logging;

namespace BoundedChoice.Batch.Running;

/// <summary>Passes rows on, and says once when the table of primitives has grown large.</summary>
internal sealed class SizeNotice(ITableSink sink, ILogger log, long mostBytes = 100_000_000) : ITableSink
{
    private long written;

    public void Write(StreamedTable table, ReadOnlySpan<byte> bytes)
    {
        sink.Write(table, bytes);
        if (table.Section != Section.Primitives || written > mostBytes)
            return;
        written += bytes.Length;
        if (written > mostBytes)
            log.TableIsLarge(table.File, mostBytes / 1_000_000);
    }
}
