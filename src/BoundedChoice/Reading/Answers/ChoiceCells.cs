namespace BoundedChoice.Reading;

/// <summary>A menu, what was chosen from it and its default, as numbers of the file's alternatives.</summary>
internal readonly record struct ResolvedAnswer(int[] Menu, int[] Chosen, int? Default = null);

/// <summary>Says what each choice cell means: a label, a place in the menu, several of either, or no choice.</summary>
internal sealed class ChoiceCells(ChoiceRecords records, Alternatives alternatives)
{
    private static readonly string[][] SidesOfPair =
    [
        ["left", "l", "first"],
        ["right", "r", "second"],
    ];

    private readonly ReadOptions options = records.Options;
    private readonly ChoiceCodes? codes = ChoiceCodes.Of(records.Options);

    /// <summary>The answers that hold something other than a missing value.</summary>
    public List<RecordedAnswer> Given => field ??= records.Answers.FindAll(answer => !IsDeferral(answer));

    /// <summary>
    /// The alternative that a cell stands for under a reading; null if it stands for none of its menu.
    /// </summary>
    public int? Find(RecordedAnswer answer, ChoiceAs reading)
    {
        var (menu, cell, _) = answer;
        if (reading != ChoiceAs.Label)
        {
            return menu.Slots!.ElementAtOrDefault(PlaceOf(answer, reading)) is { } item
                ? alternatives.Find(menu, item)
                : null;
        }

        // A choice may be written like a menu: {a} or ['a'].
        return alternatives.Find(menu, cell)
            ?? (MenuSpelling.TrySplit(cell, MenuSpelling.Marks) is [var only] ? alternatives.Find(menu, only) : null);
    }

    /// <summary>The same for a cell that may list several, spelt as a menu is.</summary>
    public int[]? FindAll(RecordedAnswer answer, ChoiceAs reading)
    {
        if (options.IsTie(answer.Choice))
            return [.. alternatives.ItemsOf(answer.Menu).Order()];
        if (Find(answer, reading) is { } only)
            return [only];
        foreach (var parts in Splittings(answer.Choice))
        {
            int[] items =
            [
                .. parts.Select(part => Find(answer with { Choice = part }, reading)).OfType<int>().Distinct().Order(),
            ];
            if (items.Length == parts.Length)
                return items;
        }
        return null;
    }

    public ResolvedAnswer Resolve(RecordedAnswer answer, ChoiceAs reading)
    {
        var items = alternatives.ItemsOf(answer.Menu);
        if (!IsDeferral(answer))
            return new ResolvedAnswer(items, FindAll(answer, reading) ?? throw NotInMenu(answer, reading));
        if (
            reading == ChoiceAs.Label
            && options.MissingValues is null
            && alternatives.Find(answer.Menu, answer.Choice) is not null
        )
        {
            throw new InputException(
                $"the choice {Row.Excerpt(answer.Choice)} could be an item of the menu or a missing value. "
                    + "If it is the item, pass --missing-values \"\".",
                answer.Line
            );
        }
        if (options.Missing == MissingChoice.Error)
        {
            throw new InputException(
                "the choice is missing. Fill it in, or pass --missing drop, keep or skip-subject.",
                answer.Line
            );
        }
        return new ResolvedAnswer(items, []);
    }

    /// <summary>
    /// "Na" in a menu is an item. "NA" itself is too often a missing value to be taken for one unasked.
    /// </summary>
    private bool IsDeferral(RecordedAnswer answer)
    {
        var (menu, cell, _) = answer;
        if (codes?.PlaceOf(cell) >= 0 || options.IsTie(cell))
            return false;
        if (records.IsMissing(cell))
            return options.MissingValues is not null || cell == "NA" || !menu.Slots!.Contains(cell);
        return cell is ['{' or '[' or '(' or 'c', ..]
            && alternatives.Find(menu, cell) is null
            && MenuSpelling.TrySplit(cell, MenuSpelling.Marks) is [];
    }

    /// <summary>From 0; negative if the cell names no place.</summary>
    private int PlaceOf(RecordedAnswer answer, ChoiceAs reading)
    {
        if (codes is not null)
            return codes.PlaceOf(answer.Choice);
        if (records.Sides.TryGetValue(answer.Choice, out var side))
            return side;
        if (int.TryParse(CellText.Plain(answer.Choice), out var number))
            return reading == ChoiceAs.Position ? number - 1 : number;
        var isPair = answer.Menu.Slots!.Length == 2 && records.Places != PlaceKind.Flags;
        return isPair
            ? Array.FindIndex(SidesOfPair, words => words.Contains(answer.Choice, StringComparer.OrdinalIgnoreCase))
            : -1;
    }

