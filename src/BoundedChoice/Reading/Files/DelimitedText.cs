namespace BoundedChoice.Reading;

/// <summary>CSV and TSV. Each delimiter gives a grid, and the one that shows a header is the right one.</summary>
internal static class DelimitedText
{
    public static IEnumerable<Grid> Grids(TextFile file, char? delimiter) =>
        (delimiter is { } given ? [given] : (char[])[',', ';', '\t', '|']).Select(each => new Grid(
            $"{file.EncodingName}, {Name(each)}",
            Rows(file, each)
        )
        {
            ExpectedRows = file.ExpectedLines,
        });

    private static string Name(char delimiter) =>
        delimiter switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            _ => $"'{delimiter}' between cells",
        };

    private static IEnumerable<Row> Rows(TextFile file, char delimiter)
    {
        using var reader = file.Open();
        foreach (var (line, cells, hasBadQuotes) in new CsvParser(reader, delimiter, Clean).Rows())
        {
            if (hasBadQuotes || HoldsData(cells))
                yield return Row.Limited(line, cells, hasBadQuotes);
        }
    }

    private static string Clean(string cell) => Unguard(Labels.Clean(cell));

    /// <summary>Old programs end a file with Ctrl-Z.</summary>
    private static bool HoldsData(string[] cells) =>
        cells is not ["\u001A"] && (cells is [not "", ..] || Array.Exists(cells, cell => cell.Length > 0));

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula.</summary>
    private static string Unguard(string cell)
    {
        var isQuotedLabel = cell.EndsWith('\'');
        var isGuarded = cell.StartsWith('\'') && cell.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
        return isGuarded && !isQuotedLabel ? cell[1..] : cell;
    }
}
