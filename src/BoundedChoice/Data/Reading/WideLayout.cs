using System.Text.RegularExpressions;

namespace BoundedChoice.Data.Reading;

/// <summary>A row for each subject and a column for each menu. A column is a menu if some cell below it names an item of its header.</summary>
internal sealed partial class WideLayout(Header header, int? subject, List<(int Column, string[] Items)> menus) : TableLayout(header)
{
    public override string Description =>
        $"wide layout ({menus.Count} menu columns, {(subject is { } column ? $"subject {Row.Excerpt(Header[column])}" : "subjects numbered from 1")}"
        + $"{Header.DescribeIgnored([subject, .. menus.Select(menu => (int?)menu.Column)])})";

    public static WideLayout? Match(Header header, List<Row> below, ReadOptions options)
    {
        var cells = header.Columns.ToDictionary(column => column, column => below.Where(row => column < row.Cells.Length)
            .Select(row => ChoiceRecords.Plain(row.Cells[column])).ToHashSet(StringComparer.OrdinalIgnoreCase));
        var menus = (from column in cells.Keys
                     let items = Readings(header[column], options).FirstOrDefault(items => items.Length > 1 && items.Any(cells[column].Contains))
                     where items is not null
                     select (Column: column, Items: items)).ToList();
        if (menus.Count < (options.Layout == Layout.Wide ? 1 : 2)) return null;
        var subject = header.RequireNamedSubject();
        menus.RemoveAll(menu => menu.Column == subject);
        var others = cells.Keys.Where(column => column != subject && !menus.Exists(menu => menu.Column == column)).ToList();
        if (options.Layout is null) RefuseChanceMatches(header, menus, cells);

        // A header made of known alternatives is a menu too, though nobody chose from it or every cell below it is wrong.
        var known = menus.SelectMany(menu => menu.Items).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var column in others)
        {
            if (Readings(header[column], options).FirstOrDefault(items => items.All(known.Contains)) is { } items)
                menus.Add((column, items));
            else if (cells[column].Any(cell => known.Contains(cell) && !cell.All(char.IsAsciiDigit)) && cells[column].All(cell => known.Contains(cell) || ChoiceRecords.IsUsuallyMissing(cell)))
                throw new InputException($"column {Row.Excerpt(header[column])} holds alternatives, but its header is not a menu of them. Correct it, or pass it over with --ignore-columns.", header.Row.Line);
        }
        menus.Sort((left, right) => left.Column - right.Column);

        // R and pandas write row names under an empty header. Unless they only count the rows, they name the subjects.
        if (subject is null && cells.TryGetValue(0, out var first) && header[0].Length == 0 && first.Any(cell => !cell.All(char.IsAsciiDigit))) subject = 0;
        return menus.Count == 0 ? null : new WideLayout(header, subject, menus);
    }

    public override void Read(IEnumerable<Row> rows, ChoiceRecords records)
    {
        var offered = menus.ConvertAll(menu => records.Menu(menu.Items, Header.Row.Line));
        var lines = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            if (!Header.Accepts(row, Math.Max(menus[^1].Column, subject ?? 0))) continue;
            var id = subject is { } column ? SubjectIn(row, column, records) : $"{lines.Count + 1}";
            if (!lines.TryAdd(id, row.Line))
                throw new InputException($"subject {Row.Excerpt(id)} already has a row, on line {lines[id]}. Give each subject one row, or name another --subject-column.", row.Line);
            for (var menu = 0; menu < menus.Count; menu++) records.Add(id, offered[menu], row.Cells[menus[menu].Column], row.Line);
        }
    }

    /// <summary>A column "form" of f and m reads as a menu {f, o, r, m}. Two items that appear nowhere else give it away.</summary>
    private static void RefuseChanceMatches(Header header, List<(int Column, string[] Items)> menus, Dictionary<int, HashSet<string>> cells)
    {
        var uses = menus.SelectMany(menu => menu.Items).CountBy(item => item, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, items) in menus)
        {
            if (header[column].All(char.IsLetterOrDigit) && items.Count(item => uses[item] == 1 && !cells[column].Contains(item)) > 1
                && items.Count(item => uses[item] > 1) < 2)
            {
                throw new InputException(
                    $"column {Row.Excerpt(header[column])} may be a menu or something else. Keep it with --layout wide, or pass it over with --ignore-columns.",
                    header.Row.Line);
            }
        }
    }

    /// <summary>The menus that a header could spell, likeliest first. R turns separators into dots, and marks a repeat as AB.1.</summary>
    private static IEnumerable<string[]> Readings(string name, ReadOptions options) =>
        from text in (string[])[RepeatMark().Match(name) is { Success: true } repeat ? repeat.Groups[1].Value : name, name]
        from separator in options.MenuSeparator is { } given ? [given] : (string[])[",", ";", "|", " ", "_", ".", "-", "/", ""]
        where separator.Length > 0 ? text.Contains(separator, StringComparison.Ordinal) : text.All(char.IsLetterOrDigit)
        let items = MenuSpelling.TrySplit(text, separator)
        where items is { Length: > 0 } && items.Distinct().Count() == items.Length
        select items;

    [GeneratedRegex(@"^(\D+?)[._]+[0-9]+$")]
    private static partial Regex RepeatMark();
}
