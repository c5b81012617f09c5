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
        return [table with { Warnings = [.. Previews(table, header)] }];
    }

    private static bool HasImportIds(Row row) =>
        Array.Exists(row.Cells, cell => cell.StartsWith('{') && cell.Contains("ImportId", StringComparison.Ordinal));

    private static IEnumerable<string> Previews(Grid table, Row header)
    {
        var channel = Array.IndexOf(header.Cells, "DistributionChannel");
        var status = Array.IndexOf(header.Cells, "Status");
        var previews = table
            .Below(header)
            .Where(row =>
                (channel >= 0 && row[channel] == "preview") || (status >= 0 && row[status] == "Survey Preview")
            )
            .ToList();
        if (previews.Count > 0)
        {
            yield return "previews of the survey are read as subjects: "
                + $"{previews.Count} in all, the first on line {previews[0].Line}. "
                + "Delete their rows to leave them out.";
        }
    }
}
