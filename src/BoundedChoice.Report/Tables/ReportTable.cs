using BoundedChoice.Batch.Tables;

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

/// <summary>A column's name in CSV, and its heading for a reader.</summary>
internal sealed record Column(string Name, string Heading);

/// <summary>One table of the report, to be written as HTML, LaTeX or CSV.</summary>
internal sealed record ReportTable(string Title, string Note, Column[] Columns, List<Cell[]> Rows)
{
    public string[] Header(bool namesGroup) =>
        ["dataset", .. Columns.Select(column => column.Name), .. namesGroup ? ["group"] : (string[])[]];

    public void AddRows(RowBuffer csv, string dataset, string? group)
    {
        foreach (var row in Rows)
        {
            csv.Text(dataset);
            foreach (var cell in row)
            {
                if (cell.Value is null)
                    csv.Text(cell.Text);
                else
                    csv.Real(cell.Value);
            }
            csv.End(group);
        }
    }
}
