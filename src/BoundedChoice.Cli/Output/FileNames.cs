namespace BoundedChoice.Cli.Output;

/// <summary>
/// File names made from a user's text: safe on every system, and distinct even where case is ignored.
/// </summary>
internal sealed class FileNames
{
    private readonly HashSet<string> taken = new(["con", "prn", "aux", "nul"], StringComparer.OrdinalIgnoreCase);

    public static string Safe(string text) =>
        string.Concat(
            text.Take(80)
                .Select(
                    (letter, place) => char.IsAsciiLetterOrDigit(letter) || (letter == '-' && place > 0) ? letter : '_'
                )
        );

    public string Take(string text)
    {
        var name = Safe(text);
        for (var copy = 2; !taken.Add(name); copy++)
            name = $"{Safe(text)}_{copy}";
        return name;
    }
}
