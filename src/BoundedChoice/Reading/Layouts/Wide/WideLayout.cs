namespace BoundedChoice.Reading;

/// <summary>A row for each subject and a column for each menu.</summary>
internal sealed class WideLayout(Header header, WideColumns columns, int? rowNames, string? doubt) : TableLayout(header)
{
    private readonly List<MenuHeader> menus = columns.Menus;

    public override Dictionary<int, string> Roles =>
        menus.ToDictionary(menu => menu.Column, _ => "the choice from the menu that it names");

    public override bool HasRowForEachSubject => true;

    public override bool ReadsRowsApart => true;

    public override int? RowNames => rowNames;

    public static WideLayout? Match(Header header)
    {
        var cells = WideColumns.CellsBelow(header);
        var reading = WideReading.Best(header, cells);
        if (reading is null)
            return null;

        int[] taken =
        [
            .. header.GivenSubject ?? [.. header.NamedSubjects],
            .. header.Groups,
            header.Count ?? -1,
            header.GivenDefault ?? -1,
        ];
        reading.Columns.Settle(taken);
        if (reading.Columns.Menus.Count == 0)
            return null;

        // R and pandas write row names under an empty header. Unless they only count the rows, they name the subjects.
        var hasRowNames = header[0].Length == 0 && cells.TryGetValue(0, out var first) && !first.All(CellText.IsDigits);
        return new WideLayout(header, reading.Columns, hasRowNames ? 0 : null, reading.Doubt);
    }

    /// <summary>A row of data can pass for a header, but then few of the cells below it are in its "menus".</summary>
    public bool IsBorneOut() => columns.ShareOfItems() >= 0.9;

    public override string Describe(string subject, string others) =>
        $"wide layout ({menus.Count} menu columns{columns.Affix.Describe()}, {subject}{others})";

    public override void Read(ChoiceRecords records)
    {
        if (doubt is not null)
            records.Warnings.Add(doubt);
        records.HeaderSeparators.UnionWith(menus.Where(menu => menu.Items.Length > 1).Select(menu => menu.Separator));
        var offered = menus.ConvertAll(menu => records.Menu(menu.Parts, Header.Row.Line));
        var hasSubject = rowNames is not null || Header.GivenSubject is not null || Header.NamedSubjects.Count > 0;
        foreach (var row in DataRows(records, skipsBlank: hasSubject))
        {
            records.Begin(row);
            for (var menu = 0; menu < menus.Count; menu++)
                records.Add(offered[menu], row.Cells[menus[menu].Column], row.Line, records.DefaultIn(row));
        }
    }
}
