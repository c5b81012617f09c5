namespace BoundedChoice.Reading;

/// <summary>One row of a table that is not blank.</summary>
/// <param name="Line">Where it starts, from 1.</param>
/// <param name="Cells">Its cells, trimmed and normalised.</param>
/// <param name="HasBadQuotes">Whether a quoted cell fails to close where it should.</param>
/// <param name="Marks">What is known of some cells beyond their text.</param>
internal sealed record Row(int Line, string[] Cells, bool HasBadQuotes = false, Dictionary<int, CellMark>? Marks = null)
{
    /// <summary>The line of a header that stands nowhere in the file.</summary>
    public const int NoLine = 0;

    private const int LongestExcerpt = 60;
    private const int LongestCell = 50_000;

    /// <summary>Empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool Has(int column, CellMark mark) =>
        Marks is not null && Marks.TryGetValue(column, out var found) && found == mark;

    /// <summary>
    /// A cell past the limit is cut and marked, so that nothing is spent on it unless its column is needed.
    /// </summary>
    public static Row Limited(
        int line,
        string[] cells,
        bool hasBadQuotes = false,
        Dictionary<int, CellMark>? marks = null
    )
    {
        for (var column = 0; column < cells.Length; column++)
        {
            if (cells[column].Length <= LongestCell)
                continue;
            cells[column] = cells[column][..(LongestExcerpt + 1)];
            (marks ??= [])[column] = CellMark.TooLong;
        }

        return new Row(line, cells, hasBadQuotes, marks);
    }

    public static InputException TooLong(string where, int line) =>
        new($"{where} has more than {LongestCell} characters, the limit. Look for a quote that is not closed.", line);

    /// <summary>A cell as a message shows it: on one line, and not too long.</summary>
    public static string Short(string text)
    {
        var shown = string.Concat(text.Take(LongestExcerpt).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestExcerpt ? $"{shown}..." : shown;
    }

    public static string Excerpt(string text) => $"'{Short(text)}'";

    public static string Excerpts(IReadOnlyCollection<string> texts, int most) =>
        Some([.. texts.Select(Excerpt)], most);

    /// <summary>"a, b and 7 more".</summary>
    public static string Some(IReadOnlyCollection<string> texts, int most) =>
        string.Join(", ", texts.Take(most)) + (texts.Count > most ? $" and {texts.Count - most} more" : "");
}

internal enum CellMark
{
    /// <summary>A formula that was saved without its value.</summary>
    Uncomputed,

    /// <summary>Its text is that of a merged cell that starts to its left.</summary>
    Continued,

    /// <summary>Only the start of its text is kept.</summary>
    TooLong,

    /// <summary>The row comes from a sheet that has no such column.</summary>
    Absent,

    /// <summary>A list with null before an item.</summary>
    Gapped,
}
