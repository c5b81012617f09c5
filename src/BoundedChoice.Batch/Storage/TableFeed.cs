using System.Buffers;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Turns logs into rows of the tables, one dataset after another and in the order of the turns.
/// </summary>
internal sealed class TableFeed(ITableSink sink)
{
    private readonly ArrayBufferWriter<byte> room = new();
    private readonly RowBuffer named = new();
    private string dataset = "";
    private long? nextTurn;
    private bool hasEnded;

    /// <summary>Copies rows, each with the dataset's name in front.</summary>
    public static void Name(string dataset, ReadOnlySpan<byte> rows, RowBuffer named)
    {
        var prefix = new RowBuffer().Text(dataset).Text("").Bytes;
        while (Disk.RowLength(rows) is > 0 and var length)
        {
            named.Verbatim(prefix).Verbatim(rows[..length]);
            rows = rows[length..];
        }
    }

    /// <summary>Passes on what has become ready since the last call. A turn waits for those before it.</summary>
    public void CatchUp(string name, WorkLog log, CancellationToken interrupt)
    {
        if (name != dataset)
            (dataset, nextTurn, hasEnded) = (name, null, false);

        if (log.Facts is not { } facts || hasEnded)
            return;
        while (log.TurnsFrom(nextTurn ?? facts.Turns.Start) is { } turns)
        {
            foreach (var pack in log.Packs(turns))
            {
                interrupt.ThrowIfCancellationRequested();
                Write(pack);
            }
            nextTurn = turns.End;
        }
        hasEnded = log.IsDone;
        if (hasEnded)
            Write(facts.Errors);
    }

    private void Write(RowPack pack)
    {
        foreach (var table in StreamedTable.All)
        {
            if (table.Section is { } section)
                Write(table, pack.Text(section, room));
        }
    }

    private void Write(StoredError[] errors)
    {
        var rows = new RowBuffer();
        foreach (var error in errors)
        {
            rows.Text(error.Member is null ? dataset : $"{dataset}/{error.Member}")
                .Number(error.Line)
                .Text(error.Cause)
                .End();
        }

        Write(StreamedTable.Errors, rows.Bytes);
    }

    private void Write(StreamedTable table, ReadOnlySpan<byte> rows)
    {
        if (rows.IsEmpty)
            return;
        named.Clear();
        Name(dataset, rows, named);
        sink.Write(table, named.Bytes);
    }
}
