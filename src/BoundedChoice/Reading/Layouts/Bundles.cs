namespace BoundedChoice.Reading;

/// <summary>Labels each row's alternative by the values of its attributes.</summary>
internal sealed class Bundles(Header header, int[] columns)
{
    private const int MostDecimals = 12;

    private readonly Dictionary<string, string[]> valuesOf = [];
    private readonly List<Attribute> attributes = [.. columns.Select(column => new Attribute(column, [], []))];

    /// <summary>A cell that is empty, or a spreadsheet's error, or the only word among numbers.</summary>
    public (int Column, string Cell, int Line)? Suspect =>
        (
            from attribute in attributes
            from word in attribute.Words
            let isLone = word.Value.Times == 1 && attribute is { Words.Count: 1, Numbers.Count: > 0 }
            where isLone || word.Key is "" || CellText.IsSpreadsheetError(word.Key)
            select ((int, string, int)?)(attribute.Column, word.Key, word.Value.Line)
        ).FirstOrDefault();

    public string LabelIn(Row row)
    {
        string[] values = [.. attributes.Select(attribute => attribute.ValueIn(row))];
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
        var lost = attributes.Find(own => own.Numbers.Count == 0 && own.Words.Keys.All(CellText.IsUsuallyMissing));
        if (valuesOf.Count == 0 || lost is null)
            return;
        throw new InputException(
            $"column {header.Excerpt(lost.Column)} has no value in any row. Fill it in, or take it out of --alternative-column.",
            header.Row.Line
        );
    }

    /// <param name="Numbers">The first spelling of each, so that 1.5 and 1.50 are one value.</param>
    /// <param name="Words">The other cells: where each first stands, and how often.</param>
    private sealed record Attribute(
        int Column,
        Dictionary<decimal, string> Numbers,
        Dictionary<string, (int Line, int Times)> Words
    )
    {
        public string ValueIn(Row row)
        {
            var cell = CellText.Plain(row[Column]);
            if (decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                // Arithmetic leaves an error in the last digits, as in 0.30000000000000004.
                var rounded =
                    number.Scale > MostDecimals && Math.Abs(number) > 0.001m
                        ? Math.Round(number, MostDecimals)
                        : number;
                var spelt = rounded == number ? cell : rounded.ToString("G29", CultureInfo.InvariantCulture);
                return Numbers.TryAdd(rounded, spelt) ? spelt : Numbers[rounded];
            }
            var (line, times) = Words.GetValueOrDefault(cell, (row.Line, 0));
            Words[cell] = (line, times + 1);
            return cell;
        }
    }
}
