namespace BoundedChoice.Data.Reading;

/// <summary>A recognised header, and how to take choices from the rows below it.</summary>
internal abstract class TableLayout(Header header)
{
    /// <summary>How many rows may stand above the header.</summary>
    private const int MostTitleRows = 30;

    /// <summary>How many rows are looked at to tell a column of choices from any other.</summary>
    private const int SampleRows = 2000;

    public Header Header => header;

    public abstract string Description { get; }

    /// <summary>The first row that is a wide header or, for any other kind, a long one.</summary>
    public static TableLayout? Detect(Grid grid, ReadOptions options, Layout kind)
    {
        var rows = grid
            .Rows.SkipWhile(row => row.Line < options.HeaderLine)
            .Take(kind == Layout.Wide ? SampleRows : MostTitleRows)
            .ToList();
        return rows.Take(options.HeaderLine is null ? MostTitleRows : 1)
            .Select(
                (row, index) =>
                    kind == Layout.Wide
                        ? WideLayout.Match(new Header(row, options), rows[(index + 1)..], options)
                        : (TableLayout?)LongLayout.Match(new Header(row, options), options)
            )
            .FirstOrDefault(layout => layout is not null);
    }

    public abstract void Read(IEnumerable<Row> rows, ChoiceRecords records);

    protected static string SubjectIn(Row row, int column, ChoiceRecords records) =>
        row.Cells[column] switch
        {
            "" => throw new InputException(
                "the subject cell is empty. Give every row its subject, or delete the row.",
                row.Line
            ),
            var id when records.IsGap(id) => throw new InputException(
                $"the subject {Row.Excerpt(id)} looks like a missing value. "
                    + "Correct it or, if it is a name, pass --missing-values \"\".",
                row.Line
            ),
            var id => ChoiceRecords.Plain(id),
        };
}
