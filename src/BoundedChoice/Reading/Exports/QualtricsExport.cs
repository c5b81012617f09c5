namespace BoundedChoice.Reading;

/// <summary>
/// Below its header Qualtrics writes a row with the questions' texts, and mostly one with import ids.
/// </summary>
internal static class QualtricsExport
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
}
