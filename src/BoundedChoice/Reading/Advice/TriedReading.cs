namespace BoundedChoice.Reading;

/// <summary>
/// Looks for options under which a table reads as choices: they lie in their menus, and vary as people's do. Codes
/// other than the numbers of places are never tried, since any order of them fits as well as the right one.
/// </summary>
internal sealed class TriedReading(Header header, List<int>? failedMenu = null)
{
    private const int MostColumns = 60;
    private const int MostTrials = 8;

    private readonly List<int> columns =
    [
        .. header.Columns.Where(column => header[column].Length > 0).Take(MostColumns),
    ];

    /// <summary>Null unless one column alone can be the choice.</summary>
    /// <param name="typed">The user's own options, which must not be given twice.</param>
    public string? Advice(ReadOptions typed)
    {
        var candidates = (
            from choice in header.Options.ChoiceColumn is null ? columns : header.Choices
            from menu in header.Options.MenuColumn is null
                ? MenusHolding(choice).Concat(MenusCounted(choice))
                : [header.Menus]
            where !menu.SequenceEqual(failedMenu ?? [])
            select header.Options with
            {
                MenuColumn = Names(menu),
                ChoiceColumn = Names([choice]),
                ChoiceAs = CountsPlaces(choice, menu) ? null : ChoiceAs.Label,
            }
        ).ToList();
        if (
            candidates.Count > (header.Options.MenuColumn is null ? MostTrials : MostColumns)
            || header.Options.Coding is not (null or ChoiceAs.Label)
        )
        {
            return null;
        }

        var sound = candidates.Select(Try).OfType<TableReading>().ToList();
        if (
            sound.DistinctBy(reading => reading.Options.ChoiceColumn).Count() != 1
            || sound.DistinctBy(reading => reading.Table.Menus.Count).Count() != 1
        )
        {
            return null;
        }

        if (WithSubject(sound[0]) is not { } best || best.Ignored.Any(column => MayHoldCodes(best, column)))
            return null;

        (string Name, string? Value, bool IsTyped)[] options =
        [
            ("--header-line", header.Options.HeaderLine == Row.NoLine ? "0" : null, typed.HeaderLine is not null),
            ("--subject-column", best.Options.SubjectColumn, typed.SubjectColumn is not null),
            ("--menu-column", best.Options.MenuColumn, typed.MenuColumn is not null),
            ("--choice-column", best.Options.ChoiceColumn, typed.ChoiceColumn is not null),
        ];
        var added = options.Where(option => option is { Value: not null, IsTyped: false });
        var people = SubjectDoubts.UnnamedPeople(best) is { } doubt ? $"\nThen {doubt}" : "";
        return "Under one reading the choices lie in their menus:\n  "
            + $"{string.Join("\n  ", best.ToDataset().Examples)}\n"
            + $"If that is what people did, add: {string.Join(' ', added.Select(option => $"{option.Name} {CellText.Typed(option.Value!)}"))}{people}";
    }

    /// <summary>
    /// A column that is named like the menu may only number the menus. Empty unless others do better.
    /// </summary>
    public static string OtherMenu(Attempt failed)
    {
        if (
            failed
            is not {
                Layout: Layout.MenuColumn,
                Header: { Options.MenuColumn: null, PossibleChoices: [var choice] } header
            }
        )
        {
            return "";
        }
        var told = new Header(header.Grid, header.Row, header.Options with { ChoiceColumn = header[choice] });
        return new TriedReading(told, header.Menus).Advice(header.Options) is { } advice ? $"\n{advice}" : "";
    }

    /// <summary>
    /// The families of places whose number the choices could be. Prices and ratings are no alternatives.
    /// </summary>
    private IEnumerable<List<int>> MenusCounted(int choice) =>
        from family in FamiliesBeside(choice)
        where
            header.PossibleChoices.Contains(choice)
            && !ColumnNames.IsMeasure(family.Stem)
            && CountsPlaces(choice, [.. family.Columns])
        select family.Columns.ToList();

