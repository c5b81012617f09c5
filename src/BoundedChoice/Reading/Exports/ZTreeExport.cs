namespace BoundedChoice.Reading;

/// <summary>
/// z-Tree writes its tables in turn, period by period, in a text file called .xls. Each row starts with the session,
/// the treatment and the table, and each block of rows has a header of its own.
/// </summary>
internal static class ZTreeExport
{
    private const int TableColumn = 2;
    private const int FirstVariable = 3;

    public static List<Grid>? Tables(Grid grid, Row first)
    {
        if (
            first[TableColumn] is not ("globals" or "subjects")
            || first[FirstVariable] != "Period"
            || !IsNumber(first[1])
        )
        {
            return null;
        }

        // Treatments may differ in their variables, so a table has the columns of all its headers.
        var columns = new OrderedDictionary<string, List<string>>();
        foreach (var header in grid.Rows.Where(IsHeader))
        {
            columns[header[TableColumn]] =
            [
                .. (columns.GetValueOrDefault(header[TableColumn]) ?? []).Union(header.Cells[FirstVariable..]),
            ];
        }
        var hasSeveralSessions = grid.Rows.Any(row => row[0] != first[0]);
        return [.. columns.Select(table => Table(grid, table.Key, table.Value, hasSeveralSessions))];
    }

    private static bool IsNumber(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out _);

    private static bool IsHeader(Row row) => row[FirstVariable] is [var letter, ..] && char.IsLetter(letter);

    private static Grid Table(Grid grid, string name, List<string> variables, bool hasSeveralSessions)
    {
        // Subjects are numbered from 1 in each session.
        string[] subject = hasSeveralSessions ? ["session", "Subject"] : ["Subject"];
        return grid with
        {
            Description = $"{grid.Description}, z-Tree's table '{name}'",
            Rows = Rows(grid, name, variables),
            Part = $"table '{name}'",
            Name = name,
            SubjectColumns = variables.Contains("Subject") ? subject : null,
            HasUnplayedRows = true,
        };
    }

    private static IEnumerable<Row> Rows(Grid grid, string table, List<string> variables)
    {
        int[]? places = null;
        foreach (var row in grid.Rows.Where(row => row[TableColumn] == table))
        {
            if (IsHeader(row))
            {
                if (places is null)
                    yield return new Row(row.Line, ["session", "treatment", .. variables]);
                places = [.. variables.Select(variable => Array.IndexOf(row.Cells, variable, FirstVariable))];
            }
            else if (places is not null)
            {
                yield return new Row(
                    row.Line,
                    [row[0], row[1], .. places.Select(place => place < 0 ? "" : row[place])],
                    row.HasBadQuotes
                );
            }
        }
    }
}
