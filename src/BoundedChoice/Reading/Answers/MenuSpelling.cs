namespace BoundedChoice.Reading;

/// <summary>
/// The ways to write a menu in one cell. One way is settled for a whole file, so that a label may hold a space.
/// </summary>
internal static partial class MenuSpelling
{
    /// <summary>Any of these separates items, in a file where no cell has two of them.</summary>
    public const string Marks = ",;|";

    /// <summary>
    /// The separator of a file's menu cells: <see cref="Marks"/>, a space, or nothing for joined letters.
    /// </summary>
    public static string Guess(
        IReadOnlyList<(string Text, int Line)> menus,
        IReadOnlyCollection<string> choices,
        bool areChoicesPartsOfMenus
    )
    {
        var marked = false;
        foreach (var (text, line) in menus)
        {
            var unquoted = text.Contains('"') ? QuotedItem().Replace(text, "x") : text;
            var marks = Marks.Where(mark => TrySplit(unquoted, mark.ToString()) is null or { Length: > 1 }).ToList();
            if (marks.Count > 1)
            {
                throw new InputException(
                    $"the menu {Row.Excerpt(text)} could be split at '{marks[0]}' or at '{marks[1]}'. "
                        + "Say which with --menu-separator.",
                    line
                );
            }

            marked |= marks.Count == 1;
        }
        if (marked)
            return Marks;

        // Cells are joined letters only where the choices are single letters, or else sets of their menus' letters.
        if (menus.Any(menu => TrySplit(menu.Text, " ") is { Length: > 1 }))
            return Connective(" ") is { } word ? $" {word} " : " ";
        var (letters, words) = (
            choices.Count(choice => new StringInfo(choice).LengthInTextElements == 1),
            choices.Count
        );
        var areLetters = 2 * letters >= words || (letters > 0 && areChoicesPartsOfMenus);
        return areLetters && menus.Any(menu => Unwrap(menu.Text).Length > 1) ? Connective("") ?? "" : Marks;

        // As in "a or b" and "a/b": the second part of every longer menu joins items, and is not one.
        string? Connective(string separator)
        {
            var longer = menus
                .Select(menu => TrySplit(menu.Text, separator))
                .OfType<string[]>()
                .Where(parts => parts.Length > 1);
            var seconds = longer.Select(parts => parts.Length > 2 ? parts[1] : "").Distinct().ToList();
            return seconds is [var part] && IsConnective(part) && !choices.Contains(part) ? part : null;
        }
    }

    public static bool IsConnective(string part) =>
        part.ToLowerInvariant()
            is "or"
                or "and"
                or "vs"
                or "vs."
                or "versus"
                or "/"
                or "-"
                or "+"
                or "&"
                or "_"
                or ":"
                or ".";

    /// <summary>
    /// Whether a cell reads as Excel writes a date, which is what it makes of a menu such as 1-2 or 1/2/3.
    /// </summary>
    public static bool IsDate(string text) =>
        text.Length is >= 5 and <= 19
        && char.IsLetterOrDigit(text[0])
        && text.AsSpan().ContainsAny("-/.")
        && Date().IsMatch(text);

    public static string Describe(string separator) =>
        separator switch
        {
            Marks => "",
            "" => "; menus as joined letters",
            " " => "; menu items split at spaces",
            _ => $"; menu items split at '{separator}'",
        };

    /// <summary>Null if an item is missing between two separators.</summary>
    public static string[]? TrySplit(string text, string separator)
    {
        text = Unwrap(text);
        var items = new List<string>();
        for (var place = 0; place < text.Length; )
        {
            if (char.IsWhiteSpace(text[place]))
            {
                place++;
                continue;
            }
            var (item, end) =
                separator.Length == 0
                    ? (
                        StringInfo.GetNextTextElement(text, place),
                        place + StringInfo.GetNextTextElementLength(text, place)
                    )
                    : Quoted(text, place, separator) ?? Bare(text, place, separator);
            if (item.Length == 0)
                return null;
            items.Add(item);
            place = end;
        }
        return [.. items];
    }

    /// <summary>
    /// Takes off one pair of brackets, or R's c( ), unless they close before the end, as in "(1),(2)".
    /// </summary>
    private static string Unwrap(string text)
    {
        var inner = text is ['c', '(', .., ')'] ? text[1..] : text;
        if (inner is not (['{', .., '}'] or ['[', .., ']'] or ['(', .., ')']))
            return text;
        for (int place = 1, depth = 1; place < inner.Length - 1; place++)
        {
            if (inner[place] == inner[0])
                depth++;
            if (inner[place] == inner[^1])
                depth--;
            if (depth == 0)
                return text;
        }
        return inner[1..^1].Trim();
    }

    private static (string Item, int End) Bare(string text, int start, string separator)
    {
        var end = start;
        while (end < text.Length && SeparatorAt(text, end, separator) == 0)
            end++;
        return (text[start..end].Trim(), end + (end < text.Length ? SeparatorAt(text, end, separator) : 0));
    }

    /// <summary>An item in quotes, if the closing quote ends the item. A doubled quote stands for itself.</summary>
    private static (string Item, int End)? Quoted(string text, int start, string separator)
    {
        var closing = text[start] switch
        {
            '\'' => '\'',
            '"' => '"',
            '‘' => '’',
            '“' => '”',
            _ => '\0',
        };
        if (closing == 0)
            return null;
        var item = new StringBuilder();
        for (var place = start + 1; place < text.Length; place++)
        {
            if (text[place] != closing || (++place < text.Length && text[place] == closing))
            {
                item.Append(text[place]);
                continue;
            }
            while (place < text.Length && text[place] == ' ' && separator != " ")
                place++;
            var width = place < text.Length ? SeparatorAt(text, place, separator) : 0;
            return place == text.Length || width > 0 ? (item.ToString().Trim(), place + width) : null;
        }
        return null;
    }

    private static int SeparatorAt(string text, int place, string separator) =>
        separator switch
        {
            Marks => Marks.Contains(text[place]) ? 1 : 0,
            " " => char.IsWhiteSpace(text[place]) ? 1 : 0,
            _ => text.AsSpan(place).StartsWith(separator) ? separator.Length : 0,
        };

    [GeneratedRegex(
        """
            ^( (19|20)\d\d-\d\d-\d\d (\ 00:00(:00)?)?
             | \d\d?[/.-]\d\d?[/.-](19|20)\d\d
             | \d\d?[-.]\ ?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(-\d\d(\d\d)?)?
             | (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)-\d\d? )$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase
    )]
    private static partial Regex Date();

    [GeneratedRegex("""(?<=^|[,;|{\[(]\s*)"([^"]|"")*"(?=\s*([,;|}\])]|$))""")]
    private static partial Regex QuotedItem();
}
