namespace BoundedChoice.Data;

/// <summary>How the names of alternatives are cleaned, ordered and shown.</summary>
internal static class Labels
{
    private static readonly SearchValues<char> Joiners = SearchValues.Create(">;,:{}\"|");

    /// <summary>Whole numbers by value, then the rest by code point: the same order in every locale.</summary>
    public static Comparer<string> Order { get; } =
        Comparer<string>.Create(
            (left, right) =>
                Value(left).CompareTo(Value(right)) is not 0 and var order ? order : string.CompareOrdinal(left, right)
        );

    /// <summary>
    /// Trims, drops invisible marks, narrows full-width letters and composes accents, so that labels which look the
    /// same are the same.
    /// </summary>
    public static string Clean(string text)
    {
        if (Ascii.IsValid(text))
            return text.Trim();
        var visible = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value is 0xA0 or 0x202F)
                visible.Append(' ');
            else if (rune.Value is >= 0xFF01 and <= 0xFF5E)
                visible.Append((char)(rune.Value - 0xFEE0));
            else if (rune.Value is not (0x200B or 0x200E or 0x200F or 0x2060 or 0xFEFF or 0xFFFE))
                visible.Append(rune);
        }
        return Composition.Composed(visible.ToString().Trim());
    }

    /// <summary>A label that holds one of the marks used to join labels is put in double quotes.</summary>
    public static string Quote(string label) => label.AsSpan().ContainsAny(Joiners) ? InQuotes(label) : label;

    public static string InQuotes(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static string Join(ItemSet items, IReadOnlyList<string> labels) => Join(items.ToArray(), labels);

    public static string Join(int[] items, IReadOnlyList<string> labels) =>
        string.Join(',', items.Select(item => Quote(labels[item])));

    public static string Show(ItemSet items, IReadOnlyList<string> labels) => $"{{{Join(items, labels)}}}";

    private static long Value(string label) =>
        long.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : long.MaxValue;
}
