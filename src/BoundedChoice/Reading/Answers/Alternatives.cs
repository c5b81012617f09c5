namespace BoundedChoice.Reading;

/// <summary>Splits a file's menus into items, and settles which spellings are one alternative.</summary>
internal sealed class Alternatives
{
    private readonly ChoiceRecords records;
    private readonly ReadOptions options;

    // The number of each spelling. Upper-case keys stand for every case of a label.
    private readonly Dictionary<string, int> numbers = [];
    private readonly HashSet<string> caseMatters = [];
    private readonly Dictionary<RecordedMenu, int[]> itemsOf = [];

    public Alternatives(ChoiceRecords records)
    {
        this.records = records;
        options = records.Options;
        Separator = FindSeparator();
        foreach (var menu in records.Menus)
        {
            menu.Slots = Array.ConvertAll(menu.Slots ?? Split(menu), item =>
                item is null ? null : CellText.Plain(item)
            );
        }
        Filler = Padding.Find(records);
        foreach (var menu in records.Menus)
        {
            if (Filler is not null)
                menu.Slots = WithoutFiller(menu.Slots!);
            Check(menu, [.. menu.Slots!.OfType<string>()]);
        }

        var spellings = records
            .Menus.SelectMany(menu => menu.Slots!)
            .OfType<string>()
            .Distinct()
            .Order(Data.Labels.Order)
            .ToList();
        Labels = [.. spellings.Where(label => numbers.TryAdd(Key(label), numbers.Count))];
        MergesCase = Labels.Length < spellings.Count;
        foreach (var menu in records.Menus)
            itemsOf[menu] = [.. menu.Slots!.OfType<string>().Select(item => numbers[Key(item)])];
    }

    public string Separator { get; }

    public string? Filler { get; }

    /// <summary>The file's alternatives, in order.</summary>
    public string[] Labels { get; }

    public bool MergesCase { get; }

    public int[] ItemsOf(RecordedMenu menu) => itemsOf[menu];

    /// <summary>Null if the label is not in the menu.</summary>
    public int? Find(RecordedMenu menu, string label) =>
        Find(label) is { } number && itemsOf[menu].Contains(number) ? number : null;

    public int? Find(string label) => numbers.TryGetValue(Key(CellText.Plain(label)), out var number) ? number : null;

    public bool Has(string label) => Find(label) is not null;

    private static InputException Fault(RecordedMenu menu, string what) =>
        new($"the menu {Row.Excerpt(menu.Text)} {what}.", menu.Line);

    private string FindSeparator()
    {
        var unsplit = records.Menus.Where(menu => menu.Slots is null).ToList();
        if (unsplit.Count == 0)
            return MenuSpelling.Marks;
        if (options.MenuSeparator is { } given)
            return given;
        if (unsplit.Find(menu => MenuSpelling.IsDate(menu.Text) && !menu.Answers.ContainsKey(menu.Text)) is { } date)
        {
            throw Fault(
                date,
                "is a date: Excel turns a menu such as 1-2 into one. Format the column as text and enter the menus "
                    + "again, or, if it is a menu, pass --menu-separator"
            );
        }
        var choices = records
            .Answers.Select(answer => CellText.Plain(answer.Choice))
            .Where(choice => !records.IsMissing(choice) && !options.IsTie(choice));
        return MenuSpelling.Guess(
            unsplit.ConvertAll(menu => (menu.Text, menu.Line)),
            [.. choices],
            records.Answers.TrueForAll(IsPartOfMenu)
                && records.Answers.Exists(answer => answer.Choice.Length > 0 && answer.Choice != answer.Menu.Text)
        );
    }

    private bool IsPartOfMenu(RecordedAnswer answer) =>
        records.IsMissing(answer.Choice)
        || options.IsTie(answer.Choice)
        || answer.Choice.All(answer.Menu.Text.Contains);

    private string?[] Split(RecordedMenu menu) =>
        MenuSpelling.TrySplit(menu.Text, Separator)
        ?? throw Fault(menu, "has a gap between two separators. Remove one");

    /// <summary>A column stays a place when it is empty, but a filler in a list is none.</summary>
    private string?[] WithoutFiller(string?[] slots) =>
        records.Places == PlaceKind.Columns
            ? Array.ConvertAll(slots, item => item == Filler ? null : item)
            : Array.FindAll(slots, item => item != Filler);

    private void Check(RecordedMenu menu, string[] items)
    {
        if (items.Length == 0)
            throw new InputException("the menu is empty. Fill it in, or leave such rows out with --where.", menu.Line);
        if (items.Length > ItemSet.ItemsInWord && !options.AllowsManyAlternatives)
        {
            throw Fault(menu, $"has more than {ItemSet.ItemsInWord} alternatives, the limit. Check --menu-separator");
        }
        if (Array.Exists(items, CellText.IsSpreadsheetError))
            throw Fault(menu, "holds a spreadsheet's error. Correct it");
        if (Array.Exists(items, item => item.AsSpan().ContainsAny('\n', '\r')))
            throw Fault(menu, "runs over a line end. Check the quotes on this line");
        foreach (var alike in items.GroupBy(item => item.ToUpperInvariant()).Where(group => group.Count() > 1))
        {
            if (alike.Distinct().Count() < alike.Count())
            {
                throw Fault(
                    menu,
                    $"lists {Row.Excerpt(alike.First())} twice. Remove one, or set --menu-separator or --padding"
                );
            }
            caseMatters.Add(alike.Key);
        }
    }

    private string Key(string label) =>
        options.CaseSensitive || caseMatters.Contains(label.ToUpperInvariant()) ? label : label.ToUpperInvariant();
}
