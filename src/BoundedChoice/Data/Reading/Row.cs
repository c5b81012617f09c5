namespace BoundedChoice.Data.Reading;

/// <summary>One row of a table that is not blank.</summary>
/// <param name="Line">Where it starts, from 1.</param>
/// <param name="Cells">Its cells, trimmed and normalised.</param>
/// <param name="HasBadQuotes">Whether a quoted cell fails to close where it should.</param>
internal readonly record struct Row(int Line, string[] Cells, bool HasBadQuotes = false)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>A cell as an error message shows it: on one line, and not too long.</summary>
    public static string Excerpt(string text) =>
        $"'{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 60 ? "..." : "")}'";
}

/// <summary>
/// One way to see a file as a table: one delimiter, or one sheet. The rows can be read more than once.
/// </summary>
internal sealed record Grid(string Description, IEnumerable<Row> Rows);
