namespace BoundedChoice.Reading;

/// <summary>One way to read a column's header as a menu.</summary>
/// <param name="Parts">The header's parts, with any padding.</param>
/// <param name="Separator">What stands between them.</param>
internal sealed partial record MenuHeader(int Column, string[] Parts, string Separator)
{
    private static readonly string[] Separators = [",", ";", "|", " ", "_", ".", "-", "/", ":", ">", ""];

    /// <summary>The parts without padding that repeats.</summary>
    public string[] Items { get; } =
        Array.FindAll(Parts, part => !Padding.Usual.Contains(part) || Parts.Count(part.Equals) == 1);

    /// <summary>Menus of one file are written alike, so a header of another style is suspect.</summary>
    public (string Separator, bool IsUpper) Style =>
        (Separator, Separator.Length == 0 && Items.All(item => char.IsUpper(item[0])));

    /// <summary>Whether a cell lists several of the items, with this between them.</summary>
    public bool HoldsSeveral(string cell, string separator) =>
        MenuSpelling.TrySplit(cell, separator) is { Length: > 1 } parts
        && parts.All(part => Items.Contains(part, StringComparer.OrdinalIgnoreCase));

    public bool HoldsSeveral(string cell) => HoldsSeveral(cell, MenuSpelling.Marks) || HoldsSeveral(cell, Separator);

    /// <summary>The likeliest first. Only the user can say what a code under x&gt;y means.</summary>
    public static IEnumerable<MenuHeader> Readings(Header header, int column, HeaderAffix affix)
    {
        if (affix.Strip(header.Name(column)) is not { } name)
            return [];
        return from text in (string[])[WithoutAdditions(name, header), name]
            from separator in header.Options.MenuSeparator is { } given ? [given] : Separators
            where separator != ">" || header.Options is { ChoiceValues: not null } or { MenuSeparator: not null }
            where
                separator.Length > 0
                    ? text.Contains(separator, StringComparison.Ordinal)
                    : text.All(char.IsLetter) || text.All(char.IsDigit)
            let parts = MenuSpelling
                .TrySplit(text, separator)
                ?.Where(item => !MenuSpelling.IsConnective(item))
                .ToArray()
            let menu = new MenuHeader(column, parts ?? [], separator)
            where menu.Items.Length > 0 && menu.Items.Distinct().Count() == menu.Items.Length
            select menu;
    }

    /// <summary>
    /// R and Stata put X or v before a name that starts with a digit, and a repeated name gets a number, as in AB.1.
    /// </summary>
    private static string WithoutAdditions(string name, Header header)
    {
        if (
            NumberedRepeat().Match(name).Groups["menu"] is { Success: true, Value: var menu }
            && (!menu.Any(char.IsDigit) || header.Row.Cells.Contains(menu))
        )
        {
            name = menu;
        }
        return Prefixed().Match(name) is { Success: true } prefixed ? prefixed.Groups[1].Value : name;
    }

    [GeneratedRegex(@"^((?<menu>\D{2,}?)[._ ]*|(?<menu>[Xxv]?[0-9]+)[._]+)[0-9]+$")]
    private static partial Regex NumberedRepeat();

    [GeneratedRegex(@"^[Xxv]\.?([0-9][0-9._]*?)\.?$")]
    private static partial Regex Prefixed();
}
