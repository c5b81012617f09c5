using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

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
internal sealed class TableWriter(Terminal terminal, Table table, OutputFormat format)
{
    /// <summary>An aligned table takes its widths from this many rows, and then streams.</summary>
    private const int RowsMeasured = 2000;

    private readonly string[] names = table.Header.Split(',');
    private readonly bool[] numeric = Array.ConvertAll(table.Layout.Split(','), name => name[0] == '#');
    private readonly List<string[]> waiting = [];
    private int[]? widths;
    private bool started;

    public RowBuffer NewRows() => new(guardFormulas: format == OutputFormat.Csv);

    public void Write(RowBuffer rows)
    {
        if (format == OutputFormat.Csv)
        {
            if (!started)
                terminal.Print(table.Header + "\n");
            terminal.Print(rows.Bytes);
            started = true;
            return;
        }
        waiting.AddRange(Table.Parse(new MemoryStream(rows.Bytes.ToArray())));
        if (format == OutputFormat.Json || widths is not null || waiting.Count >= RowsMeasured)
            Flush();
    }

    /// <summary>Writes a table whose rows are all at hand.</summary>
    public void WriteAll(Action<RowBuffer> fill)
    {
        var rows = NewRows();
        fill(rows);
        Write(rows);
        Finish();
    }

    public void Finish()
    {
        if (format == OutputFormat.Csv)
            Write(NewRows());
        else
            Flush();
        if (format == OutputFormat.Json)
            terminal.Print(started ? "\n]\n" : "[]\n");
    }

    private static string Json(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private void Flush()
    {
        var text = new StringBuilder();
        if (format == OutputFormat.Json)
            AppendJson(text);
        else
            AppendAligned(text);
        waiting.Clear();
        terminal.Print(text.ToString());
    }

    private void AppendJson(StringBuilder text)
    {
        foreach (var row in waiting)
        {
            text.Append(started ? ",\n  {" : "[\n  {")
                .AppendJoin(
                    ", ",
                    row.Select(
                        (cell, column) =>
                            $"\"{names[column]}\": {(cell.Length == 0 ? "null" : numeric[column] ? cell : Json(cell))}"
                    )
                )
                .Append('}');
            started = true;
        }
    }

    private void AppendAligned(StringBuilder text)
    {
        var rows = waiting.ConvertAll(row => row.Select(ForReading).ToArray());
        if (widths is null)
        {
            rows.Insert(0, names);
            widths = [.. names.Select((_, column) => rows.Max(row => row[column].Length))];
            rows.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        }
        foreach (var row in rows)
        {
            text.Append(
                    string.Join(
                            "  ",
                            row.Select(
                                (cell, column) =>
                                    numeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column])
                            )
                        )
                        .TrimEnd()
                )
                .Append('\n');
        }
    }

    /// <summary>Shortens long fractions, and keeps a label's control characters from steering the terminal.</summary>
    private string ForReading(string cell, int column) =>
        numeric[column] && cell.Contains('.') && double.Parse(cell, CultureInfo.InvariantCulture) is var value
            ? value.ToString(Math.Abs(value) < 0.001 ? "0.0E0" : "0.0000", CultureInfo.InvariantCulture)
            : string.Concat(cell.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
