namespace BoundedChoice.Reading;

/// <summary>Doubts about what the choice cells mean.</summary>
internal static class ChoiceDoubts
{
    private const double LeastChance = 0.001;

    private static string Option(ChoiceAs coding) =>
        coding == ChoiceAs.Position ? "--choice-as position" : "--choice-as position0";

    /// <summary>The choices are not labels, and are read as places on the reader's own guess.</summary>
    public static string? GuessedPlaces(TableReading reading)
    {
        var meanings = reading.Meanings;
        if (
            !meanings.GuessesPlaces
            || meanings.AreSides
            || IsPinnedDown(meanings, reading.Records.Places, reading.Options)
        )
        {
            return null;
        }

        var first = meanings.Coding == ChoiceAs.Position ? 1 : 0;
        var other =
            reading.Records.Places == PlaceKind.Flags
                ? "put the columns of flags in the right order with --menu-column"
                : $"list the codes from the first place to the last, as in --choice-values {first + 1},{first}";
        return $"the choices are read as places in their menus, counted from {first}, as on "
            + $"{meanings.InWords(reading.Records.Answers.IndexOf(meanings.Cells.Given[0]))}. "
            + $"If that is right, pass {Option(meanings.Coding)}; if not, {other}.";
    }

    /// <summary>
    /// A number could also be the code of an alternative, which would then be in every menu where that number is
    /// chosen. Among places, no such alternative rules that out; among flags, a single one pins the number down.
    /// </summary>
    private static bool IsPinnedDown(AnswerMeanings meanings, PlaceKind places, ReadOptions options)
    {
        var given = meanings.Cells.Given.FindAll(answer => !options.IsTie(answer.Choice));
        var areNumbers = given.TrueForAll(answer => int.TryParse(CellText.Plain(answer.Choice), out _));
        if (!areNumbers || meanings.FittingPlaces.Count > 1 || places == PlaceKind.Order)
            return false;

        var alwaysThere = given
            .GroupBy(answer => CellText.Plain(answer.Choice), answer => meanings.Alternatives.ItemsOf(answer.Menu))
            .Select(menus => menus.Aggregate((common, menu) => [.. common.Intersect(menu)]).Length);
        if (places == PlaceKind.Flags)
            return alwaysThere.All(count => count == 1);

        // 0 and 1 may as well say whether the first was chosen.
        return meanings.Coding == ChoiceAs.Position && alwaysThere.Contains(0);
    }

    /// <summary>Codes count the places, but the names of the columns and their order in the file disagree.</summary>
    public static string? PlacesOutOfOrder(TableReading reading)
    {
        var meanings = reading.Meanings;
        var areCounted =
            reading.Options.ChoiceValues is not null || (meanings.Coding != ChoiceAs.Label && !meanings.AreSides);
        if (!areCounted || reading is not { Layout: PositionsLayout { Places: var places }, Options.MenuColumn: null })
            return null;

        var (byName, byFile) = (places.InOrder().Columns, places.Columns.Order().ToArray());
        if (byName.SequenceEqual(byFile))
            return null;
        var other = byName.SequenceEqual(places.Columns) ? byFile : byName;
        return $"the choices count the places in the order {reading.Header.Excerpts(places.Columns, 6)}. If that is right, pass "
            + $"--menu-column {reading.Header.Typed(places.Columns)}; if not, --menu-column {reading.Header.Typed(other)}.";
    }

    /// <summary>The choices are read as labels, but all could be places too.</summary>
    public static string? LabelsLikePlaces(TableReading reading)
    {
        var (meanings, cells) = (reading.Meanings, reading.Meanings.Cells);
        var isGuessed = meanings.Coding == ChoiceAs.Label && reading.Options.Coding is null;
        if (!isGuessed || reading.Records.Places is PlaceKind.None or PlaceKind.Flags)
            return null;

        return (
            from rival in meanings.FittingPlaces
            where ChanceThatPlacesAreLabels(meanings, rival == ChoiceAs.Position ? 1 : 0) >= LeastChance
            from answer in cells.Given
            where !cells.FindAll(answer, rival).SequenceEqual(cells.FindAll(answer, ChoiceAs.Label))
            select "the choices are read as labels, but all could be places in their menus, as "
                + $"{Row.Excerpt(answer.Choice)} in {Row.Excerpt(answer.Menu.Text)} on line {answer.Line}. "
                + $"If they are, pass {Option(rival)}; if not, --choice-as label."
        ).FirstOrDefault();
    }

