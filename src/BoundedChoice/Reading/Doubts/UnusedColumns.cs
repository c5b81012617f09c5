namespace BoundedChoice.Reading;

/// <summary>
/// A reading must account for the columns that it leaves out. One that would make as good a subject, menu or choice, or
/// that may change what a code means, is named with its option.
/// </summary>
internal static partial class UnusedColumns
{
    private const int MostOutcomes = 5;
    private const int LeastRows = 8;

    /// <summary>
    /// A column that is named like people cuts across the subjects, or each subject has just one menu.
    /// </summary>
    public static string? RivalSubject(TableReading reading)
    {
        var (header, table, people) = (reading.Header, reading.Table, reading.People);
        if (header.GivenSubject is not null || reading.Subject is not { Columns: [var taken], Counter: null })
            return null;
        return Warning(
            reading,
            from column in Unused(reading)
            where
                header.IsPerson(column)
                && reading.Subject.LikePeople.Contains(column)
                && !table.By(column).IsSameAs(people)
            where table.Menus.Switches(table.By(column)) > 0
            where table.By(column).Switches(people) > 0 || table.Menus.Switches(people) == 0
            select (
                new[] { column },
                $"would make as good a subject as {header.Excerpt(taken)}. If it names the people, pass --subject-column {header.Typed(column)}"
            )
        );
    }

    /// <summary>
    /// A column that is named like a choice lies in the menus, and names other items than those read.
    /// </summary>
    public static string? RivalChoice(TableReading reading)
    {
        if (reading is { Options.ChoiceColumn: not null, Meanings.Coding: ChoiceAs.Label })
            return null;
        return Warning(
            reading,
            from column in Unused(reading).Where(column => IsLikeChoice(reading, column))
            from row in Sample(reading, [column])
                .Where(row => row is { Answer.Chosen: [var own], Items: [var other] } && own != other)
                .Take(1)
            select (
                new[] { column },
                $"names another choice than the one read on {reading.Meanings.InWords(row.Number, row.Line)}. If it is the choice, pass --choice-column {reading.Header.Typed(column)}"
            )
        );
    }

    /// <summary>
    /// Other columns hold other menus with the same choices, or the same menus in an order that changes a code.
    /// </summary>
    public static string? RivalMenu(TableReading reading)
    {
        var (header, unused) = (reading.Header, Unused(reading).ToList());
        var areCodes = reading.Meanings.Coding != ChoiceAs.Label;
        if (reading.Options.MenuColumn is not null || (areCodes && HasLabelledChoices(reading)))
            return null;
        var families = ColumnFamily
            .OfPlaces(header)
            .Select(family => family.Columns)
            .Where(columns => columns.All(unused.Contains));
        return Warning(
            reading,
            from columns in families.Concat(unused.Select(column => new[] { column }))
            let rows = Sample(reading, columns)
            where
                rows.All(row =>
                    row.Items is not null && (areCodes ? IsSameMenu(row) : row.Answer.Chosen.All(row.Items.Contains))
                )
            where
                rows.Any(row =>
                    row.Items!.Length > 1 && (areCodes ? !row.Items.SequenceEqual(row.Answer.Menu) : !IsSameMenu(row))
                )
            where areCodes || rows.DistinctBy(row => string.Join(',', row.Items!.Order())).Skip(1).Any()
            select (
                columns,
                $"would make as good a menu as the one read, and gives other {(areCodes ? "choices" : "menus")}. If it is the menu, pass --menu-column {header.Typed(columns)}"
            )
        );

        static bool IsSameMenu(SampleRow row) => row.Items!.Order().SequenceEqual(row.Answer.Menu.Order());
    }

