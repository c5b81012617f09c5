namespace BoundedChoice.Reading;

/// <summary>A row for each choice, with the menu in one cell.</summary>
internal sealed class MenuColumnLayout(Header header, int menu, int choice) : TableLayout(header)
{
    public override Dictionary<int, string> Roles => new() { [menu] = "menu", [choice] = "choice" };

    public static MenuColumnLayout? Match(Header header)
    {
        var choices = header.PossibleChoices;
        if (choices.Count == 0)
            return null;
        var menus = header.Menus;
        if (menus.Count == 0 || (menus.Count > 1 && header.Options.MenuColumn is not null))
            return null;
        return new MenuColumnLayout(header, header.One(menus, "menu"), header.One(choices, "choice"));
    }

    public override string Describe(string subject, string others) =>
        $"long layout ({subject}, menu {Header.Excerpt(menu)}, choice {Header.Excerpt(choice)}{others})";

    protected override void Read(ChoiceRecords records)
    {
        foreach (var row in DataRows(records))
            records.Add(row, records.Menu(row.Cells[menu], row.Line), row.Cells[choice]);
    }
}
