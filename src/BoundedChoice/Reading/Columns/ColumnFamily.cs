namespace BoundedChoice.Reading;

/// <summary>
/// Columns whose names differ in one part, such as stim1 and stim2, left_item and right_item, or av_bus and av_car.
/// </summary>
/// <param name="Stem">The key of what the names share.</param>
/// <param name="Tags">For each, the part that is its own.</param>
internal sealed partial record ColumnFamily(string Stem, int[] Columns, string[] Tags)
{
    private const string Sides = "left|right|middle|centre|center|top|bottom|first|second|third|fourth";

    public bool HasSides => Tags.Any(tag => tag.ToLowerInvariant() is "left" or "right" or "l" or "r" or "top");

    public bool SaysWhere { get; } = ColumnNames.IsPlaceStem(Stem);

    /// <summary>
    /// The families whose own parts are places: numbers, letters or sides. Each is in the order of its places.
    /// </summary>
    public static IEnumerable<ColumnFamily> OfPlaces(Header header) =>
        Group(header, PlaceLast(), CellText.IsDigits)
            .Concat(Group(header, PlaceFirst()))
            .Select(family => family.InOrder());

    /// <summary>The family of flags that say what was on offer.</summary>
    public static IEnumerable<ColumnFamily> OfOffers(Header header) =>
        Group(header, OfferFirst()).Concat(Group(header, OfferLast()));

    /// <summary>The families that say where each alternative stood, and are blank where it was not shown.</summary>
    public static IEnumerable<ColumnFamily> OfStandings(Header header) =>
        Group(header, StemFirst())
            .Concat(Group(header, StemLast()))
            .Where(family => family.SaysWhere && !family.Tags.Any(CellText.IsDigits));

    public static IEnumerable<ColumnFamily> OfChoices(Header header) =>
        Group(header, ChoiceFirst()).Concat(Group(header, ChoiceLast()));

    /// <summary>Columns that the user listed. Each keeps its whole name, unless they are a known family.</summary>
    public static ColumnFamily Listed(Header header, List<int> columns, IEnumerable<ColumnFamily> known)
    {
        var family = known.FirstOrDefault(family => columns.TrueForAll(family.Columns.Contains));
        var tags = columns.Select(column =>
            family is null ? header.Name(column) : family.Tags[Array.IndexOf(family.Columns, column)]
        );
        return new ColumnFamily(family?.Stem ?? "", [.. columns], [.. tags]);
    }

    private static IEnumerable<ColumnFamily> Group(Header header, Regex pattern, Func<string, bool>? kindOf = null) =>
        from column in header.Columns
        let match = pattern.Match(header.Name(column))
        where match.Success
        let tag = match.Groups["tag"].Value
        group (Column: column, Tag: tag) by (
            Stem: ColumnNames.Key(match.Groups["stem"].Value),
            Kind: kindOf?.Invoke(tag)
        ) into members
        where members.Count() > 1
        select new ColumnFamily(
            members.Key.Stem,
            [.. members.Select(member => member.Column)],
            [.. members.Select(member => member.Tag)]
        );

    public static int Rank(string tag)
    {
        if (int.TryParse(tag, out var number))
            return number;
        var side = Array.IndexOf(ColumnNames.Sides, tag.ToLowerInvariant());
        return side >= 0 ? side : char.ToLowerInvariant(tag[0]);
    }

    public ColumnFamily InOrder()
    {
        var order = Enumerable.Range(0, Columns.Length).OrderBy(place => Rank(Tags[place])).ToList();
        return this with
        {
            Columns = [.. order.Select(place => Columns[place])],
            Tags = [.. order.Select(place => Tags[place])],
        };
    }

    // A single letter counts only after a separator or as a capital, so that "data" is not place a of "dat".
    [GeneratedRegex($@"^(?<stem>.*?)(?<tag>(?i:{Sides})|[0-9]{{1,2}}|(?<=^|[\W_])[a-hlr]|(?<=^|[\W_a-z])[A-HLR])\]?$")]
    private static partial Regex PlaceLast();

    [GeneratedRegex($@"^(?<tag>(?i:{Sides})|(?i:[a-hlr])(?=[\W_]))(?<stem>.+)$")]
    private static partial Regex PlaceFirst();

    [GeneratedRegex(
        @"^(?<stem>(?i:availability|available|avail|av|offered|offer|shown|in_?menu|menu))([\W_]+|(?=[0-9])|(?<=[a-z])(?=[A-Z]))(?<tag>.+?)\]?$"
    )]
    private static partial Regex OfferFirst();

    [GeneratedRegex(
        @"^(?<tag>.+?)([\W_]+|(?<=[a-z0-9])(?=[A-Z]))(?<stem>(?i:availability|available|avail|av|offered|shown|in_?menu))$"
    )]
    private static partial Regex OfferLast();

    [GeneratedRegex(
        @"^(?<stem>(?i:choice|chosen|chose|selected|picked))([\W_]+|(?=[0-9])|(?<=[a-z])(?=[A-Z]))(?<tag>.+?)\]?$"
    )]
    private static partial Regex ChoiceFirst();

    [GeneratedRegex(@"^(?<tag>.+?)([\W_]+|(?<=[a-z0-9])(?=[A-Z]))(?<stem>(?i:choice|chosen|selected|picked))$")]
    private static partial Regex ChoiceLast();

    [GeneratedRegex(@"^(?<stem>[A-Za-z][a-z]*)[\W_]*(?<tag>.+)$")]
    private static partial Regex StemFirst();

    [GeneratedRegex(@"^(?<tag>.+?)[\W_]*(?<stem>[A-Za-z][a-z]+)$")]
    private static partial Regex StemLast();
}
