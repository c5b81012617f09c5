namespace BoundedChoice.Reading;

/// <summary>Doubts about the menus and their labels.</summary>
internal static partial class MenuDoubts
{
    private const int LeastCommon = 5;
    private const int MostCompared = 200;

    /// <summary>In columns of places, a mark of a missing value such as NA may be the name of an alternative.</summary>
    public static string? GapLikeLabel(TableReading reading)
    {
        var records = reading.Records;
        if (
            reading.Layout is not PositionsLayout { Places.Columns: var columns }
            || reading.Options.MissingValues is not null
        )
        {
            return null;
        }
        if (records.Menus.Where(menu => menu.Cells.Any(IsMark)).ToList() is not [var first, ..] marked)
            return null;

        // Where each place has an alternative of its own, gaps stand anywhere.
        var items = records.Menus.SelectMany(menu => menu.Cells.Index()).Where(cell => !records.IsGap(cell.Item));
        var itemsMove = items.Distinct().CountBy(cell => cell.Index).Any(place => place.Value > 1);
        var standsBeforeItem = marked.Exists(menu => !menu.Cells.SkipWhile(cell => !IsMark(cell)).All(records.IsGap));
        var hasEmptyCells = records.Menus.Any(menu => menu.Cells.Contains(""));
        if (!hasEmptyCells && !(standsBeforeItem && itemsMove) && columns.Length != 2)
            return null;

        var mark = first.Cells.First(IsMark);
        return $"{Row.Excerpt(mark)} in the columns {reading.Header.Span(columns)}, first on line {first.Line}, is "
            + "read as no alternative. If it is the name of one, pass --missing-values \"\"; "
            + $"if not, --missing-values {CellText.Typed(mark)}.";

        bool IsMark(string cell) => cell.Length > 0 && records.IsGap(cell);
    }

    /// <summary>A usual filler that nobody chose stands at one end of menus which are all equally long.</summary>
    public static string? LabelLikePadding(TableReading reading)
    {
        var records = reading.Records;
        var isSettled = reading.Options.Padding is not null || reading.Meanings.Alternatives.Filler is not null;
        if (isSettled || records.Places is PlaceKind.None or PlaceKind.Flags)
            return null;

        var menus = records.Menus.Select(menu => menu.Slots!).ToList();
        var width = menus[0].Length;
        if (width < 3 || menus.Exists(slots => slots.Length != width || slots.Contains(null)))
            return null;

        return (
            from filler in reading.Meanings.Alternatives.Labels.Where(Padding.IsLikely)
            let places = menus.Select(slots => Array.IndexOf(slots, filler)).Except([-1]).ToList()
            where places is [var place] && (place == 0 || place == width - 1)
            where !records.Answers.Exists(answer => CellText.Plain(answer.Choice) == filler)
            // After --padding, the word none means that there is no filler.
            let remedy = filler is "none" ? "empty those cells" : $"pass --padding {CellText.Typed(filler)}"
            select $"'{filler}' is read as an alternative, though nobody chose it and all menus are equally long. "
                + $"If it only fills up the smaller menus, {remedy}; if not, --padding none."
        ).FirstOrDefault();
    }

    /// <summary>Every header of a wide table has a part that nobody chose.</summary>
    public static string? UnchosenAffix(TableReading reading) =>
        reading.Layout is WideLayout { Rival: { } longer } wide
            ? $"every menu's header has {Row.Excerpt(longer.Beyond(wide.Affix))}, which is read as an alternative "
                + $"though nobody chose it. If it is none, pass {longer.AsOptions()}; if it is one, --layout wide."
            : null;

    /// <summary>An alternative that nobody chose cannot be told from any other column of flags.</summary>
    public static string? UnchosenFlags(TableReading reading)
    {
        var header = reading.Header;
        if (reading.Layout is not AvailabilityLayout { GuessesFlags: true })
            return null;

        return header.Columns.Except(reading.Roles.Keys).Where(header.HoldsFlags).ToList() is [_, ..] others
            ? $"the flags {header.Excerpts(others, 6)} are not read as alternatives, since nobody chose them. "
                + "List all the alternatives' columns with --menu-column."
            : null;
    }

    /// <summary>Labels such as 1, B or "Option 3" may only name places, at which the attributes change.</summary>
    public static string? NumberedAlternatives(TableReading reading)
    {
        var (header, labels) = (reading.Header, reading.Meanings.Alternatives.Labels);
        var isOneMenu = reading.Records.Menus.Count() == 1 && reading.Records.Entries > 1;
        if (!isOneMenu || labels.Count(PlaceName().IsMatch) < 2 || reading.Options.AlternativeColumn is not null)
            return null;

        var bundles = (reading.Layout as AlternativeRowsLayout)?.Columns.BundleAdvice(header);
        var remedy = reading.Layout switch
        {
            AlternativeRowsLayout when bundles is null && labels.All(CellText.IsDigits) =>
                "Name the column that tells the alternatives apart with --alternative-column.",
            AvailabilityLayout when reading.Options.Layout is null && reading.Ignored.Any() =>
                "If other columns describe them, give each alternative a row and see --alternative-column; if not, pass --layout availability.",
            _ => bundles,
        };
        return remedy is null
            ? null
            : $"every menu is the same, and its labels {Row.Excerpts(labels, 4)} may only name the places on the screen. {remedy}";
    }

