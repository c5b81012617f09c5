namespace BoundedChoice.Cli.Output;

/// <summary>Some columns of a table, side by side.</summary>
internal sealed class TextColumns(Table table, int[] widths, List<int> columns)
{
    private readonly bool[] isNumeric = table.IsNumeric;

    public static int[] Widths(Table table, List<string[]> rows) =>
        [.. table.Names.Select((name, column) => rows.Select(row => row[column].Length).Append(name.Length).Max())];

    public string[] Heading() => [Line(table.Names), Line(Array.ConvertAll(widths, width => new string('-', width)))];

    public string Line(string[] row) =>
        string.Join(
                "  ",
                columns.Select(column =>
                    isNumeric[column] ? row[column].PadLeft(widths[column]) : row[column].PadRight(widths[column])
                )
            )
            .TrimEnd();
}

/// <summary>
/// A table laid out within a screen's width, with nothing cut off. One that is too wide loses its empty columns, has
/// its long texts put under their rows, and is then printed in panels.
/// </summary>
internal sealed class FittedTable(Table table, List<string[]> rows, int width)
{
    /// <summary>A text column wider than this may go under its row.</summary>
    private const int WidestShort = 24;

    // Each panel repeats these, which tell the rows apart.
    private static readonly string[] Keys =
    [
        "dataset",
        "subject",
        "model",
        "group",
        "index",
        "noise",
        "backend",
        "left",
        "right",
    ];

    private readonly int[] widths = TextColumns.Widths(table, rows);
    private readonly string[] names = table.Names;

    public IEnumerable<string> Lines()
    {
        List<int> columns = [.. Enumerable.Range(0, names.Length)];
        if (!Fits(columns) && rows.Count > 0)
            columns.RemoveAll(column => rows.TrueForAll(row => row[column].Length == 0));
        var below = new SortedSet<int>();
        foreach (var column in columns.Where(IsLongText).OrderByDescending(column => widths[column]))
        {
            if (!Fits(columns.Except(below)))
                below.Add(column);
        }

        var panels = Panels([.. columns.Except(below)]);
        return panels
            .SelectMany((panel, place) => Panel(panel, place == panels.Count - 1 ? below : [], isFirst: place == 0))
            .SelectMany(Wrapped);
    }

    private bool IsLongText(int column) =>
        !table.IsNumeric[column] && widths[column] > (Keys.Contains(names[column]) ? width / 2 : WidestShort);

    private bool Fits(IEnumerable<int> columns) => columns.Sum(column => widths[column] + 2) - 2 <= width;

    private List<List<int>> Panels(List<int> columns)
    {
        var keys = columns.FindAll(column => Keys.Contains(names[column]));
        if (Fits(columns))
            return [columns];
        List<List<int>> panels =
        [
            [.. keys],
        ];
        foreach (var column in columns.Except(keys))
        {
            if (panels[^1].Count > keys.Count && !Fits(panels[^1].Append(column)))
                panels.Add([.. keys]);
            panels[^1].Add(column);
        }
        return panels;
    }

    private IEnumerable<string> Panel(List<int> columns, IEnumerable<int> below, bool isFirst)
    {
        var text = new TextColumns(table, widths, columns);
        var lines = rows.SelectMany(row =>
            below
                .Where(column => row[column].Length > 0)
                .Select(column => $"  {names[column]}: {row[column]}")
                .Prepend(text.Line(row))
        );
        return [.. isFirst ? [] : (string[])[""], .. text.Heading(), .. lines];
    }

    /// <summary>Breaks after a semicolon or a space, where there is one in the line's second half.</summary>
    private IEnumerable<string> Wrapped(string line)
    {
        const string Indent = "    ";
        while (line.Length > width && width > 4 * Indent.Length)
        {
            var cut = line.LastIndexOfAny([';', ' '], width - 1, width / 2) + 1;
            cut = cut > 0 ? cut : width - (char.IsLowSurrogate(line[width]) ? 1 : 0);
            yield return line[..cut].TrimEnd();
            line = Indent + line[cut..];
        }
        yield return line;
    }
}
