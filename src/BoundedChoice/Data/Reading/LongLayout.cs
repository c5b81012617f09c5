namespace BoundedChoice.Data.Reading;

/// <summary>A row for each choice, with the menu in one cell or spread over a column for each position.</summary>
internal sealed class LongLayout(Header header, int? subject, int? menu, int[] positions, int choice)
    : TableLayout(header)
{
    public override string Description =>
        "long layout "
        + $"({(subject is { } column ? $"subject {Row.Excerpt(Header[column])}" : "no subject column, so one subject")}, "
        + "menu "
        + $"{(menu is { } cell ? Row.Excerpt(Header[cell]) : $"{Row.Excerpt(Header[positions[0]])} to {Row.Excerpt(Header[positions[^1]])}")}, "
        + "choice "
        + $"{Row.Excerpt(Header[choice])}{Header.DescribeIgnored([subject, menu, choice, .. positions.Cast<int?>()])})";

    public static LongLayout? Match(Header header, ReadOptions options)
    {
        if (!header.HasChoice)
            return null;
        var positions = header.Positions;
        var spread =
            options.Layout == Layout.Positions
            || (
                options.Layout is null
                && options.MenuColumn is null
                && positions.Length > 1
                && !header.Columns.Any(column => header[column].Equals("menu", StringComparison.OrdinalIgnoreCase))
            );
        if (spread ? positions.Length == 0 : !header.HasMenu)
            return null;
        return new LongLayout(
            header,
            header.RequireNamedSubject(),
            spread ? null : header.Menu,
            spread ? positions : [],
            header.Choice!.Value
        );
    }

    public override void Read(IEnumerable<Row> rows, ChoiceRecords records)
    {
        var lastNeeded = positions.Append(choice).Append(menu ?? 0).Append(subject ?? 0).Max();
        foreach (var row in rows)
        {
            if (!Header.Accepts(row, lastNeeded))
                continue;
            var offered = menu is { } cell
                ? records.Menu(row.Cells[cell], row.Line)
                : records.Menu(
                    [
                        .. positions
                            .Select(position => row.Cells[position])
                            .Where(item => !records.IsBlankPosition(item)),
                    ],
                    row.Line
                );
            records.Add(
                subject is { } column ? SubjectIn(row, column, records) : "1",
                offered,
                row.Cells[choice],
                row.Line
            );
        }
    }
}
