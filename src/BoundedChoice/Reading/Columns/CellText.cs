namespace BoundedChoice.Reading;

/// <summary>What a cell's text means in any column.</summary>
internal static class CellText
{
    private static readonly HashSet<string> UsualMissing = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "."],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsUsuallyMissing(string cell) => UsualMissing.Contains(cell);

    public static bool IsDigits(string cell) => !cell.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>pandas writes the label 3 as 3.0 in a column that has a gap.</summary>
    public static string Plain(string label)
    {
        var point = label.IndexOf('.');
        if (point <= 0 || point == label.Length - 1 || label.AsSpan(point + 1).ContainsAnyExcept('0'))
            return label;

        return label.AsSpan(0, point).TrimStart('-').ContainsAnyExceptInRange('0', '9') ? label : label[..point];
    }

    public static bool AreAlike(string left, string right) =>
        Plain(left).Equals(Plain(right), StringComparison.OrdinalIgnoreCase);

    public static bool IsTie(this ReadOptions options, string cell) =>
        options.TieValues.Count > 0 && options.TieValues.Any(tie => AreAlike(Labels.Clean(tie), cell));

    public static bool IsUsualTie(string cell) =>
        ColumnNames.Key(cell) is "tie" or "tied" or "draw" or "equal" or "both" or "same" or "either" or "indifferent";

    /// <summary>As it would be typed after an option.</summary>
    public static string Typed(string text) =>
        text.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or ',' or '-') ? text : $"\"{text}\"";

    /// <summary>As Excel writes a failed formula in its many languages, or as LibreOffice does.</summary>
    public static bool IsSpreadsheetError(string cell) =>
        cell is ['#', .., '!' or '?'] or "#NV" or "#N/D" or "#N/B" or ['E', 'r', 'r', ':', '5', _, _];
}
