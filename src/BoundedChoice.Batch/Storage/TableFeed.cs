using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Turns logs into the rows of one pass, one dataset after another and in the order of the problems.
/// </summary>
internal sealed class TableFeed(ITableSink sink, Pass pass)
{
    private readonly ArrayBufferWriter<byte> room = new();
    private readonly RowBuffer named = new();
    private string dataset = "";
    private long? next;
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

    /// <summary>Passes on what has become ready since the last call. A problem waits for those before it.</summary>
    public void CatchUp(string name, WorkLog log, CancellationToken interrupt)
    {
        if (name != dataset)
            (dataset, next, hasEnded) = (name, null, false);

        if (log.Facts is not { } facts || hasEnded)
            return;
        while (log.DoneFrom(pass, next ?? facts.Problems.Start) is { } problems)
        {
            foreach (var pack in log.Packs(pass, problems))
            {
                interrupt.ThrowIfCancellationRequested();
                Write(pack);
            }

            next = problems.End;
        }

        hasEnded = pass == Pass.Scores && log.IsScored;
        if (hasEnded)
            Write(facts.Errors);
    }

    private void Write(RowPack pack)
    {
        foreach (var table in StreamedTable.All)
        {
            if (table.Pass == pass && table.Section is { } section)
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
