namespace BoundedChoice.Reading;

/// <summary>One condition of <c>--where</c>. Its values are compared with cells as labels are.</summary>
internal sealed record RowFilter(string Column, string[] Values, bool IsNegated, StringComparer Comparer)
{
    public static RowFilter Parse(string text, bool caseSensitive = false)
    {
        if (text.Split('=', 2) is not [[.., not ('<' or '>')] column, var values] || column == "!")
            throw new InputException($"--where is '{text}', but must be COLUMN=A,B or COLUMN!=A,B.");

        // R and Stata write ==.
        var cells = (values.StartsWith('=') ? values[1..] : values).Split(',');
        return new RowFilter(
            column.TrimEnd('!').Trim(),
            Array.ConvertAll(cells, cell => CellText.Plain(Labels.Clean(cell))),
            column.EndsWith('!'),
            caseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
        );
    }

    public bool Keeps(string cell) =>
        (Values.Contains(CellText.Plain(cell), Comparer) || IsWholeList(cell)) != IsNegated;

    /// <summary>A cell that holds a comma is met by the whole list.</summary>
    public bool IsWholeList(string cell) =>
        cell.Contains(',') && cell.Split(',', StringSplitOptions.TrimEntries).SequenceEqual(Values, Comparer);
}
