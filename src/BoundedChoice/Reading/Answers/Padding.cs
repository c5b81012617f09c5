namespace BoundedChoice.Reading;

/// <summary>A filler, such as the zeros of "0 0 1 2", that brings small menus up to the width of the largest.</summary>
internal static class Padding
{
    private static readonly string[] Usual = ["0", "-1", "-9", "-99", "-999"];

    public static bool IsUsual(string part) => Usual.Contains(part);

    /// <summary>
    /// The file's padding, or null. What a menu holds twice is no alternative; what only looks like a filler gets a
    /// warning.
    /// </summary>
    public static string? Find(ChoiceRecords records)
    {
        if (records.Options.Padding is { } given)
            return given.Length > 0 ? given : null;
        var menus = records.Menus.Select(menu => menu.Slots!).ToList();
        var present = Array.FindAll(Usual, filler => menus.Exists(slots => slots.Contains(filler)));
        if (Array.Find(present, filler => menus.Exists(slots => slots.Count(filler.Equals) > 1)) is { } repeated)
            return repeated;

        if (
            records.Places is PlaceKind.Order or PlaceKind.Columns
            && Array.Find(present, filler => LooksLikeFiller(filler, menus, records)) is { } suspect
        )
        {
            records.Warnings.Add(
                $"'{suspect}' is read as an alternative, though nobody chose it and all menus are equally long. "
                    + $"If it only fills up the smaller menus, pass --padding {suspect}; if not, --padding none."
            );
        }
        return null;
    }

    private static bool LooksLikeFiller(string filler, List<string?[]> menus, ChoiceRecords records)
    {
        var width = menus[0].Length;
        if (width < 3 || menus.Exists(slots => slots.Length != width || slots.Contains(null)))
            return false;
        if (records.Answers.Exists(answer => CellText.Plain(answer.Choice) == filler))
            return false;
        var places = menus.Select(slots => Array.IndexOf(slots, filler)).Where(place => place >= 0).Distinct().ToList();
        return places is [var place] && (place == 0 || place == width - 1);
    }
}
