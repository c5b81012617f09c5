namespace BoundedChoice.Data.Reading;

/// <summary>A row for each subject and a column for each menu.</summary>
internal sealed class WideLayout(Header header, int? subject, List<MenuHeader> menus) : TableLayout(header)
{
    public override string Description
    {
        get
        {
            var who = subject is { } column ? $"subject {Row.Excerpt(Header[column])}" : "subjects numbered from 1";
            var ignored = Header.DescribeIgnored([subject, .. menus.Select(menu => (int?)menu.Column)]);
            return $"wide layout ({menus.Count} menu columns, {who}{ignored})";
        }
    }

    public static WideLayout? Match(Header header, List<Row> below, ReadOptions options)
    {
        var columns = new WideColumns(header, below, options);
        if (columns.Menus.Count < (options.Layout == Layout.Wide ? 1 : 2))
            return null;
        var subject = header.RequireNamedSubject();
        columns.Settle(subject);
        return columns.Menus.Count == 0 ? null : new WideLayout(header, subject ?? columns.RowNames, columns.Menus);
    }

    public override void Read(IEnumerable<Row> rows, ChoiceRecords records)
    {
        var offered = menus.ConvertAll(menu => records.Menu(menu.Items, Header.Row.Line));
        var lines = new Dictionary<string, int>();
        var lastNeeded = Math.Max(menus[^1].Column, subject ?? 0);
        foreach (var row in rows)
        {
            if (!Header.Accepts(row, lastNeeded, skipsBlank: subject is not null))
                continue;
            var id = subject is { } column ? SubjectIn(row, column, records) : $"{lines.Count + 1}";
            if (!lines.TryAdd(id, row.Line))
            {
                throw new InputException(
                    $"subject {Row.Excerpt(id)} already has a row, on line {lines[id]}. "
                        + "Give each subject one row, or name another --subject-column.",
                    row.Line
                );
            }
            for (var menu = 0; menu < menus.Count; menu++)
                records.Add(id, offered[menu], row.Cells[menus[menu].Column], row.Line);
        }
    }
}
