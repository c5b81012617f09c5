namespace BoundedChoice.Reading;

/// <summary>Which columns of a wide table are menus, under one reading of its headers and of its cells.</summary>
internal sealed class WideColumns
{
    private const int LeastRowsToJudge = 4;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly Header header;
    private readonly Dictionary<int, HashSet<string>> cells;
    private readonly bool arePositions;

    /// <param name="cells">By column, the distinct cells below it.</param>
    /// <param name="affix">What stands round each menu.</param>
    /// <param name="arePositions">Whether the cells count places in the header, and do not name items.</param>
    public WideColumns(Header header, Dictionary<int, HashSet<string>> cells, HeaderAffix affix, bool arePositions)
    {
        this.header = header;
        this.cells = cells;
        this.arePositions = arePositions;
        Affix = affix;
        Menus = [.. cells.Keys.Select(ChosenFrom).OfType<MenuHeader>()];
        if (arePositions)
            KeepInterlocking();
    }

    public HeaderAffix Affix { get; }

    /// <summary>In the order of their columns.</summary>
    public List<MenuHeader> Menus { get; }

    public static Dictionary<int, HashSet<string>> CellsBelow(Header header) =>
        header
            .Columns.Except(QualtricsExport.GridColumns(header))
            .Where(column => !header.IsSetting(column))
            .ToDictionary(
                column => column,
                column =>
                    header
                        .Sample.Where(row => column < row.Cells.Length)
                        .Select(row => CellOf(row, column))
                        .ToHashSet(AnyCase)
            );

    /// <summary>
    /// Whether this reading takes another's affix for an alternative that every menu has and nobody chose.
    /// </summary>
    public bool HasUnchosenItemFor(WideColumns other)
    {
        return Menus.Count == other.Menus.Count && Menus.Zip(other.Menus, HasOnlyUnchosenBeyond).All(isSo => isSo);

        bool HasOnlyUnchosenBeyond(MenuHeader own, MenuHeader shorter) =>
            own.Items.ToHashSet().IsProperSupersetOf(shorter.Items)
            && !own.Items.Except(shorter.Items).Any(cells[own.Column].Contains);
    }

    /// <summary>The share of the cells below the menus that name one of their items.</summary>
    public double ShareOfItems() =>
        Menus
            .SelectMany(menu =>
                header
                    .Values(menu.Column)
                    .Select(cell =>
                        menu.Items.Contains(CellText.Plain(cell), AnyCase) || menu.HoldsSeveral(cell) ? 1.0 : 0
                    )
            )
            .DefaultIfEmpty(1)
            .Average();

    /// <summary>
    /// Headers such as Set1.Cycle split into items by chance. Unless people chose different items under one of them,
    /// they are not believed where cells fall outside them, or where each subject has many rows.
    /// </summary>
    public bool AreMenusByChance()
    {
        var rows = header.Sample;
        if (rows.Count < LeastRowsToJudge)
            return false;

        var isVaried = !arePositions && Menus.Exists(menu => menu.Items.Count(cells[menu.Column].Contains) > 1);
        int[] people = header.Subjects is [] ? [.. header.Columns.Where(header.IsPerson)] : header.Subjects;
        var subjects = rows.DistinctBy(row => AlternativeColumns.KeyOf(row, [.. people, .. header.Groups])).Count();
        if (people.Length > 0 && 2 * subjects <= rows.Count)
            return !isVaried || Menus.Count < 3;

        return !isVaried && !arePositions && ShareOfItems() < 0.9;
    }

    /// <summary>
    /// Refuses the columns that may be menus only by chance, and adds those that are menus by their spelling alone.
    /// </summary>
    public void Settle(IReadOnlyCollection<int> taken)
    {
        Menus.RemoveAll(menu => taken.Contains(menu.Column));
        if (header.Options.Layout is null && Menus.Count > 0)
            RefuseWords();
        var known = Menus.SelectMany(menu => menu.Items).ToHashSet(AnyCase);
        var others = cells.Keys.Except(Menus.Select(menu => menu.Column)).Except(taken).ToList();
        Menus.AddRange(others.Select(column => SpeltAsMenu(column, known)).OfType<MenuHeader>());
        Menus.Sort((left, right) => left.Column - right.Column);
    }

