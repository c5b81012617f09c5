namespace BoundedChoice.Reading;

/// <summary>Headers such as s1s10, whose numbered items have only letters between them.</summary>
internal static partial class NumberedHeaders
{
    /// <summary>They would be split into characters, so they are refused until the user says what parts them.</summary>
    public static void Refuse(Header header)
    {
        var menus = header.Columns.Select(column => Numbers().Match(header.Name(column))).Where(match => match.Success);
        var alike = menus
            .GroupBy(menu => (Prefix: menu.Groups[1].Value, Separator: menu.Groups[3].Value))
            .MaxBy(same => same.Count());
        if (header.Options.MenuSeparator is not null || alike is null || alike.Count() < 3)
            return;

        // In a grid such as q1a1, q1a2, some header has one number twice.
        var pairs = alike.Select(menu => (First: menu.Groups[2].Value, Last: menu.Groups[4].Value)).ToList();
        if (
            pairs.Exists(pair => pair.First == pair.Last)
            || !pairs.Exists(pair => pairs.Exists(other => other.First == pair.Last))
        )
        {
            return;
        }
        var options = $"{new HeaderAffix(alike.Key.Prefix, "").AsOptions()} --menu-separator {alike.Key.Separator}";
        throw new InputException(
            $"headers such as {Row.Excerpt(alike.Last().Value)} may be menus of numbered items. If they are, pass {options.Trim()}. "
                + "If the cells are codes for the first and second item, list those with --choice-values.",
            header.Row.Line
        );
    }

    [GeneratedRegex(@"^(\D*)([0-9]+)(?:(\p{L}+)([0-9]+))+$")]
    private static partial Regex Numbers();
}
