using System.Text.RegularExpressions;

namespace BoundedChoice.Data.Reading;

/// <summary>One way to read a column's header as a menu.</summary>
internal sealed partial record MenuHeader(int Column, string[] Items, string Separator)
{
    private static readonly string[] Separators = [",", ";", "|", " ", "_", ".", "-", "/", ""];

    /// <summary>Menus of one file are written alike, so a header of another style is suspect.</summary>
    public (string Separator, bool IsUpper) Style =>
        (Separator, Separator.Length == 0 && Items.All(item => char.IsUpper(item[0])));

    /// <summary>The likeliest first.</summary>
    public static IEnumerable<MenuHeader> Readings(Header header, int column, ReadOptions options) =>
        from text in (string[])[WithoutAdditions(header[column], header), header[column]]
        from separator in options.MenuSeparator is { } given ? [given] : Separators
        where
            separator.Length > 0
                ? text.Contains(separator, StringComparison.Ordinal)
                : text.All(char.IsLetter) || text.All(char.IsDigit)
        let items = MenuSpelling.TrySplit(text, separator)?.Where(item => !MenuSpelling.IsConnective(item)).ToArray()
        where items is { Length: > 0 } && items.Distinct().Count() == items.Length
        select new MenuHeader(column, items, separator);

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
