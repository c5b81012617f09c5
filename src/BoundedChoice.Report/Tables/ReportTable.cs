namespace BoundedChoice.Report.Tables;

/// <summary>What a reader sees in a cell, and the unrounded number behind it for the CSV.</summary>
internal readonly record struct Cell(string Text, double? Value = null)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Of(double? value, string format)
    {
        if (value is { } number && !double.IsFinite(number))
            return "";
        var text = value?.ToString(format) ?? "";
        var roundsToZero = text.Trim('-', '0', '.').Length == 0;
        return new Cell(roundsToZero ? text.TrimStart('-') : text, value);
    }

    public static Cell Count(long? count) => Of(count, "N0");

    public static Cell Mean(double? mean) => Of(mean, "0.00");

    public static Cell Share(double? share) => new(share is { } value ? $"{value * 100:0.0}%" : "", share);

    /// <summary>Four places, or two significant digits for what those would show as zero.</summary>
    public static Cell Rate(double? value) => Of(value, value is > 0 and < 0.00005 ? "0.0e0" : "0.0000");

    public static Cell PValue(double? p) => p < 0.001 ? new("<0.001", p) : Of(p, "0.000");

    /// <summary>With a true minus sign, and a dash for nothing.</summary>
    public string Typeset() =>
        this switch
        {
            { Text: "" } => "–",
            { Value: < 0, Text: ['-', .. var digits] } => $"−{digits}",
            _ => Text,
        };
}

/// <summary>A column's name in CSV, and its heading for a reader. One that lacks either is only in the other.</summary>
internal record Column(string? Name, string? Heading)
{
    /// <summary>
    /// Whether it came later than the column of the group, and so follows that in CSV. Such columns stand last.
    /// </summary>
    public bool IsLater { get; init; }
}

/// <summary>A column with the way to find each of its cells.</summary>
internal sealed record Column<TRow>(string? Name, string? Heading, Func<TRow, Cell> CellOf) : Column(Name, Heading);

/// <summary>One table of the report, to be written as HTML, LaTeX or CSV.</summary>
internal sealed record ReportTable(string Title, string Note, Column[] Columns, List<Cell[]> Rows)
{
    public IEnumerable<string> Headings => Columns.Select(column => column.Heading).OfType<string>();

    public IEnumerable<List<string>> Typeset =>
        Rows.Select(row =>
            row.Where((_, place) => Columns[place].Heading is not null).Select(cell => cell.Typeset()).ToList()
        );

    /// <summary>Whether it holds only zeros and dashes.</summary>
    public bool IsBlank => Rows.TrueForAll(row => Array.TrueForAll(row, cell => cell.Value is null or 0));

    private int BeforeGroup => Columns.Count(column => column is { IsLater: false, Name: not null });

    /// <summary>Null in place of a table with no rows.</summary>
    public ReportTable? IfAny => Rows is [] ? null : this;

    public static ReportTable Of<TRow>(string title, string note, IEnumerable<TRow> rows, Column<TRow>[] columns) =>
        new(title, note, columns, [.. rows.Select(row => Array.ConvertAll(columns, column => column.CellOf(row)))]);

    public string[] Header(bool namesGroup)
    {
        string[] names = [.. Columns.Select(column => column.Name).OfType<string>()];
        return ["dataset", .. names[..BeforeGroup], .. namesGroup ? ["group"] : (string[])[], .. names[BeforeGroup..]];
    }

    public void AddRows(RowBuffer csv, string dataset, string? group)
    {
        foreach (var all in Rows)
        {
            Cell[] row = [.. all.Where((_, place) => Columns[place].Name is not null)];
            Add(csv.Text(dataset), row[..BeforeGroup]).Group(group);
            Add(csv, row[BeforeGroup..]).End();
        }
    }

    private static RowBuffer Add(RowBuffer csv, Cell[] cells) =>
        cells.Aggregate(csv, (row, cell) => cell.Value is null ? row.Text(cell.Text) : row.Real(cell.Value));
}
