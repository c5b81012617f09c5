namespace BoundedChoice.Reading;

/// <summary>A filler, such as the zeros of "0 0 1 2", that brings small menus up to the width of the largest.</summary>
internal static class Padding
{
    public static readonly string[] Usual = ["0", "-1", "-9", "-99", "-999"];

    /// <summary>A usual number, a dash, or a word for nothing, which may be the name of a picture.</summary>
    public static bool IsLikely(string label) =>
        Usual.Contains(label)
        || label.Trim('-', '–', '—') is ""
        || Path.GetFileNameWithoutExtension(label).ToLowerInvariant() is "none" or "empty" or "blank" or "nothing";

    /// <summary>The file's padding, or null. What a menu holds twice is no alternative.</summary>
    public static string? Find(ChoiceRecords records)
    {
        if (records.Options.Padding is { } given)
            return given.Length > 0 ? given : null;

        return Array.Find(Usual, filler => records.Menus.Any(menu => menu.Slots!.Count(filler.Equals) > 1));
    }
}
