namespace BoundedChoice.Cli.Output;

internal enum OutputFormat
{
    Csv,
    Json,
    Table,
    Dot,
}

/// <summary>
/// Streams one table to standard output. Rows arrive as CSV, which is the fast path; the other formats are made from
/// it.
/// </summary>
internal abstract class TableWriter(Terminal terminal, Table table)
{
    protected Terminal Terminal => terminal;

    protected Table Table => table;

    public static TableWriter For(Terminal terminal, Table table, OutputFormat format) =>
        format switch
        {
            OutputFormat.Csv => new CsvTableWriter(terminal, table),
            OutputFormat.Json => new JsonTableWriter(terminal, table),
            _ => new AlignedTableWriter(terminal, table),
        };

    public virtual RowBuffer NewRows() => new(guardFormulas: false);

    public abstract void Write(RowBuffer rows);

    public abstract void Finish();

    /// <summary>Writes a table whose rows are all at hand.</summary>
    public void WriteAll(Action<RowBuffer> fill)
    {
        var rows = NewRows();
        fill(rows);
        Write(rows);
        Finish();
    }

    protected static IEnumerable<string[]> Cells(RowBuffer rows) => Table.Parse(new MemoryStream(rows.Bytes.ToArray()));

    private sealed class CsvTableWriter(Terminal terminal, Table table) : TableWriter(terminal, table)
    {
        private bool started;

        public override RowBuffer NewRows() => new();

        public override void Write(RowBuffer rows)
        {
            if (!started)
                Terminal.Print(Table.Header + "\n");
            started = true;
            Terminal.Print(rows.Bytes);
        }

        public override void Finish() => Write(NewRows());
    }
}
