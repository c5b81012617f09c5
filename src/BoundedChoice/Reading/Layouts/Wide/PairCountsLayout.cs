namespace BoundedChoice.Reading;

/// <summary>A row for each subject, and under x&gt;y how often they chose x over y.</summary>
internal sealed class PairCountsLayout(Header header, List<MenuHeader> pairs) : TableLayout(header)
{
    public override Dictionary<int, string> Roles =>
        pairs.ToDictionary(pair => pair.Column, pair => $"how often {pair.Parts[0]} is chosen over {pair.Parts[1]}");
    public override bool HasRowForEachSubject => true;

    /// <summary>Without a column y&gt;x beside it, a 0 under x&gt;y could as well say that y was chosen.</summary>
    public static PairCountsLayout? Match(Header header)
    {
        var columns = header.Columns.FindAll(column => header[column].Count(letter => letter == '>') == 1);
        if (columns.Count < 2 || header.Options.Coding is not null)
            return null;

        return (
            from affix in HeaderAffix.ToTry(header)
            let pairs = columns
                .ConvertAll(column => PairIn(column, affix))
                .FindAll(pair => pair.Parts is [not "", not ""])
            let names = pairs.Select(pair => (pair.Parts[0], pair.Parts[1])).ToHashSet()
            let unpaired = pairs.FindAll(pair => !names.Contains((pair.Parts[1], pair.Parts[0])))
            where unpaired.Count < pairs.Count
            select unpaired is [var lone, ..] ? throw Unpaired(header, lone) : new PairCountsLayout(header, pairs)
        ).FirstOrDefault();

        MenuHeader PairIn(int column, HeaderAffix affix) =>
            new(column, affix.Strip(header.Name(column))?.Split('>', StringSplitOptions.TrimEntries) ?? [], ">");
    }

    public override string Describe(string subject, string others) =>
        $"wide layout ({pairs.Count} columns that count choices from pairs, {subject}{others})";

    protected override void Read(ChoiceRecords records)
    {
        records.Places = PlaceKind.None;
        var menus = pairs.ConvertAll(pair => records.Menu(pair.Parts, Header.Row.Line));
        var choices = 0L;
        foreach (var row in DataRows(records))
        {
            records.Begin(row);
            foreach (var (pair, menu) in pairs.Zip(menus))
            {
                var cell = records.IsMissing(row[pair.Column]) ? "0" : row[pair.Column];
                var count = CountColumn.Parse(cell)
                    ?? throw CountColumn.NoCount(cell, Header.Excerpt(pair.Column), row.Line);
                choices += count;
                for (var time = 0; time < count; time++)
                    records.Add(menu, pair.Parts[0], row.Line, records.DefaultIn(row));
            }

            if (choices > CountColumn.MostChoices)
                throw CountColumn.TooMany();
        }
    }

    private static InputException Unpaired(Header header, MenuHeader pair) =>
        new(
            $"column {header.Excerpt(pair.Column)} has no column for the opposite choice beside it. "
                + "Add one, or pass it over with --ignore-columns.",
            header.Row.Line
        );
}