    /// <summary>A column holds alternatives that are never in the menu of their row, as a decoy's would.</summary>
    public static string? FurtherPlace(TableReading reading)
    {
        if (reading is not { Layout: PositionsLayout { Places.Columns: var places }, Options.MenuColumn: null })
            return null;
        return Warning(
            reading,
            from column in Unused(reading)
            let rows = Sample(reading, [column]).Where(row => row.Items is not [])
            where rows.All(row => row.Items is [var item] && !row.Answer.Menu.Contains(item))
            where rows.Count() >= LeastRows && rows.DistinctBy(row => row.Items![0]).Count() > 1
            select (
                new[] { column },
                $"holds alternatives, but is not read. If they were on offer too, pass --menu-column {reading.Header.Typed([.. places, column])}"
            )
        );
    }

    /// <summary>In a wide table, p0110 is no menu of distinct digits, which shows that p0102 is misread too.</summary>
    public static string? FurtherMenu(TableReading reading)
    {
        if (reading.Layout is not WideLayout wide)
            return null;
        var header = reading.Header;
        var shapes = wide.Roles.Keys.Select(Shape).ToHashSet();
        var answers = reading.Records.Answers.Select(answer => answer.Choice).ToHashSet();
        return Warning(
            reading,
            from column in header.Columns.Except(reading.Roles.Keys)
            where
                shapes.Contains(Shape(column))
                && header.Values(column).Any()
                && header.Values(column).All(answers.Contains)
            select (
                new[] { column },
                "is named and filled like the menus, but is not read as one. If it is one, put _ between the items of every header, as in 1_10"
            )
        );

        string Shape(int column) => string.Concat(header[column].Select(letter => char.IsDigit(letter) ? '0' : letter));
    }

    /// <summary>A column that varies apart from the choices may say which item stood where.</summary>
    public static string? KeyToCodes(TableReading reading)
    {
        var areCodes = reading.Meanings.Coding != ChoiceAs.Label && !HasLabelledChoices(reading);
        var areSidesKnown = reading.Layout is PositionsLayout { Places.HasSides: true };
        return Warning(
            reading,
            from column in Unused(reading)
            let key = reading.Header.Key(column)
            let cells = reading.Table.Cells(column).Values
            let saysSide = (cells.Count == 2 && SideWord().IsMatch(key))
                || (cells.TrueForAll(IsSide) && !key.Contains("hand"))
                || (SideWord().IsMatch(key) && LiesInMenus(reading, column))
            where areCodes && cells.Count > 1
            where (saysSide && !areSidesKnown) || SaysSwap(key, cells)
            let rows = Sample(reading, [column])
            where
                rows.GroupBy(row => reading.Records.Answers[row.Number].Choice)
                    .Any(alike => alike.DistinctBy(row => row.Cells[0]).Skip(1).Any())
            where !rows.All(row => row.Items is [var item] && item == row.Answer.Menu[0])
            select (
                new[] { column },
                "may say which item stood where, but the choices are read as places in the menus as they are written. If it does, write each menu in the order shown, or give the label of the chosen item"
            )
        );

        // As do a flag 'swapped', the cells 'normal' and 'reversed', or AB and BA.
        static bool SaysSwap(string key, List<string> cells) =>
            cells is [var one, var other]
            && (SwapWord().IsMatch($"{key} {one} {other}") || one.SequenceEqual(other.Reverse()));

        static bool IsSide(string cell) =>
            cell.ToLowerInvariant() is "l" or "r" or "left" or "right" or "top" or "bottom";
    }

    /// <summary>A column marks some rows as ties, by its name or its cells, and one item is read as chosen there.</summary>
    public static string? UnreadTies(TableReading reading)
    {
        var header = reading.Header;
        var counted = reading.Layout is PairCountsLayout ? header.Columns.Except(reading.Roles.Keys) : [];
        return Warning(
            reading,
            from column in Unused(reading)
                .Where(MarksTies)
                .Concat(counted.Where(column => header[column].AsSpan().ContainsAny('=', '~')))
            select (
                new[] { column },
                "may mark ties, but is not read. If it does, give each tie a row with 'tie' as its choice, and see --tie-values"
            )
        );

        bool MarksTies(int column)
        {
            // Beside a winner and a loser, a draw is no lottery's.
            var isDraw = header.Key(column) == "draw" && reading.Records.Places == PlaceKind.None;
            var isFlag = (isDraw || TieWord().IsMatch(header.Name(column))) && header.HoldsFlags(column);
            var cells = reading.Table.Cells(column).Values;
            return cells.Count > 1
                && (isFlag || (cells.Count <= MostOutcomes && cells.Exists(IsTie)))
                && Sample(reading, [column])
                    .Any(row =>
                        row.Answer is { Chosen: [_], Menu.Length: > 1 }
                        && (isFlag ? Flags.Parse(row.Cells[0]) == true : IsTie(row.Cells[0]))
                    );
        }

        bool IsTie(string cell) =>
            reading.Options.TieValues.Any(tie => tie.Any(char.IsLetter) && CellText.AreAlike(tie, cell))
            || ColumnNames.Key(cell) is "tie" or "tied" or "draw" or "indifferent";
    }

