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

    /// <summary>Null unless the table has a column of menus, and none that could hold choices.</summary>
    public static Design? Read(IEnumerable<Grid> tables, ReadOptions options)
    {
        foreach (var table in tables)
        {
            var header = table.Top(options.HeaderLine).FirstOrDefault(row => Array.Exists(row.Cells, IsMenuHeading));
            if (header is null)
                continue;
            var column = Array.FindIndex(header.Cells, IsMenuHeading);
            var rows = table.Below(header).Where(row => row[column] is not "").ToList();
            var others = Enumerable.Range(0, header.Cells.Length).Except([column]);
            var isAlone = others.All(other => header[other] is "");
            if (!isAlone && !others.All(other => HoldsNoChoices(header[other], rows.ConvertAll(row => row[other]))))
                return null;

            // The cells are read as those of any dataset are, by making each row a deferral.
            var plain = new ReadOptions
            {
                Missing = MissingChoice.Keep,
                MenuSeparator = options.MenuSeparator,
                CaseSensitive = options.CaseSensitive,
            };
            var records = new ChoiceRecords(plain, []);
            foreach (var row in rows)
            {
                // Under a lone heading, a menu whose commas were not quoted has spread over several cells.
                var menu = isAlone ? string.Join(',', row.Cells.Where(cell => cell.Length > 0)) : row[column];
                records.Add(row, records.Menu(menu, row.Line), "");
            }
            return Of(records);
        }

        return null;

        bool IsMenuHeading(string name) =>
            name.Equals(options.MenuColumn ?? "menu", StringComparison.OrdinalIgnoreCase);
    }

    private static bool HoldsNoChoices(string heading, List<string> cells) =>
        cells.TrueForAll(cell => cell is "")
        || (
            heading.ToLowerInvariant() is "" or "id" or "trial" or "number" or "round" or "order"
            && cells.Distinct().Count() == cells.Count
        );

    private static Design Of(ChoiceRecords records)
    {
        var subject = records.Entries == 0 ? null : DatasetBuilder.OfOneSubject(records, "", "").Subjects[0];
        var design = subject is { IsTooLarge: false } ? Design.Of(subject).Allowing(AnswerKinds.OneItem) : null;
        if (design is { Domain.Menus.Length: > 0 })
            return design;
        throw new InputException(
            $"a design needs a menu of two or more, and at most {Subject.MostAlternatives} items. "
                + "Part the items with commas or bars, or name the separator with --menu-separator."
        );
    }
}
