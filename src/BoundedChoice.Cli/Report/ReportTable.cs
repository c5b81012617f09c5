using System.Net;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Report;

/// <summary>What a reader sees in a cell, and the unrounded number behind it for the CSV.</summary>
internal readonly record struct Cell(string Text, double? Value = null)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Of(double? value, string format) => new(value?.ToString(format) ?? "", value);

    public static Cell Share(double? share) => new(share is { } value ? $"{value * 100:0.0}%" : "", share);

    /// <summary>Four places, or two significant digits for what those would show as zero.</summary>
    public static Cell Rate(double? value) => Of(value, value is > 0 and < 0.00005 ? "0.0e0" : "0.0000");
}

/// <summary>One table of the report, which can be written as HTML, LaTeX or CSV.</summary>
internal sealed record ReportTable(
    string Title,
    string Note,
    (string Name, string Heading)[] Columns,
    List<Cell[]> Rows
)
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public string Html() =>
        $"<h3>{Escape(Title)}</h3>\n<div "
        + $"class=\"scroll\"><table>\n<thead><tr>{string.Concat(Columns.Select(column => $"<th scope=\"col\">{Escape(column.Heading)}</th>"))}</tr></thead>\n<tbody>\n"
        + string.Concat(
            Rows.Select(row =>
                $"<tr>{string.Concat(row.Select(cell => $"<td>{(cell.Text.Length == 0 ? "–" : Escape(Signed(cell, "−")))}</td>"))}</tr>\n"
            )
        )
        + $"</tbody></table></div>\n<p class=\"note\">{Escape(Note)}</p>\n";

    public string Latex(string dataset) =>
        string.Join(
            '\n',
            [
                @"\begin{table}[htbp]",
                @"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
                $@"\caption{{{Tex(Title)}: {Tex(dataset)}}}",
                $@"\begin{{tabular}}{{l{new string('r', Columns.Length - 1)}}}",
                @"\toprule",
                $@"{string.Join(" & ", Columns.Select(column => Tex(column.Heading)))} \\",
                @"\midrule",
                .. Rows.Select(row =>
                    $@"{string.Join(" & ", row.Select(cell => cell.Text.Length == 0 ? "--" : Signed(cell with { Text = Tex(cell.Text) }, "$-$")))} \\"
                ),
                @"\bottomrule",
                @"\end{tabular}",
                $@"\par\smallskip\parbox{{0.9\linewidth}}{{{Tex(Note)}}}",
                "\\end{table}\n",
            ]
        );

    public string Csv(string dataset, bool withHeader)
    {
        var rows = new RowBuffer();
        if (withHeader)
            Columns.Aggregate(rows.Text("dataset"), (row, column) => row.Text(column.Name)).End();
        foreach (var cells in Rows)
        {
            cells
                .Aggregate(rows.Text(dataset), (row, cell) =>
                    cell.Value is null ? row.Text(cell.Text) : row.Real(cell.Value)
                )
                .End();
        }

        return Terminal.Utf8.GetString(rows.Bytes);
    }

    private static string Signed(Cell cell, string minus) =>
        cell is not { Value: < 0, Text: ['-', .. var rest] } ? cell.Text
        : rest.Trim('0', '.').Length == 0 ? rest
        : minus + rest;

    /// <summary>
    /// Beyond Latin letters, plain LaTeX has no glyphs, so such a character is written as its code point.
    /// </summary>
    private static string Tex(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{rune}",
                        '\\' => @"\textbackslash{}",
                        '~' => @"\textasciitilde{}",
                        '^' => @"\textasciicircum{}",
                        '<' => @"\textless{}",
                        '>' => @"\textgreater{}",
                        '|' => @"\textbar{}",
                        '[' or ']' or '*' => $"{{{rune}}}",
                        '≥' => @"$\geq$",
                        '−' => "$-$",
                        '–' => "--",
                        < ' ' => " ",
                        < 0x7F or (>= 0xC0 and <= 0xFF and not (0xD0 or 0xDE or 0xF0 or 0xFE)) => rune.ToString(),
                        var code => $"U+{code:X4}",
                    }
                )
        );
}