    public static IEnumerable<int> Unused(TableReading reading) =>
        reading.Layout.HasRowForEachSubject ? [] : reading.Ignored;

    private static string? Warning(TableReading reading, IEnumerable<(int[] Columns, string Doubt)> doubts) =>
        doubts
            .Select(each =>
                $"column {reading.Header.Joint(each.Columns)} {each.Doubt}; if not, --ignore-columns {reading.Header.Typed(each.Columns)}."
            )
            .FirstOrDefault();

    /// <summary>Such a column bears the codes out, or else has a doubt of its own.</summary>
    private static bool HasLabelledChoices(TableReading reading) =>
        Unused(reading).Any(column => IsLikeChoice(reading, column));

    private static bool LiesInMenus(TableReading reading, int column) =>
        Sample(reading, [column]).All(row => row.Items?.Length <= 1 && row.Items.All(row.Answer.Menu.Contains));

    /// <summary>Where items are numbered, a column with the place of each choice can lie in the menus too.</summary>
    private static bool IsLikeChoice(TableReading reading, int column) =>
        ColumnNames.SaysChosen(reading.Header.Key(column))
        && LiesInMenus(reading, column)
        && !Sample(reading, [column])
            .All(row => row.Answer.Chosen is not [var item] || row.Cells[0] == $"{row.Answer.Menu.IndexOf(item) + 1}");

    /// <summary>The first rows, with the alternatives that some columns name there.</summary>
    private static IEnumerable<SampleRow> Sample(TableReading reading, int[] columns)
    {
        var alternatives = reading.Meanings.Alternatives;
        return from entry in Enumerable.Range(0, Math.Min(reading.Table.Entries, Header.SampleRows))
            let cells = Array.ConvertAll(columns, column => CellText.Plain(reading.Table.CellAt(column, entry)))
            let items = cells
                .Where(cell => !reading.Records.IsMissing(cell))
                .SelectMany(Split)
                .Select(alternatives.Find)
                .ToList()
            select new SampleRow(
                reading.Records.AnswersOf(entry)[0],
                reading.Records.Lines[entry],
                reading.Table.AnswerOf(entry),
                cells,
                items.Contains(null) ? null : [.. items.OfType<int>()]
            );

        string[] Split(string cell) =>
            alternatives.Has(cell)
                ? [cell]
                : MenuSpelling.TrySplit(
                    cell,
                    cell.AsSpan().ContainsAny(MenuSpelling.Marks) ? MenuSpelling.Marks : alternatives.Separator
                ) ?? [cell];
    }

    [GeneratedRegex("side|left|right|posit")]
    private static partial Regex SideWord();

    [GeneratedRegex(
        @"^(?i:equal|both|same|either|no_?pref(erence)?)$|(^|[\W_])(?i:tied?|indifferent|is_?(tie|draw))($|[\W_])|[a-z]Tied?$"
    )]
    private static partial Regex TieWord();

    [GeneratedRegex("swap|flip|revers|counterbal|mirror|mapping", RegexOptions.IgnoreCase)]
    private static partial Regex SwapWord();

    /// <summary><c>Items</c> is null if a cell holds anything but alternatives.</summary>
    private sealed record SampleRow(int Number, int Line, ResolvedAnswer Answer, string[] Cells, int[]? Items);
}
