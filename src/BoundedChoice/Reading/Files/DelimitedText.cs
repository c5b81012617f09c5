using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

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
        var plain = new PlainLines(reader, delimiter, Clean);
        var line = 1;
        for (; plain.Next() is { } cells; line++)
        {
            if (HoldsData(cells))
                yield return Row.Limited(line, cells);
        }
        if (!plain.GaveUp)
            yield break;
        foreach (var row in ParsedRows(file, delimiter, line))
            yield return row;
    }

    /// <summary>The full parser, from a line on which a row starts.</summary>
    internal static IEnumerable<Row> ParsedRows(TextFile file, char delimiter, int firstLine)
    {
        var reader = file.Open();
        for (var passed = 1; passed < firstLine; passed++)
            reader.ReadLine();
        var badQuotes = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,

            // A quote inside an unquoted cell is plain text. A quoted cell that goes wrong may have swallowed rows.
            BadDataFound = bad => badQuotes |= bad.Field.TrimStart().StartsWith('"'),
        };
        using var parser = new CsvParser(reader, configuration);
        for (var line = firstLine; parser.Read(); line = firstLine + parser.RawRow)
        {
            badQuotes = false;
            var cells = new string[parser.Count];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = Clean(parser[column]);
            if (HoldsData(cells))
                yield return Row.Limited(line, cells, badQuotes);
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
