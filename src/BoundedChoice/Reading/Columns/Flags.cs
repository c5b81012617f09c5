namespace BoundedChoice.Reading;

/// <summary>Cells that say yes or no.</summary>
internal static class Flags
{
    private static readonly HashSet<string> Yes = new(
        ["1", "true", "t", "yes", "y", "wahr", "vrai"],
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly HashSet<string> No = new(
        ["0", "false", "f", "no", "n", "falsch", "faux"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A missing value is a no. Null for a cell that is no flag.</summary>
    public static bool? Parse(string cell)
    {
        cell = CellText.Plain(cell);
        if (Yes.Contains(cell))
            return true;
        return No.Contains(cell) || CellText.IsUsuallyMissing(cell) ? false : null;
    }

    public static bool IsChosen(Header header, string cell) =>
        header.Options.IsTie(cell)
        || (header.Options.ChosenValue is { } mark ? CellText.AreAlike(cell, mark) : Parse(cell) == true);

    public static bool ReadChosen(Header header, Row row, int column) =>
        header.Options.ChosenValue is null && !header.Options.IsTie(row[column])
            ? Read(header, row, column, ", or name the mark of a choice with --chosen-value")
            : IsChosen(header, row[column]);

    public static bool Read(Header header, Row row, int column, string remedy = "")
    {
        if (Parse(row[column]) is { } flag)
            return flag;
        if (header.Options.MissingValues?.Contains(row[column]) == true)
            return false;
        throw new InputException(
            $"column {header.Excerpt(column)} holds {Row.Excerpt(row[column])}, but must hold 1 or 0. "
                + $"Correct it{remedy}.",
            row.Line
        );
    }
}
