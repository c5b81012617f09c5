namespace BoundedChoice.Data.Reading;

/// <summary>
/// Which columns of a wide table are menus. A column is one if some cell below it names an item of its header.
/// </summary>
internal sealed class WideColumns
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly Header header;
    private readonly List<Row> below;
    private readonly ReadOptions options;

    // By column: the distinct cells below the header.
    private readonly Dictionary<int, HashSet<string>> cells;

    public WideColumns(Header header, List<Row> below, ReadOptions options)
    {
        this.header = header;
        this.below = below;
        this.options = options;
        cells = header.Columns.ToDictionary(
            column => column,
            column => below.Select(row => CellOf(row, column)).OfType<string>().ToHashSet(AnyCase)
        );
        Menus = [.. cells.Keys.Select(ChosenFrom).OfType<MenuHeader>()];
    }

    /// <summary>In the order of their columns.</summary>
    public List<MenuHeader> Menus { get; }

    /// <summary>
    /// R and pandas write row names under an empty header. Unless they only count the rows, they name the subjects.
    /// </summary>
    public int? RowNames =>
        header[0].Length == 0 && cells.TryGetValue(0, out var first) && !first.All(IsNumber) ? 0 : null;

    /// <summary>
    /// Refuses the columns that may be menus only by chance, and adds those that are menus by their spelling alone.
    /// </summary>
    public void Settle(int? subject)
    {
        Menus.RemoveAll(menu => menu.Column == subject);
        if (options.Layout is null && Menus.Count > 0)
        {
            RefuseWords();
            RefusePrefix();
        }
        var known = Menus.SelectMany(menu => menu.Items).ToHashSet(AnyCase);
        var others = cells.Keys.Except(Menus.Select(menu => menu.Column)).Where(column => column != subject).ToList();
        Menus.AddRange(others.Select(column => SpeltAsMenu(column, known)).OfType<MenuHeader>());
        Menus.Sort((left, right) => left.Column - right.Column);
    }

    private static string? CellOf(Row row, int column) =>
        column < row.Cells.Length ? ChoiceRecords.Plain(row.Cells[column]) : null;

    private static bool IsNumber(string cell) => cell.All(char.IsAsciiDigit);

    private MenuHeader? ChosenFrom(int column) =>
        MenuHeader
            .Readings(header, column, options)
            .FirstOrDefault(menu => menu.Items.Length > 1 && menu.Items.Any(cells[column].Contains));

    /// <summary>
    /// A header made of known alternatives is a menu too, though it has one item or nobody chose from it.
    /// </summary>
    private MenuHeader? SpeltAsMenu(int column, HashSet<string> known)
    {
        var answers = cells[column]
            .Where(cell => !ChoiceRecords.IsUsuallyMissing(cell) && options.MissingValues?.Contains(cell) != true)
            .ToList();
        var menu = MenuHeader.Readings(header, column, options).FirstOrDefault(menu => menu.Items.All(known.Contains));
        if (menu is { Items.Length: > 1 })
        {
            if (answers.Count == 0)
                return menu;
            var line = below.Find(row => CellOf(row, column) == answers[0]).Line;
            throw Doubt(column, $"is spelt like a menu, but {Row.Excerpt(answers[0])} is not in the menu", line);
        }
        if (menu is not null && answers.Contains(menu.Items[0], AnyCase))
            return menu;
        if (answers.TrueForAll(known.Contains) && !answers.TrueForAll(IsNumber))
            throw Doubt(column, "holds alternatives, but its header is not a menu of them", header.Row.Line);
        return null;
    }

    private InputException Doubt(int column, string what, int line) =>
        new($"column {Row.Excerpt(header[column])} {what}. Correct it, or pass it over with --ignore-columns.", line);

    /// <summary>A column "race" of A and C reads as the menu {r, a, c, e}.</summary>
    private void RefuseWords()
    {
        var uses = Menus.SelectMany(menu => menu.Items).CountBy(item => item, AnyCase).ToDictionary(AnyCase);
        var usualStyle = Menus.CountBy(menu => menu.Style).MaxBy(style => style.Value).Key;
        if (Menus.Find(MayBeWord) is not { } word)
            return;
        throw new InputException(
            $"column {Row.Excerpt(header[word.Column])} may be a menu or something else. "
                + "Pass it over with --ignore-columns, or keep it with --layout wide.",
            header.Row.Line
        );

        bool MayBeWord(MenuHeader menu)
        {
            var strangers = menu.Items.Where(item => uses[item] == 1).ToList();
            if (menu.Style != usualStyle)
                return strangers.Count > 0;
            if (menu.Separator.Length > 0 || menu.Items.Length <= 2)
                return false;
            var isSorted = menu.Items.SequenceEqual(menu.Items.Order(AnyCase));
            return !isSorted && strangers.Count(item => !cells[menu.Column].Contains(item)) > 1;
        }
    }

    /// <summary>"choice_a_b" reads as a menu with an item "choice".</summary>
    private void RefusePrefix()
    {
        var first = Menus[0].Items[0];
        if (
            !Menus.TrueForAll(menu =>
                menu.Items.Length > 2 && menu.Items[0] == first && !cells[menu.Column].Contains(first)
            )
        )
        {
            return;
        }
        throw new InputException(
            $"every menu's header starts with {Row.Excerpt(first)}, which nobody chose. "
                + "If it is a prefix, remove it; if it is an alternative, pass --layout wide.",
            header.Row.Line
        );
    }
}
