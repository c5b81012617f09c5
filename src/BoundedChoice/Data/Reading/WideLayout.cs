namespace BoundedChoice.Data.Reading;

/// <summary>
/// A row for each subject and a column for each menu. A column is a menu if some cell below it names an item of its
/// header.
/// </summary>
internal sealed class WideLayout(Header header, int? subject, List<MenuHeader> menus) : TableLayout(header)
{
    public override string Description =>
        $"wide layout ({menus.Count} menu columns, "
        + $"{(subject is { } column ? $"subject {Row.Excerpt(Header[column])}" : "subjects numbered from 1")}"
        + $"{Header.DescribeIgnored([subject, .. menus.Select(menu => (int?)menu.Column)])})";

    public static WideLayout? Match(Header header, List<Row> below, ReadOptions options)
    {
        var cells = header.Columns.ToDictionary(
            column => column,
            column =>
                below
                    .Where(row => column < row.Cells.Length)
                    .Select(row => ChoiceRecords.Plain(row.Cells[column]))
                    .ToHashSet(StringComparer.OrdinalIgnoreCase)
        );
        var menus = cells
            .Keys.SelectMany(column =>
                MenuHeader
                    .Readings(header, column, options)
                    .Where(menu => menu.Items.Length > 1 && menu.Items.Any(cells[column].Contains))
                    .Take(1)
            )
            .ToList();
        if (menus.Count < (options.Layout == Layout.Wide ? 1 : 2))
            return null;
        var subject = header.RequireNamedSubject();
        menus.RemoveAll(menu => menu.Column == subject);
        var others = cells
            .Keys.Where(column => column != subject && !menus.Exists(menu => menu.Column == column))
            .ToList();
        if (options.Layout is null)
            RefuseChanceMatches(header, menus, cells);

        var known = menus.SelectMany(menu => menu.Items).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var column in others)
        {
            // A header made of known alternatives is a menu too, though it has one item or nobody chose from it.
            var answers = cells[column]
                .Where(cell => !ChoiceRecords.IsUsuallyMissing(cell) && options.MissingValues?.Contains(cell) != true)
                .ToList();
            var menu = MenuHeader
                .Readings(header, column, options)
                .FirstOrDefault(menu => menu.Items.All(known.Contains));
            if (
                menu is not null
                && (
                    menu.Items.Length > 1
                        ? answers.Count == 0
                        : answers.Contains(menu.Items[0], StringComparer.OrdinalIgnoreCase)
                )
            )
            {
                menus.Add(menu);
            }
            else if (menu is { Items.Length: > 1 })
            {
                throw Doubt(
                    $"is spelt like a menu, but {Row.Excerpt(answers[0])} is not in the menu. Correct it",
                    column,
                    below
                        .Find(row => row.Cells.Length > column && ChoiceRecords.Plain(row.Cells[column]) == answers[0])
                        .Line
                );
            }
            else if (answers.TrueForAll(known.Contains) && answers.Exists(answer => !answer.All(char.IsAsciiDigit)))
            {
                throw Doubt(
                    "holds alternatives, but its header is not a menu of them. Correct it",
                    column,
                    header.Row.Line
                );
            }
        }
        menus.Sort((left, right) => left.Column - right.Column);

        // R and pandas write row names under an empty header. Unless they only count the rows, they name the subjects.
        if (
            subject is null
            && cells.TryGetValue(0, out var first)
            && header[0].Length == 0
            && first.Any(cell => !cell.All(char.IsAsciiDigit))
        )
        {
            subject = 0;
        }

        return menus.Count == 0 ? null : new WideLayout(header, subject, menus);

        InputException Doubt(string what, int column, int line) =>
            new($"column {Row.Excerpt(header[column])} {what}, or pass it over with --ignore-columns.", line);
    }

    public override void Read(IEnumerable<Row> rows, ChoiceRecords records)
    {
        var offered = menus.ConvertAll(menu => records.Menu(menu.Items, Header.Row.Line));
        var lines = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            if (!Header.Accepts(row, Math.Max(menus[^1].Column, subject ?? 0), skipsBlank: subject is not null))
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

    /// <summary>
    /// A column "race" of A and C reads as the menu {r, a, c, e}, and "choice_a_b" as a menu with an item "choice".
    /// </summary>
    private static void RefuseChanceMatches(
        Header header,
        List<MenuHeader> menus,
        Dictionary<int, HashSet<string>> cells
    )
    {
        if (menus.Count == 0)
            return;
        var uses = menus
            .SelectMany(menu => menu.Items)
            .CountBy(item => item, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var usual = menus.CountBy(menu => menu.Style).MaxBy(style => style.Value).Key;
        foreach (var menu in menus)
        {
            var strangers = menu.Items.Where(item => uses[item] == 1).ToList();
            var isWordLike =
                menu.Separator.Length == 0
                && !menu.Items.SequenceEqual(menu.Items.Order(StringComparer.OrdinalIgnoreCase));
            if (
                menu.Style != usual
                    ? strangers.Count > 0
                    : isWordLike
                        && menu.Items.Length > 2
                        && strangers.Count(item => !cells[menu.Column].Contains(item)) > 1
            )
            {
                throw new InputException(
                    $"column {Row.Excerpt(header[menu.Column])} may be a menu or something else. "
                        + "Pass it over with --ignore-columns, or keep it with --layout wide.",
                    header.Row.Line
                );
            }
        }
        if (
            menus.TrueForAll(menu =>
                menu.Items.Length > 2
                && menu.Items[0] == menus[0].Items[0]
                && !cells[menu.Column].Contains(menu.Items[0])
            )
        )
        {
            throw new InputException(
                $"every menu's header starts with {Row.Excerpt(menus[0].Items[0])}, which nobody chose. "
                    + "If it is a prefix, remove it; if it is an alternative, pass --layout wide.",
                header.Row.Line
            );
        }
    }
}
