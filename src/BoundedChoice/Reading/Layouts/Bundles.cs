namespace BoundedChoice.Reading;

/// <summary>Labels each row's alternative by the values of its attributes.</summary>
internal sealed class Bundles(Header header, int[] columns)
{
    private readonly Dictionary<string, string[]> valuesOf = [];
    private readonly Dictionary<(int Column, decimal Number), string> spellings = [];
    private readonly HashSet<int> filled = [];

    /// <summary>The first attribute that was left empty.</summary>
    public (int Column, int Line)? Gap { get; private set; }

    public string LabelIn(Row row)
    {
        var values = Array.ConvertAll(columns, column => ValueIn(row, column));
        var label = values.All(value => value is "") ? "" : string.Join('_', values);
        if (valuesOf.TryAdd(label, values) || valuesOf[label].SequenceEqual(values))
            return label;
        throw new InputException(
            $"two different bundles would be called {Row.Excerpt(label)}. Take the _ out of their values.",
            row.Line
        );
    }

    /// <summary>To be called after the last row. Bundles that differ only in a lost column would become one.</summary>
    public void RequireEveryAttribute()
    {
        if (valuesOf.Count == 0 || columns.Except(filled).ToList() is not [var empty, ..])
            return;
        throw new InputException(
            $"column {header.Excerpt(empty)} has no value in any row. Fill it in, or take it out of --alternative-column.",
            header.Row.Line
        );
    }

    /// <summary>1.5 and 1.50 are one value, spelt as it first stands.</summary>
    private string ValueIn(Row row, int column)
    {
        var cell = CellText.Plain(row[column]);
        if (cell is "")
            Gap ??= (column, row.Line);
        if (!CellText.IsUsuallyMissing(cell))
            filled.Add(column);
        if (!decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return cell;
        return spellings.TryAdd((column, number), cell) ? cell : spellings[(column, number)];
    }
}