    private static string CellOf(Row row, int column) => CellText.Plain(row[column]);

    private IEnumerable<MenuHeader> Readings(int column) => MenuHeader.Readings(header, column, Affix);

    private List<string> Answers(int column) => [.. cells[column].Where(header.NamesSome)];

    /// <summary>
    /// A column is a menu if some cell below it names an item of its header, or all of them count its places.
    /// </summary>
    private MenuHeader? ChosenFrom(int column)
    {
        var menus = Readings(column).Where(menu => menu.Items.Length > 1);
        if (!arePositions)
        {
            // Joined letters prove nothing here: a column "name" may hold "man".
            return menus.FirstOrDefault(menu => menu.Items.Any(cells[column].Contains))
                ?? menus.FirstOrDefault(menu =>
                    cells[column]
                        .Any(cell =>
                            cell.AsSpan().ContainsAny(MenuSpelling.Marks) && menu.HoldsSeveral(cell, MenuSpelling.Marks)
                        )
                );
        }
        var answers = Answers(column);
        if (ChoiceCodes.Of(header.Options) is { } codes)
        {
            return menus.FirstOrDefault(menu =>
                menu.Items.Length <= codes.Count && answers.Exists(cell => codes.PlaceOf(cell) >= 0)
            );
        }

        return menus.FirstOrDefault(menu =>
            answers.Count > 0
            && answers.TrueForAll(cell => int.TryParse(cell, out var place) && place >= 0 && place <= menu.Items.Length)
        );
    }

    /// <summary>
    /// Small numbers stand under any header, so only menus whose items all recur in other menus are believed.
    /// </summary>
    private void KeepInterlocking()
    {
        Dictionary<string, int> uses;
        var spared = header.Options.Coding is null ? 0 : 1;
        var distinct = Menus.DistinctBy(menu => string.Join(',', menu.Items.Order(AnyCase)), AnyCase);
        do uses = Uses(spared > 0 ? Menus : distinct);
        while (Menus.RemoveAll(menu => menu.Items.Count(item => uses[item] > 1) < menu.Items.Length - spared) > 0);
    }

    private static Dictionary<string, int> Uses(IEnumerable<MenuHeader> menus) =>
        menus.SelectMany(menu => menu.Items).CountBy(item => item, AnyCase).ToDictionary(AnyCase);

    /// <summary>
    /// A header made of known alternatives is a menu too, though it has one item or nobody chose from it.
    /// </summary>
    private MenuHeader? SpeltAsMenu(int column, HashSet<string> known)
    {
        var answers = Answers(column);
        var menu = Readings(column).FirstOrDefault(menu => menu.Items.All(known.Contains));
        if (menu is { Items.Length: > 1 })
        {
            if (arePositions || answers.TrueForAll(menu.HoldsSeveral))
                return menu;
            var line = header.Sample.Find(row => CellOf(row, column) == answers[0])!.Line;
            var fault = $"is spelt like a menu, but {Row.Excerpt(answers[0])} is not in the menu";
            throw Refusal(column, fault, line, " If the cells are codes for places, list them with --choice-values.");
        }

        if (menu is not null && answers.Contains(menu.Items[0], AnyCase))
            return menu;
        if (answers.Count == 0 || !answers.TrueForAll(known.Contains))
            return null;
        if (MenuSpelling.IsDate(header[column]))
        {
            throw Refusal(
                column,
                "holds alternatives, and Excel may have turned its menu into a date",
                header.Row.Line
            );
        }
        if (!answers.TrueForAll(CellText.IsDigits))
            throw Refusal(column, "holds alternatives, but its header is not a menu of them", header.Row.Line);
        return null;
    }

    private InputException Refusal(int column, string what, int line, string advice = "") =>
        new(
            $"column {header.Excerpt(column)} {what}. Correct it, or pass it over with --ignore-columns.{advice}",
            line
        );

    /// <summary>A column "race" of A and C reads as the menu {r, a, c, e}.</summary>
    private void RefuseWords()
    {
        var uses = Uses(Menus);
        var usualStyle = Menus.CountBy(menu => menu.Style).MaxBy(style => style.Value).Key;
        if (Menus.Find(MayBeWord) is not { } word)
            return;
        throw new InputException(
            $"column {header.Excerpt(word.Column)} may be a menu or something else. "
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
}
