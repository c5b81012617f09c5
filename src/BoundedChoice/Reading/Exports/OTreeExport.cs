namespace BoundedChoice.Reading;

/// <summary>
/// oTree writes one app with a row for each round, or all apps with a row for each participant and columns
/// app.round.player.field.
/// </summary>
internal static partial class OTreeExport
{
    private const string Participant = "participant.code";

    public static List<Grid>? Tables(Grid grid, Row header)
    {
        if (!header.Cells.Contains(Participant))
            return null;
        var export = grid with { SubjectColumns = [Participant], HasUnplayedRows = true };
        var fields = header.Cells.Select(ParseField).OfType<Field>().ToList();
        if (fields.Count == 0)
            return [export];
        return
        [
            .. fields
                .GroupBy(field => field.App)
                .Select(app =>
                    export with
                    {
                        Description = $"{grid.Description}, oTree's app '{app.Key}'",
                        Rows = RowForEachRound(grid, header, [.. app]),
                        Part = $"app '{app.Key}'",
                        Name = app.Key,
                    }
                ),
        ];
    }

    private static Field? ParseField(string name, int column) =>
        FieldName().Match(name) is { Success: true, Groups: var parts }
            ? new Field(parts[1].Value, parts[2].Value, parts[3].Value, column)
            : null;

    private static IEnumerable<Row> RowForEachRound(Grid grid, Row header, List<Field> fields)
    {
        var shared = Enumerable
            .Range(0, header.Cells.Length)
            .Where(column => !FieldName().IsMatch(header[column]))
            .ToList();
        var names = fields.Select(field => field.Name).Distinct().ToList();
        var rounds = fields
            .GroupBy(field => field.Round)
            .Select(round => shared.Concat(Columns(round, names)).ToArray())
            .ToList();
        yield return new Row(header.Line, [.. shared.Select(column => header[column]), .. names]);
        foreach (var row in grid.Below(header))
        {
            if (row.Cells.Length != header.Cells.Length)
            {
                throw new InputException(
                    $"the row has {row.Cells.Length} cells, but the header has {header.Cells.Length}. "
                        + "Complete the row or delete it.",
                    row.Line
                );
            }
            foreach (var columns in rounds)
            {
                yield return new Row(
                    row.Line,
                    Array.ConvertAll(columns, column => column < 0 ? "" : row[column]),
                    row.HasBadQuotes
                );
            }
        }
    }

    private static IEnumerable<int> Columns(IEnumerable<Field> round, List<string> names)
    {
        var columns = round.DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => field.Column);
        return names.Select(name => columns.GetValueOrDefault(name, -1));
    }

    [GeneratedRegex(@"^(\w+)\.([0-9]+)\.((?:player|group|subsession)\..+)$")]
    private static partial Regex FieldName();

    private sealed record Field(string App, string Round, string Name, int Column);
}