    /// <summary>A slip in one attribute makes another bundle. People also leave a cell empty to mean "as above".</summary>
    public static string? OddAttribute(TableReading reading) =>
        reading.Layout is AlternativeRowsLayout { Bundles.Suspect: var (column, cell, line) }
            ? $"column {reading.Header.Excerpt(column)} {(cell is "" ? "is empty" : $"holds {Row.Excerpt(cell)}")} on line {line}, "
                + "which is read as a value of its own. If that is a slip, correct it."
            : null;

    /// <summary>Bundles that seem to stand twice in a menu may differ in a column that was not named.</summary>
    public static string? ForgottenAttribute(TableReading reading)
    {
        if (reading.Layout is not AlternativeRowsLayout { MenusWithRepeat: > 0 } rows)
            return null;
        var header = reading.Header;
        return rows.Columns.OtherAttributes(header).Except(reading.Roles.Keys).ToList() is [_, ..] others
            ? $"a bundle stands twice in some menus, and counts once. If {header.Excerpts(others, 4)} can tell the two apart, "
                + $"add that to the list of attributes; if not, pass --ignore-columns {header.Typed(others)}."
            : null;
    }

    /// <summary>A slip in a row's task cuts it off from its choice, which leaves a part with nothing chosen.</summary>
    public static string? StrayRow(TableReading reading) =>
        reading
            is {
                Layout: AlternativeRowsLayout { LoneLine: { } line },
                Options.TaskColumn: null,
                Meanings.HasDeferrals: true
            }
            ? $"line {line} is read as a choice of its own, from a menu of one. "
                + "Check its subject and task; if they are right, pass --task-column."
            : null;

    /// <summary>
    /// A label that occurs once differs from a common one in a letter or in markup, and never stands beside it.
    /// </summary>
    public static string? MistypedLabel(TableReading reading)
    {
        var (answers, labels) = (reading.Meanings.Answers, reading.Meanings.Alternatives.Labels);
        var uses = new long[labels.Length];
        foreach (var (answer, times) in answers.Zip(reading.Records.Tally()))
        {
            foreach (var item in answer.Menu)
                uses[item] += times;
        }

        // Labels that differ in a digit, or that are very short, are as a rule meant to.
        var words = labels
            .Index()
            .Where(label => label.Item.Count(char.IsLetter) > 2 && !reading.Options.CaseSensitive)
            .ToList();
        var commonest = words
            .Where(label => uses[label.Index] >= LeastCommon)
            .OrderByDescending(label => uses[label.Index])
            .Take(MostCompared)
            .ToList();
        return (
            from rare in words.Where(label => uses[label.Index] == 1).Take(MostCompared)
            from common in commonest
            where Spelling.AreOneApart(rare.Item, common.Item) || Unmarked(rare.Item) == Unmarked(common.Item)
            where rare.Item.Where(char.IsDigit).SequenceEqual(common.Item.Where(char.IsDigit))
            let answer = Array.FindIndex(answers, answer => answer.Menu.Contains(rare.Index))
            where !answers[answer].Menu.Contains(common.Index)
            select $"{Row.Excerpt(rare.Item)} occurs only on line {reading.Records.Answers[answer].Line}, "
                + "and is read as "
                + $"an alternative of its own. If it is a slip for {Row.Excerpt(common.Item)}, correct it; "
                + "if labels are exact, pass --case-sensitive."
        ).FirstOrDefault();
    }

    /// <summary>Under position_A, position_B and so on, the cells only name places.</summary>
    public static string? PlacesForItems(TableReading reading)
    {
        if (reading is not { Layout: PositionsLayout { Places.Columns: var columns }, Options.Layout: null })
            return null;

        var family = ColumnFamily
            .OfStandings(reading.Header)
            .FirstOrDefault(family => columns.All(family.Columns.Contains));
        if (family is null || !reading.Records.Menus.All(menu => ArePlaces([.. menu.Slots!.OfType<string>()])))
            return null;

        return $"the cells under {reading.Header.Span(columns)} are read as the alternatives. If they say where "
            + $"{Row.Excerpts(family.Tags, 4)} stood, pass --layout availability; if not, --layout positions.";
    }

    private static string Unmarked(string label) => ColumnNames.Key(HtmlTag().Replace(label, ""));

    [GeneratedRegex(@"^(option|opt|alternative|alt|profile|concept)?[\W_]*([0-9]+|[a-h])$", RegexOptions.IgnoreCase)]
    private static partial Regex PlaceName();

    [GeneratedRegex("</?[A-Za-z]+ ?/?>")]
    private static partial Regex HtmlTag();

    private static bool ArePlaces(string[] cells) =>
        cells.All(cell => ColumnNames.Sides.Contains(cell.ToLowerInvariant()))
        || cells.Order(Labels.Order).SkipWhile("0".Equals).Index().All(cell => cell.Item == $"{cell.Index + 1}");
}
