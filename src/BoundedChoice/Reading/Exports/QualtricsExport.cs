namespace BoundedChoice.Reading;

/// <summary>
/// Below its header Qualtrics writes a row with the questions' texts, and mostly one with import ids.
/// </summary>
internal static partial class QualtricsExport
{
    public static List<Grid>? Tables(Grid grid, Row header)
    {
        var id = Array.FindIndex(header.Cells, cell => cell.Equals("ResponseId", StringComparison.OrdinalIgnoreCase));
        var next = grid.Below(header).Take(2).ToList();
        var last = next.FindLastIndex(row =>
            HasImportIds(row)
            || (
                id >= 0
                && row[id]
                    .Replace(" ", "", StringComparison.Ordinal)
                    .Equals("ResponseId", StringComparison.OrdinalIgnoreCase)
            )
        );
        if (last < 0)
            return null;

        var table = grid with
        {
            Description = $"{grid.Description}, a Qualtrics export",
            Rows = grid.Below(next[last]).Prepend(header),
            SubjectColumns = id >= 0 ? [header[id]] : null,
        };
        return [table];
    }

    private static bool HasImportIds(Row row) =>
        Array.Exists(row.Cells, cell => cell.StartsWith('{') && cell.Contains("ImportId", StringComparison.Ordinal));

    /// <summary>Q1_1, Q1_2 and so on are the rows of one grid question, though they would split into menus.</summary>
    public static List<int> GridColumns(Header header) =>
        [
            .. from column in header.Options.HeaderPrefix is null ? header.Columns : []
            let parts = GridRow().Match(header[column]).Groups
            where parts[0].Success
            group (Column: column, Row: parts[2].Value) by parts[1].Value into question
            where question.Count() > 1 && question.Any(cell => cell.Row.Length == 1)
            from cell in question
            select cell.Column,
        ];

    [GeneratedRegex(@"^((?:[0-9]+_)?Q(?:ID)?[0-9.#]+)_([0-9]+)$")]
    private static partial Regex GridRow();
}
