namespace BoundedChoice.Reading;

/// <summary>A cell's place, counted from 0.</summary>
internal readonly record struct CellPlace(int Row, int Column);

/// <summary>
/// The cells of a sheet that hold something. A cell that is only formatted takes no room, however far out it lies.
/// </summary>
internal sealed class SheetCells
{
    private const long MostCells = 20_000_000;
    private const int MostColumns = 16_384;

    private readonly SortedDictionary<int, List<string>> rows = [];
    private readonly Dictionary<int, Dictionary<int, CellMark>> marks = [];
    private int width;
    private long merged;

    public void Add(CellPlace place, string text)
    {
        if (text.Length > 0)
            RowAt(place)[place.Column] = text;
    }

    public void Mark(CellPlace place, CellMark mark)
    {
        RowAt(place);
        if (!marks.TryGetValue(place.Row, out var own))
            marks[place.Row] = own = [];
        own[place.Column] = mark;
    }

    /// <summary>
    /// A merged cell shows its value in all the cells that it covers, so all of them get it. Its value must have been
    /// added.
    /// </summary>
    public void Merge(CellPlace first, CellPlace last)
    {
        var text = rows.GetValueOrDefault(first.Row)?.ElementAtOrDefault(first.Column) ?? "";
        var isUncomputed =
            marks.GetValueOrDefault(first.Row)?.GetValueOrDefault(first.Column, CellMark.Continued)
            == CellMark.Uncomputed;
        if (text is "" && !isUncomputed)
            return;
        // A merged range may run past the data, as a title across whole rows does.
        var covered =
            from row in Enumerable.Range(first.Row, Math.Max(0, last.Row - first.Row + 1))
            from column in Enumerable.Range(first.Column, Math.Max(0, Math.Min(last.Column + 1, width) - first.Column))
            select new CellPlace(row, column);
        foreach (var place in covered)
        {
            if (++merged > MostCells)
                throw TooLarge();
            Add(place, text);
            if (isUncomputed)
                Mark(place, CellMark.Uncomputed);
            else if (place.Column > first.Column)
                Mark(place, CellMark.Continued);
        }
    }

    public IEnumerable<Row> Rows() =>
        rows.Select(row => new Row(
            row.Key + 1,
            [.. row.Value, .. Enumerable.Repeat("", width - row.Value.Count)],
            Marks: marks.GetValueOrDefault(row.Key)
        ));

    private static InputException TooLarge() =>
        new($"the sheet spans more than {MostCells} cells. Delete its unused rows and columns, or save it as CSV.");

    private List<string> RowAt(CellPlace place)
    {
        if (place is not { Row: >= 0, Column: >= 0 and < MostColumns })
            throw new InvalidDataException("a cell lies outside the sheet");
        if (!rows.TryGetValue(place.Row, out var texts))
            rows[place.Row] = texts = [];
        width = Math.Max(width, place.Column + 1);
        if ((long)rows.Count * width > MostCells)
            throw TooLarge();
        while (texts.Count <= place.Column)
            texts.Add("");
        return texts;
    }
}