    /// <summary>If the cells were places picked at random, the chance that each is a label of its menu too.</summary>
    private static double ChanceThatPlacesAreLabels(AnswerMeanings meanings, int first)
    {
        var chance = 1.0;
        foreach (var (menu, _, _) in meanings.Cells.Given)
        {
            var places = menu.Slots!.Index().Where(slot => slot.Item is not null);
            chance *= places.Average(slot => meanings.Alternatives.Find(menu, $"{slot.Index + first}") is null ? 0 : 1);
        }

        return chance;
    }

    /// <summary>The column called "default" holds something else.</summary>
    public static string? UnreadDefaults(TableReading reading) =>
        reading.Meanings.Defaults.Stray is { } cell
            ? $"column 'default' is ignored, since it holds {cell} and so does not name each menu's default. "
                + "If that is right, pass --ignore-columns default."
            : null;

    /// <summary>An empty choice may be a spreadsheet's error.</summary>
    public static string? HiddenErrors(TableReading reading) =>
        reading.Header.Grid.HidesErrors && reading.Meanings.HasDeferrals
            ? "empty choices are read as deferrals, but in an .xls file an error such as #REF! reads as empty too. "
                + "Save it as .xlsx to be sure."
            : null;

    /// <summary>Fewer can agree by chance, or in a small example.</summary>
    private const int LeastChoices = 20;

    /// <summary>How the choices fail to vary; null if they do vary.</summary>
    public static string? Sameness(TableReading reading)
    {
        var answers = Array.FindAll(reading.Meanings.Answers, answer => answer is { Menu.Length: > 1, Chosen: [_] });
        if (answers.Length > 0 && reading.Records.Places is PlaceKind.Order or PlaceKind.Columns)
        {
            var place = answers[0].Menu.IndexOf(answers[0].Chosen[0]);
            if (answers.All(answer => answer.Menu.IndexOf(answer.Chosen[0]) == place))
                return $"every choice is the item in place {place + 1} of its menu";
            if (answers.All(answer => answer.Menu[^1] == answer.Chosen[0]))
                return "every choice is the last item of its menu";
        }

        var chosen = reading.Meanings.Answers.Where(answer => answer.Chosen.Length > 0);
        var menus = chosen.ToLookup(answer => string.Join(',', answer.Menu.Order()));
        var areAgreed = menus.All(menu => menu.All(answer => answer.Chosen.SequenceEqual(menu.First().Chosen)));
        var isShared = reading.People.Count > 2 && reading.Records.Choices >= 3 * menus.Count;
        return answers.Length > 0 && areAgreed && isShared ? "all the subjects make the same choices" : null;
    }

    /// <summary>People's choices vary. A column that never does is more likely to describe the menu.</summary>
    public static string? UnvariedChoices(TableReading reading)
    {
        if (
            reading.Records.Choices < LeastChoices
            || reading.Options.ChoiceAs == ChoiceAs.Label
            || Sameness(reading) is not { } sameness
        )
        {
            return null;
        }

        var settling = reading.Meanings.Coding == ChoiceAs.Label ? "; if they do, pass --choice-as label" : "";
        var columns = reading.Roles.Where(role => role.Value == "choice").Select(role => role.Key).ToList();
        var where = columns is [var column] ? $"in column {reading.Header.Excerpt(column)}, " : "";
        return $"{where}{sameness}. Check that these cells say what people chose, and see --choice-column{settling}.";
    }
}
