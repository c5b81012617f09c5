using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace BoundedChoice.Data.Reading;

/// <summary>CSV and TSV. Each delimiter gives a grid, and the one that shows a header is the right one.</summary>
internal static class DelimitedText
{
    public static IEnumerable<Grid> Grids(TextFile file, char? delimiter) =>
        (delimiter is { } given ? [given] : (char[])[',', ';', '\t', '|']).Select(each => new Grid(
            $"{file.EncodingName}, {Name(each)}",
            Rows(file, each)
        ));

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
        var badQuotes = false;
        using var parser = new CsvParser(
            file.Open(),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,

                // A quote inside an unquoted cell is plain text. A quoted cell that goes wrong may have swallowed rows.
                BadDataFound = bad => badQuotes |= bad.Field.TrimStart().StartsWith('"'),
            }
        );
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            badQuotes = false;
            var cells = new string[parser.Count];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = Unguard(Labels.Clean(parser[column]));
            if (new Row(line, cells, badQuotes) is { IsBlank: false } row && cells is not ["\u001A"])
                yield return row;
        }
    }

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula.</summary>
    private static string Unguard(string cell)
    {
        var isQuotedLabel = cell.EndsWith('\'');
        var isGuarded = cell.StartsWith('\'') && cell.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
        return isGuarded && !isQuotedLabel ? cell[1..] : cell;
    }
}
