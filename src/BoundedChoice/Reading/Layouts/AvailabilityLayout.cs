namespace BoundedChoice.Reading;

/// <summary>
/// A row for each choice, with a flag for each alternative that says whether it was on offer (Apollo, Biogeme).
/// </summary>
internal sealed class AvailabilityLayout(Header header, ColumnFamily offers, int choice) : TableLayout(header)
{
    /// <summary>Whether the flags were found only by the labels that were chosen.</summary>
    public bool GuessesFlags => offers.Stem.Length == 0 && Header.Options.MenuColumn is null;
    public override Dictionary<int, string> Roles => new(OfferRoles(offers)) { [choice] = "choice" };

    public static AvailabilityLayout? Match(Header header)
    {
        if (header.PossibleChoices.Count == 0)
            return null;
        var offers = Offers(header) ?? (header.Options.MenuColumn is null ? NamedAsChoices(header) : null);
        return offers is null
            ? null
            : new AvailabilityLayout(header, offers, header.One(header.PossibleChoices, "choice"));
    }

    /// <summary>
    /// The flags of what was on offer. Some row must offer two things, or the columns are something else.
    /// </summary>
    public static ColumnFamily? Offers(Header header)
    {
        var families = ColumnFamily.OfOffers(header);
        if (header.Options.MenuColumn is not null)
        {
            families =
                header.Menus.Count > 1
                    ? [ColumnFamily.Listed(header, header.Menus, families.Concat(ColumnFamily.OfStandings(header)))]
                    : [];
        }
        if (
            header.Options.Layout == Layout.Availability
            && families.Concat(ColumnFamily.OfStandings(header)).FirstOrDefault() is { SaysWhere: true } standings
        )
        {
            return standings;
        }

        return families.FirstOrDefault(family =>
            Array.TrueForAll(family.Columns, column =>
                header.HoldsFlags(column) || header.Values(column).All(cell => Flags.Parse(cell) == false)
            ) && header.Sample.Exists(row => family.Columns.Count(column => Flags.Parse(row[column]) == true) > 1)
        );
    }

    public static IEnumerable<KeyValuePair<int, string>> OfferRoles(ColumnFamily offers) =>
        offers
            .Columns.Zip(offers.Tags, (column, label) =>
                KeyValuePair.Create(column, $"whether {Row.Excerpt(label)} is in the menu")
            )
            .DistinctBy(role => role.Key);

    /// <summary>
    /// A position counts every flag column, on offer or not, unless the cells say where each item stood.
    /// </summary>
    public static RecordedMenu MenuIn(Header header, ColumnFamily offers, Row row, ChoiceRecords records)
    {
        var items = offers.Columns.Zip(offers.Tags, (column, label) => (Column: column, Label: label));
        var slots = offers.SaysWhere
            ? items
                .Where(item => !records.IsBlankPosition(row[item.Column]))
                .OrderBy(item => ColumnFamily.Rank(CellText.Plain(row[item.Column])))
                .Select(item => item.Label)
            : items.Select(item => Flags.Read(header, row, item.Column) ? item.Label : null);
        return records.Menu([.. slots], row.Line);
    }

    public override string Describe(string subject, string others) =>
        $"availability layout ({subject}, flags {Header.Span(offers.Columns)}, "
        + $"choice {Header.Excerpt(choice)}{others})";

    protected override void Read(ChoiceRecords records)
    {
        records.Places = offers.SaysWhere ? PlaceKind.Order : PlaceKind.Flags;
        foreach (var row in DataRows(records))
            records.Add(row, MenuIn(Header, offers, row, records), row.Cells[choice]);
    }

    /// <summary>Flags whose headers are the very labels in the choice column.</summary>
    private static ColumnFamily? NamedAsChoices(Header header)
    {
        var chosen = header.Values(header.PossibleChoices[0]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var columns = header.Columns.FindAll(column =>
            chosen.Contains(header.Name(column)) && header.HoldsFlags(column)
        );
        return columns.Count > 1 ? ColumnFamily.Listed(header, columns, []) : null;
    }
}
