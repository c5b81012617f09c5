namespace BoundedChoice.Reading;

/// <summary>A row for each subject and a column for each menu.</summary>
internal sealed class WideLayout(Header header, WideColumns columns, HeaderAffix? rival) : TableLayout(header)
{
    private readonly List<MenuHeader> menus = columns.Menus;

    public override Dictionary<int, string> Roles =>
        menus.ToDictionary(menu => menu.Column, _ => "the choice from the menu that it names");

    public override bool HasRowForEachSubject => true;

    public HeaderAffix Affix => columns.Affix;

    /// <summary>A longer affix, which would take off an alternative that nobody chose.</summary>
    public HeaderAffix? Rival => rival;

    public static WideLayout? Match(Header header)
    {
        // Columns that the user names as the menu or the choice must not be passed over.
        var named = header.Options.MenuColumn ?? header.Options.ChoiceColumn;
        if (header.Options.Layout is null && named is not null && header.Listed(named) is not null)
            return null;

        NumberedHeaders.Refuse(header);
        var cells = WideColumns.CellsBelow(header);
        var reading = WideReading.Best(header, cells);
        if (reading is null || (header.Options.Layout is null && reading.Columns.AreMenusByChance()))
            return null;

        int[] taken = [.. header.Subjects, .. header.Groups, header.Count ?? -1, header.GivenDefault ?? -1];
        reading.Columns.Settle(taken);
        if (reading.Columns.Menus.Count == 0)
            return null;

        return new WideLayout(header, reading.Columns, reading.Rival);
    }

    /// <summary>A row of data can pass for a header, but then few of the cells below it are in its "menus".</summary>
    public bool IsBorneOut() => columns.ShareOfItems() >= 0.9;

    public override string Describe(string subject, string others) =>
        $"wide layout ({menus.Count} menu columns{columns.Affix.Describe()}, {subject}{others})";

    protected override void Read(ChoiceRecords records)
    {
        records.HeaderSeparators.UnionWith(menus.Where(menu => menu.Items.Length > 1).Select(menu => menu.Separator));
        var offered = menus.ConvertAll(menu => records.Menu(menu.Parts, Header.Row.Line));

        foreach (var row in DataRows(records))
        {
            records.Begin(row);
            for (var menu = 0; menu < menus.Count; menu++)
            {
                // A menu that a sheet does not list was not shown, and so was not deferred.
                if (!row.Has(menus[menu].Column, CellMark.Absent))
                    records.Add(offered[menu], row.Cells[menus[menu].Column], row.Line, records.DefaultIn(row));
            }
        }
    }
}
