namespace BoundedChoice.Cli.Output;

/// <summary>A table for a person to read.</summary>
internal sealed class AlignedTableWriter(Terminal terminal, Table table) : TableWriter(terminal, table)
{
    /// <summary>The table takes its widths from this many rows, and then streams.</summary>
    private const int RowsMeasured = 2000;

    private readonly bool[] isNumeric = table.IsNumeric;
    private readonly List<string[]> waiting = [];
    private int[]? widths;
    private bool hasPrinted;

    private int? ScreenWidth => Terminal.ResultsOnScreen ? Terminal.Width : null;

    public override void Write(RowBuffer rows)
    {
        waiting.AddRange(Cells(rows).Select(row => row.Select(ForReading).ToArray()));
        if (waiting.Count >= RowsMeasured || (hasPrinted && ScreenWidth is null))
            Finish();
    }

    public override void Finish()
    {
        if (hasPrinted && waiting.Count == 0)
            return;
        var lines = ScreenWidth is { } width ? new FittedTable(Table, waiting, width).Lines() : Unbounded();
        Terminal.Print(string.Concat(lines.Select(line => line + "\n")));
        waiting.Clear();
        hasPrinted = true;
    }

    private IEnumerable<string> Unbounded()
    {
        widths ??= TextColumns.Widths(Table, waiting);
        var columns = new TextColumns(Table, widths, [.. Enumerable.Range(0, widths.Length)]);
        return [.. hasPrinted ? [] : columns.Heading(), .. waiting.Select(columns.Line)];
    }

    /// <summary>Shortens long fractions, and keeps a cell on its line.</summary>
    private string ForReading(string cell, int column)
    {
        if (!isNumeric[column] || !cell.Contains('.'))
            return Words.Harmless(cell.ReplaceLineEndings(" "));
        var value = double.Parse(cell, CultureInfo.InvariantCulture);
        return value.ToString(Math.Abs(value) < 0.001 ? "0.0E0" : "0.0000", CultureInfo.InvariantCulture);
    }
}
