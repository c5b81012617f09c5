namespace BoundedChoice.Reading;

/// <summary>Settles which spellings of an id in one column are one person.</summary>
internal sealed class SubjectIds
{
    private static readonly SearchValues<char> Unambiguous = SearchValues.Create(
        "0123456789abcdefghijklmnopqrstuvwxyz-_"
    );

    private readonly ContextTable table;

    /// <param name="mayJoin">Whether the menus that spellings answer can show them to be one person.</param>
    public SubjectIds(ContextTable table, int column, bool mayJoin)
    {
        this.table = table;
        Column = column;
        Taken = Loose = Plain = Spelt = new Roster(table.By(column), [.. table.Cells(column).Values]);
        Array.ForEach(Spelt.Ids, Check);
        var matching = table.Header.Options.SubjectIds;
        if (matching == IdMatching.Exact || !Array.Exists(Spelt.Ids, MayHaveTwin))
            return;

        Plain = Spelt.Merge(CellText.Plain, CellText.Plain);
        Loose = Plain.Merge(LooseKey, id => id);
        var differ = Loose.Ids.Length < Plain.Ids.Length;
        Taken = matching == IdMatching.Loose || (differ && mayJoin && CompleteEachOther()) ? Loose : Plain;
    }

    public int Column { get; }
    public Roster Spelt { get; }

    /// <summary>With 1.0 as 1.</summary>
    public Roster Plain { get; }

    /// <summary>Also without regard to case, or to the zeros in front of a number.</summary>
    public Roster Loose { get; }
    public Roster Taken { get; }

    public static string LooseKey(string id)
    {
        id = CellText.Plain(id);
        return CellText.IsDigits(id) ? id.TrimStart('0').PadLeft(1, '0') : id.ToUpperInvariant();
    }

    /// <summary>Of two spellings of one id, at least one has a capital, a point or a zero in front.</summary>
    private static bool MayHaveTwin(string id) => id[0] == '0' || id.AsSpan().ContainsAnyExcept(Unambiguous);

    /// <summary>The spellings share no menu, and together each person answers all the menus of the file.</summary>
    private bool CompleteEachOther()
    {
        var answered = Loose.People.Cross(table.Menus).Count;
        var shareNoMenu = answered == Plain.People.Cross(table.Menus).Count;
        return shareNoMenu && Loose.Ids.Length > 1 && answered == (long)Loose.Ids.Length * table.Menus.Count;
    }

    private void Check(string id)
    {
        if (FaultOf(id) is { } cause)
            throw new InputException(cause, table.FirstLine(Column, id));
    }

    private string? FaultOf(string id) =>
        id switch
        {
            "" => "the subject cell is empty. Give every row its subject, or delete the row.",
            _ when table.Records.IsGap(id) => $"the subject {Row.Excerpt(id)} looks like a missing value. "
                + "Correct it or, if it is a name, pass --missing-values \"\".",
            _ when CellText.IsSpreadsheetError(id) =>
                $"the subject {Row.Excerpt(id)} is a spreadsheet's error. Correct it, or leave such "
                    + $"rows out with {table.Header.Without(Column, id)}.",
            _ when id.AsSpan().ContainsAny('\n', '\r') =>
                $"the subject {Row.Excerpt(id)} runs over a line end. Check the quotes on this line.",
            _ => null,
        };
}