    /// <summary>Names such as V1, V2 and V3 that take in the choice too number the columns, and no places.</summary>
    private IEnumerable<ColumnFamily> FamiliesBeside(int choice) =>
        ColumnFamily.OfPlaces(header).Where(family => !family.Columns.Contains(choice));

    private bool CountsPlaces(int choice, List<int> menu)
    {
        var rows = header.Sample.FindAll(row => header.NamesSome(row[choice]));
        return menu.Count > 1
            && rows.TrueForAll(row => int.TryParse(row[choice], out var place) && place >= 1 && place <= menu.Count)
            && rows.Exists(row => !menu.Exists(column => CellText.AreAlike(row[column], row[choice])));
    }

    private string Names(IEnumerable<int> some) => string.Join(',', some.Select(column => header[column]));

    /// <summary>Each column of which the choices are a part, and then the columns that hold them in turn.</summary>
    private IEnumerable<List<int>> MenusHolding(int choice)
    {
        var rows = header.Sample.Where(row => header.NamesSome(row[choice])).Take(200).ToList();
        var others = columns.FindAll(column => column != choice && rows.Count > 0);
        foreach (
            var menu in others.Where(menu =>
                rows.TrueForAll(row => row[menu].Contains(row[choice], StringComparison.OrdinalIgnoreCase))
            )
        )
        {
            if (rows.Exists(row => row[menu].Length > row[choice].Length))
                yield return [menu];
        }

        // A place holds the choice in some rows. A copy of the choice holds it in all.
        var places = others.FindAll(column =>
            rows.Count(row => Holds(row, column)) is > 0 and var held && held < rows.Count
        );
        if (places.Count < 2 || !rows.TrueForAll(row => places.Count(column => Holds(row, column)) == 1))
            yield break;

        // A place whose item nobody chose shows only by its name, or by the labels in it.
        var family = FamiliesBeside(choice).FirstOrDefault(family => places.TrueForAll(family.Columns.Contains));
        var labels = places.SelectMany(header.Values).Where(label => label.Any(char.IsLetter)).ToHashSet();
        var unchosen = others.Where(column =>
            !rows.Exists(row => Holds(row, column)) && header.Values(column).Any(labels.Contains)
        );
        yield return family is null ? [.. places.Union(unchosen).Order()] : [.. family.Columns];

        bool Holds(Row row, int column) => CellText.AreAlike(row[column], row[choice]);
    }

    private TableReading? Try(ReadOptions options)
    {
        var attempt = new LayoutChooser(options with { HeaderLine = header.Row.Line }).Read([header.Grid]);
        var isSound =
            attempt?.Reading is { Layout: MenuColumnLayout or PositionsLayout } reading
            && (options.TieValues is not [] || reading.Meanings.Answers.All(answer => answer.Chosen.Length <= 1))
            && reading.Meanings.Answers.Any(answer => answer.Menu.Length > 1)
            && reading.Table.Menus.Count > 1
            && ChoiceDoubts.Sameness(reading) is null
            && MenuDoubts.PlacesForItems(reading) is null;
        return isSound ? attempt!.Reading : null;
    }

    /// <summary>The subject is named only if no other column could be it. Otherwise the next reading warns.</summary>
    private TableReading? WithSubject(TableReading reading)
    {
        if (
            reading.Subject is not { Columns: [], Suspects: [var people] }
            || header.IsGrouping(people)
            || (MayHoldCodes(reading, people) && !reading.Table.By(people).IsContiguous)
        )
        {
            return reading;
        }

        return Try(reading.Options with { SubjectColumn = header[people] });
    }

    /// <summary>
    /// Such a column may be the choice, and the one that lies in the menus only the cheaper or the worse.
    /// </summary>
    private bool MayHoldCodes(TableReading reading, int column)
    {
        var parts = reading.Table.By(column);
        var isNamedOtherwise = ColumnNames.IsSequence(header.Key(column)) || header.IsGrouping(column);
        return header.Options.ChoiceColumn is null
            && !isNamedOtherwise
            && header.Values(column).Distinct().Count() <= reading.Meanings.Answers.Max(answer => answer.Menu.Length)
            && parts.Switches(reading.People) > 0
            && parts.Switches(reading.Table.Menus) > 0;
    }
}
