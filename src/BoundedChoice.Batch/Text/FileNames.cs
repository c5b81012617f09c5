namespace BoundedChoice.Batch.Text;

/// <summary>
/// File names made from a user's text: safe on every system, and distinct even where case is ignored.
/// </summary>
internal sealed class FileNames
{
    private const int MostCharacters = 80;

    // File systems allow 255 bytes, and a model's name has to follow.
    private const int MostBytes = 160;

    private readonly HashSet<string> taken = new(Devices(), StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> latestCopy = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Keeps the letters and digits of every script.</summary>
    public static string Safe(string text)
    {
        var name = new StringBuilder();
        var bytes = 0;
        foreach (var rune in text.EnumerateRunes().Take(MostCharacters))
        {
            var kept = IsAllowed(rune, isFirst: name.Length == 0) ? rune : new Rune('_');
            bytes += kept.Utf8SequenceLength;
            if (bytes > MostBytes)
                break;
            name.Append(kept);
        }

        // macOS takes the composed and decomposed spellings of a name for one file.
        return Composition.Composed(name.ToString());
    }

    public string Take(string text)
    {
        var stem = Safe(text);
        var name = stem;
        while (!taken.Add(name))
        {
            latestCopy[stem] = latestCopy.GetValueOrDefault(stem, 1) + 1;
            name = $"{stem}_{latestCopy[stem]}";
        }
        return name;
    }

    private static bool IsAllowed(Rune rune, bool isFirst)
    {
        if (Rune.IsLetterOrDigit(rune))
            return true;
        var isMark =
            Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
        return !isFirst && (isMark || rune.Value == '-');
    }

    /// <summary>Windows takes these for devices, whatever extension follows.</summary>
    private static IEnumerable<string> Devices() =>
        [
            "con",
            "prn",
            "aux",
            "nul",
            .. Enumerable.Range(0, 10).SelectMany(port => new[] { $"com{port}", $"lpt{port}" }),
        ];
}
