using System.Text;

namespace BoundedChoice.Reading;

/// <summary>A design that is given by its menus alone.</summary>
internal static class MenuList
{
    /// <summary>In <c>ab,ac,abc</c> each letter is an item, and in <c>tea|milk,tea|juice</c> bars part them.</summary>
    public static Design Parse(string text)
    {
        var menus = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(menu =>
                text.Contains('|')
                    ? menu.Split('|', StringSplitOptions.TrimEntries)
                    : [.. menu.EnumerateRunes().Select(letter => $"{letter}")]
            )
            .ToList();
        var isUnclear =
            menus is []
            || (
                !text.Contains('|')
                && !menus.TrueForAll(menu => menu.All(item => Rune.IsLetterOrDigit(Rune.GetRuneAt(item, 0))))
            );
        if (
            isUnclear
            || menus.Exists(menu => menu.Length < 2 || menu.Contains("") || menu.Distinct().Count() < menu.Length)
        )
        {
            throw new InputException(
                $"design '{text}' is no file, and no list of menus with two or more distinct items each. "
                    + "Write a design as 4, 5:2,4,5, ab,ac,abc or tea|milk,tea|juice."
            );
        }

        return Design.Of(Subject.Create("", menus.Select(menu => (menu, menu[0]))));
    }

    /// <summary>
    /// Null unless the table has a column of menus, and none that could hold choices. The cells are read as those of
    /// any
    /// dataset are, by making each row a deferral.
    /// </summary>
    public static Design? Read(IEnumerable<Grid> tables, ReadOptions options)
    {
        foreach (var table in tables)
        {
            var header = table.Top(options.HeaderLine).FirstOrDefault(row => Array.Exists(row.Cells, IsMenuHeading));
            if (header is null)
                continue;
            var column = Array.FindIndex(header.Cells, IsMenuHeading);
            var rows = table.Below(header).Where(row => row[column].Trim().Length > 0).ToList();
            var isAlone = header.Cells.Count(name => name.Trim().Length > 0) == 1;
            if (
                !isAlone
                && !Enumerable
                    .Range(0, header.Cells.Length)
                    .All(other =>
                        other == column || HoldsNoChoices(header[other], rows.ConvertAll(row => row[other].Trim()))
                    )
            )
            {
                return null;
            }

            // Under a lone heading, a menu whose commas were not quoted has spread over several cells.
            return Of(
                rows.Select(row => isAlone ? string.Join(',', row.Cells.Where(cell => cell.Length > 0)) : row[column]),
                options
            );
        }

        return null;

        bool IsMenuHeading(string name) =>
            name.Trim().Equals(options.MenuColumn ?? "menu", StringComparison.OrdinalIgnoreCase);
    }

    private static bool HoldsNoChoices(string heading, List<string> cells) =>
        cells.TrueForAll(cell => cell is "")
        || (
            heading.Trim().ToLowerInvariant() is "" or "id" or "trial" or "number" or "round" or "order"
            && cells.Distinct().Count() == cells.Count
        );

    private static Design Of(IEnumerable<string> menus, ReadOptions options)
    {
        var rows = string.Concat(
            menus.Select(menu => $"s,\"{menu.Replace("\"", "\"\"", StringComparison.Ordinal)}\",\n")
        );
        var plain = new ReadOptions
        {
            SubjectColumn = "subject",
            MenuColumn = "menu",
            ChoiceColumn = "choice",
            Delimiter = ',',
            Missing = MissingChoice.Keep,
            MenuSeparator = options.MenuSeparator,
            CaseSensitive = options.CaseSensitive,
        };
        try
        {
            var subject = DatasetReader
                .Read(new MemoryStream(Encoding.UTF8.GetBytes($"subject,menu,choice\n{rows}")), "", plain)
                .Subjects[0];
            if (
                !subject.IsTooLarge
                && Design.Of(subject).Allowing(AnswerKinds.OneItem) is { Domain.Menus.Length: > 0 } design
            )
            {
                return design;
            }
        }
        catch (InputException fault)
        {
            throw new InputException(
                fault.Line is > 1 and var line ? $"in menu {line - 1}: {fault.Cause}" : fault.Cause
            );
        }

        throw new InputException(
            $"a design needs a menu of two or more, and at most {Subject.MostAlternatives} items. "
                + "Part the items with commas or bars, or name the separator with --menu-separator."
        );
    }
}
