namespace BoundedChoice.Data;

/// <summary>What the experimenter knows of each item. A cell is only judged when a subject has met its item.</summary>
/// <param name="File">What messages call the table.</param>
/// <param name="Columns">Those that some model needs.</param>
/// <param name="Rows">One for each item.</param>
internal sealed partial record Attributes(string File, Given[] Columns, List<Attributes.Row> Rows)
{
    public static Attributes None { get; } = new("", [], []);

    /// <summary>As CSV.</summary>
    public string Text =>
        string.Concat(
            Rows.Select(row => row.Cells.Prepend(row.Item))
                .Prepend(Columns.Select(column => column.Name).Prepend("item"))
                .Select(cells => string.Join(',', cells.Select(Quoted)) + "\n")
        );

    /// <summary>By the name of a column, the value of each of these items.</summary>
    public Dictionary<string, decimal[]> Of(IReadOnlyList<string> items) =>
        Columns
            .Index()
            .ToDictionary(
                column => column.Item.Name,
                column => items.Select(item => Value(item, column.Index)).ToArray()
            );

    private static string Quoted(string cell) =>
        cell.AsSpan().ContainsAny(",\"\r\n") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    private static decimal? Flag(string cell) =>
        cell.ToLowerInvariant() switch
        {
            "true" or "yes" => 1,
            "false" or "no" => 0,
            _ => Number(cell) is (0 or 1) and var flag ? flag : null,
        };

    private static decimal? Number(string cell)
    {
        var plain = DecimalComma().IsMatch(cell) ? cell.Replace(',', '.') : cell;
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    /// <summary>Not 1,250, which may be more than a thousand.</summary>
    [GeneratedRegex("^-?([0-9]+,([0-9]{1,2}|[0-9]{4,})|0,[0-9]{3})$")]
    private static partial Regex DecimalComma();

    private decimal Value(string item, int column)
    {
        var (name, kind) = Columns[column];
        var row = Rows.Find(each => each.Item == item)
            ?? Rows.Find(each => each.Item.Equals(item, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"item '{item}' has no row, so its '{name}' is missing. Add one.", null, File);
        var cell = row.Cells[column];
        var found = cell is "" ? "is empty" : $"is '{cell}'";
        var wanted = kind == GivenKind.Set ? "1 or 0" : "a number, such as 1250 or 2.5";
        return (kind == GivenKind.Set ? Flag(cell) : Number(cell))
            ?? throw new InputException(
                $"the '{name}' of item '{item}' {found}, but must be {wanted}.",
                row.Line,
                File
            );
    }

    internal sealed record Row(string Item, int Line, string[] Cells);
}
