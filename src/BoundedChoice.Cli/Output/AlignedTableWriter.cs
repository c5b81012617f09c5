using System.Globalization;
using System.Text;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Cli.Output;

/// <summary>A table for a person to read.</summary>
internal sealed class AlignedTableWriter(Terminal terminal, Table table) : TableWriter(terminal, table)
{
    /// <summary>The table takes its widths from this many rows, and then streams.</summary>
    private const int RowsMeasured = 2000;

    private readonly bool[] isNumeric = table.IsNumeric;
    private readonly List<string[]> waiting = [];
    private int[]? widths;

    public override void Write(RowBuffer rows)
    {
        waiting.AddRange(Cells(rows).Select(row => row.Select(ForReading).ToArray()));
        if (widths is not null || waiting.Count >= RowsMeasured)
            Finish();
    }

    public override void Finish()
    {
        if (widths is null)
        {
            waiting.Insert(0, Table.Names);
            widths = [.. isNumeric.Select((_, column) => waiting.Max(row => row[column].Length))];
            waiting.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        }
        var text = new StringBuilder();
        foreach (var row in waiting)
            text.Append(string.Join("  ", row.Select(Padded)).TrimEnd()).Append('\n');
        waiting.Clear();
        Terminal.Print(text.ToString());
    }

    private string Padded(string cell, int column) =>
        isNumeric[column] ? cell.PadLeft(widths![column]) : cell.PadRight(widths![column]);

    /// <summary>Shortens long fractions, and keeps a cell on its line.</summary>
    private string ForReading(string cell, int column)
    {
        if (!isNumeric[column] || !cell.Contains('.'))
            return Terminal.Harmless(cell.ReplaceLineEndings(" "));
        var value = double.Parse(cell, CultureInfo.InvariantCulture);
        return value.ToString(Math.Abs(value) < 0.001 ? "0.0E0" : "0.0000", CultureInfo.InvariantCulture);
    }
}
