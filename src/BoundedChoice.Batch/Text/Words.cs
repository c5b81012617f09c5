namespace BoundedChoice.Batch.Text;

/// <summary>Numbers and lists inside a sentence.</summary>
internal static class Words
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string LeftOut(int subjects, long leastChoices) =>
        $"--min-choices left out {Count(subjects, "subject")} with fewer than {Count(leastChoices, "choice")} from "
        + "menus of two or more.";

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    /// <summary>"a, b and 7 more".</summary>
    public static string Some(IReadOnlyCollection<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>Rounding never turns "few" into "none", or "most" into "all".</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "under 0.1%",
            > 0.9995 and < 1 => "over 99.9%",
            _ => $"{share * 100:0.#}%",
        };

    /// <summary>"61–64%", or one figure where the ends round alike.</summary>
    public static string Percents(double low, double high) =>
        Percent(low) == Percent(high) ? Percent(low)
        : Percent(low)[0] == 'u' || Percent(high)[0] == 'o' ? $"{Percent(low)} to {Percent(high)}"
        : $"{Percent(low)[..^1]}–{Percent(high)}";

    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.000}";

    public static string YesOrNo(bool? answer, string unknown = "") =>
        answer switch
        {
            true => "yes",
            false => "no",
            null => unknown,
        };

    /// <summary>Spells out the characters of a label that could steer a terminal, or turn the text round.</summary>
    public static string Harmless(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(Steers)
            ? string.Concat(text.Select(letter => Steers(letter) ? $"\\u{(int)letter:X4}" : $"{letter}"))
            : text;

    /// <summary>Breaks text at spaces into lines of at most this width. A longer word has a line to itself.</summary>
    public static List<string> Wrap(string text, int width)
    {
        if (text.Length <= width)
            return [text];

        var lines = new List<string>();
        foreach (var word in text.Split(' '))
        {
            if (lines is [.., var last] && last.Length + 1 + word.Length <= width)
                lines[^1] = $"{last} {word}";
            else
                lines.Add(word);
        }
        return lines;
    }

    private static bool Steers(char letter) =>
        (char.IsControl(letter) && letter != '\n')
        || letter is '\u061C' or '\u200E' or '\u200F' or (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