    private InputException NotInMenu(RecordedAnswer answer, ChoiceAs coding) =>
        new(
            $"the choice {Row.Excerpt(answer.Choice.Replace(RecordedAnswer.And, ','))}{Fault(answer, coding)}",
            answer.Line
        );

    private string Fault(RecordedAnswer answer, ChoiceAs coding)
    {
        var (menu, cell, _) = answer;
        var absent = $"is not in the menu {Row.Excerpt(menu.Text)}";
        if (PossibleTies(coding) is var ties && ties.Contains(cell))
        {
            // Of 0, 1 and 2 in pairs, either end may be the tie.
            if (coding != ChoiceAs.Label && options.Coding is null && int.TryParse(cell, out _))
                return $" {absent}. If one code means that the items were equally good, name it with --tie-values, and list the codes of the places with --choice-values. If one means no choice, list it in --missing-values.";
            return $" {absent}. If it means that the items were equally good, pass --tie-values "
                + $"{CellText.Typed(string.Join(',', ties.Union(options.TieValues)))}. If it means no choice, list it in --missing-values.";
        }
        if (codes is not null)
            return $", read by --choice-values, {absent}. List a code for each place, and others in --missing-values.";
        if (coding != ChoiceAs.Label)
            return $", as a place counted from {(coding == ChoiceAs.Position ? 1 : 0)}, {absent}. {Remedy(cell)}";
        if (Splittings(cell).FirstOrDefault(parts => parts.Any(alternatives.Has)) is { } several)
        {
            var stray = Array.Find(several, part => alternatives.Find(menu, part) is null);
            return $" lists {(stray is null ? "an item twice" : $"{Row.Excerpt(stray)}, which {absent}")}. Correct it.";
        }

        var isWhole = alternatives.ItemsOf(menu).Length == 1 && menu.Text.Length > 1;
        return $" {absent}{(isWhole ? ", read as one item" : "")}. {Remedy(cell)}";
    }

    /// <summary>The few cells that fit none of their menus, in a file whose other choices fit.</summary>
    private List<string> PossibleTies(ChoiceAs coding)
    {
        var strays = Given.Where(answer => FindAll(answer, coding) is null).CountBy(answer => answer.Choice).ToList();
        var fitting = Given.Select(answer => answer.Choice).Distinct().Count() - strays.Count;
        var ties = strays
            .Where(stray => CellText.IsUsualTie(stray.Key) || (stray.Value > 1 && fitting > 1))
            .Where(stray =>
                !alternatives.Has(stray.Key) && !Splittings(stray.Key).Any(parts => parts.Any(alternatives.Has))
            )
            .Where(stray => !Given.Exists(answer => answer.Choice == stray.Key && FindAll(answer, coding) is not null));
        return fitting > 0 && strays.Count <= 3 ? [.. ties.Select(stray => stray.Key)] : [];
    }

    /// <summary>The data cannot say which code is which place, so no order of them is suggested.</summary>
    private string Remedy(string cell)
    {
        var cells = Given.Select(answer => CellText.Plain(answer.Choice)).Distinct().Order(Labels.Order).ToList();
        var areMostLabels = 2 * Given.Count(answer => Find(answer, ChoiceAs.Label) is not null) > Given.Count;
        if (records.Menus.All(menu => alternatives.ItemsOf(menu).Length == 1) && cells.Count > 1)
            return "If each row is one alternative, see --chosen-value; if not, --menu-column and --menu-separator.";

        var mayBeCode = int.TryParse(cell, out _) || (cells.Count > 1 && !areMostLabels);
        if (records.Places == PlaceKind.None || !mayBeCode)
            return "Correct it, or see --menu-separator and --missing-values.";

        var places = records.Places == PlaceKind.Flags ? "columns of flags" : "places in the menu";
        var order = records.Places == PlaceKind.Flags ? ", or put the columns in their order with --menu-column" : "";
        return $"If the choices ({Row.Excerpts(cells, 6)}) are codes for {places}, list them from first to last with "
            + $"--choice-values{order}. If not, correct it, or see --where and --missing-values.";
    }

    private IEnumerable<string[]> Splittings(string cell)
    {
        if (cell.Contains(RecordedAnswer.And))
            return [cell.Split(RecordedAnswer.And)];
        string[] separators = [alternatives.Separator, MenuSpelling.Marks, " ", .. records.HeaderSeparators];
        return separators
            .Select(separator => MenuSpelling.TrySplit(cell, separator))
            .OfType<string[]>()
            .Where(parts => parts.Length > 1);
    }
}
