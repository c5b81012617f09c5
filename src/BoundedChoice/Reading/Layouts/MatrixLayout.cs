namespace BoundedChoice.Reading;

/// <summary>
/// A row for each choice, with two flags for each alternative: whether it was on offer, and whether it was chosen
/// (ramchoice).
/// </summary>
internal sealed class MatrixLayout(Header header, ColumnFamily offers, ColumnFamily choices) : TableLayout(header)
{
    public override Dictionary<int, string> Roles
    {
        get
        {
            var roles = new Dictionary<int, string>(AvailabilityLayout.OfferRoles(offers));
            foreach (var (column, label) in choices.Columns.Zip(choices.Tags))
                roles[column] = $"whether {Row.Excerpt(label)} is chosen";
            return roles;
        }
    }

    public static MatrixLayout? Match(Header header)
    {
        var listed = header.Options.ChoiceColumn is { } given ? header.Listed(given) : null;
        var families = header.Options.ChoiceColumn is null ? ColumnFamily.OfChoices(header).ToList() : [];
        if (
            (families.Count == 0 && listed is not { Count: > 1 }) || AvailabilityLayout.Offers(header) is not { } offers
        )
        {
            return null;
        }

        // Columns that the user lists pair off in order, and any others by their names.
        if (listed is not null)
        {
            return listed.Count == offers.Columns.Length
                ? new MatrixLayout(header, offers, offers with { Columns = [.. listed] })
                : null;
        }
        var choices = families.Find(family =>
            family.Tags.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(offers.Tags)
        );
        return choices is null ? null : new MatrixLayout(header, offers, choices);
    }

    public override string Describe(string subject, string others) =>
        $"matrix layout ({subject}, menu {Header.Span(offers.Columns)}, choice {Header.Span(choices.Columns)}{others})";

    protected override void Read(ChoiceRecords records)
    {
        records.Places = PlaceKind.None;
        foreach (var row in DataRows(records))
        {
            var chosen = choices.Tags.Where((_, place) => Flags.ReadChosen(Header, row, choices.Columns[place]));
            records.Add(
                row,
                AvailabilityLayout.MenuIn(Header, offers, row, records),
                string.Join(RecordedAnswer.And, chosen)
            );
        }
    }
}
