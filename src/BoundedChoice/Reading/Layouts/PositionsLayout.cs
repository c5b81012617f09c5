namespace BoundedChoice.Reading;

/// <summary>
/// A row for each choice, with a column for each place in the menu. A winner and a loser are two places, of which one
/// is also the choice.
/// </summary>
internal sealed class PositionsLayout(Header header, ColumnFamily places, int choice) : TableLayout(header)
{
    public ColumnFamily Places => places;
    public override Dictionary<int, string> Roles
    {
        get
        {
            var roles = places
                .Columns.Index()
                .DistinctBy(place => place.Item)
                .ToDictionary(place => place.Item, place => $"menu, place {place.Index + 1}");
            roles[choice] = roles.ContainsKey(choice) ? "choice, which is part of the menu" : "choice";
            return roles;
        }
    }

    /// <summary>Columns called option_1, item2 and so on. A column called "menu" wins over them.</summary>
    public static PositionsLayout? MatchNumbered(Header header)
    {
        var options = header.Options;
        var isAsked = options.Layout == Layout.Positions;
        var columns = header.Columns.FindAll(column => ColumnNames.IsPosition(header.Key(column)));
        var hasMenu = header.Columns.Exists(column =>
            header[column].Equals("menu", StringComparison.OrdinalIgnoreCase)
        );
        if (header.Choices.Count == 0 || columns.Count < (isAsked ? 1 : 2))
            return null;
        if (
            isAsked
                ? header.Menus.Count > 1 && options.MenuColumn is not null
                : hasMenu || options.MenuColumn is not null
        )
        {
            return null;
        }
        return new PositionsLayout(
            header,
            ColumnFamily.Listed(header, columns, ColumnFamily.OfPlaces(header)),
            header.One(header.Choices, "choice")
        );
    }

    /// <summary>
    /// Any other family of places: one that the user lists, one that holds the choices, or the only one named like
    /// alternatives.
    /// </summary>
    public static PositionsLayout? Match(Header header)
    {
        if (header.PossibleChoices.Count == 0)
            return null;
        var families = ColumnFamily.OfPlaces(header).ToList();
        if (header.Options.MenuColumn is not null)
            return header.Menus.Count > 1 ? With(ColumnFamily.Listed(header, header.Menus, families)) : null;
        if (families.Count == 0)
            return null;

        var choice = header.One(header.PossibleChoices, "choice");
        families.RemoveAll(family => family.Columns.Contains(choice));
        var likely = families.FindAll(family => HoldsChoices(header, family, choice));
        if (likely.Count != 1)
        {
            likely = (likely.Count > 1 ? likely : families).FindAll(family =>
                ColumnNames.ItemStems.Contains(family.Stem)
            );
        }
        if (likely.Count <= 1)
            return likely.Select(With).FirstOrDefault();

        var lists = likely.Select(family => string.Join(',', family.Columns.Select(column => header[column])));
        throw new InputException(
            "several sets of columns could be the menu. Name one: "
                + $"--menu-column {string.Join(", or --menu-column ", lists)}.",
            header.Row.Line
        );

        PositionsLayout With(ColumnFamily family) => new(header, family, header.One(header.PossibleChoices, "choice"));
    }

    /// <summary>The two names may share a part, as item_chosen and item_not_chosen do.</summary>
    public static PositionsLayout? MatchWinnerAndLoser(Header header)
    {
        if (header.Options is not { MenuColumn: null, ChoiceValues: null })
            return null;
        var pairs = (
            from loser in header.Columns
            from stem in Stems(loser, ColumnNames.Loser)
            let named = header.Columns.FindAll(column =>
                column != loser && Stems(column, ColumnNames.Winner).Contains(stem)
            )
            from winner in header.Options.ChoiceColumn is null ? named : header.Choices
            where
                ColumnNames.ItemStems.Contains(stem)
                || (
                    named.Contains(winner)
                    && header.Values(loser).Intersect(header.Values(winner)).Any(cell => cell.Any(char.IsLetter))
                )
            select (Winner: winner, Loser: loser, Stem: stem)
        ).ToList();
        if (pairs.Exists(pair => pair.Stem is ""))
            pairs.RemoveAll(pair => pair.Stem is not "");
        if (pairs.Count > 1)
            pairs.RemoveAll(pair => header.Key(pair.Winner) != "winner");
        return pairs is [var only]
            ? new PositionsLayout(header, ColumnFamily.Listed(header, [only.Winner, only.Loser], []), only.Winner)
            : null;

        IEnumerable<string> Stems(int column, string[] words) =>
            words
                .Where(header.Key(column).Contains)
                .Select(word => header.Key(column).Replace(word, "", StringComparison.Ordinal));
    }

    public override string Describe(string subject, string others) =>
        $"long layout ({subject}, menu {Header.Span(places.Columns)}, choice {Header.Excerpt(choice)}{others})";

    protected override void Read(ChoiceRecords records)
    {
        records.Places = places.Columns.Contains(choice) ? PlaceKind.None : PlaceKind.Columns;
        NameSides(records);
        foreach (var row in DataRows(records))
        {
            var cells = Array.ConvertAll(places.Columns, column => row.Cells[column]);
            records.Add(row, records.MenuOfPlaces(cells, row.Line), row.Cells[choice]);
        }
    }

    /// <summary>Whether the choices are among the family's cells, or name its columns.</summary>
    private static bool HoldsChoices(Header header, ColumnFamily family, int choice)
    {
        var answered = header.Sample.FindAll(row => header.NamesSome(row[choice]) && !CellText.IsUsualTie(row[choice]));
        var holding = answered.Count(row =>
            family.Columns.Count(column => CellText.AreAlike(row[column], row[choice])) == 1
        );
        var naming = answered.Count(row =>
            family.Columns.Any(column => CellText.AreAlike(header[column], row[choice]))
        );
        return answered.Count > 0 && (holding >= 0.9 * answered.Count || 2 * naming >= answered.Count);
    }

    /// <summary>
    /// A choice may name its column in full, by the column's own part, or by the initial of a side.
    /// </summary>
    private void NameSides(ChoiceRecords records)
    {
        foreach (var (place, tag) in places.Tags.Index())
        {
            records.Sides.TryAdd(Header.Name(places.Columns[place]), place);
            if (!tag.All(char.IsAsciiDigit))
                records.Sides.TryAdd(tag, place);
            var side = tag.ToLowerInvariant() switch
            {
                "left" or "right" or "middle" or "centre" or "center" or "top" or "bottom" => tag[..1],
                "l" => "left",
                "r" => "right",
                _ => null,
            };
            if (side is not null)
                records.Sides.TryAdd(side, place);
        }
    }
}
