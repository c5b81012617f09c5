namespace BoundedChoice.Reading;

/// <summary>
/// What stands before and after the menu in the headers of a wide table. In it, # stands for any number.
/// </summary>
internal sealed partial record HeaderAffix(string Prefix, string Suffix)
{
    private const int MostTried = 24;

    private readonly Regex? pattern =
        Prefix.Length + Suffix.Length == 0
            ? null
            : new($"^{Pattern(Prefix)}(.+){Pattern(Suffix)}$", RegexOptions.IgnoreCase);

    public bool IsNone => pattern is null;

    public int Length => Prefix.Length + Suffix.Length;

    /// <summary>The one that the user gives or, failing that, none and then the likely ones.</summary>
    public static IEnumerable<HeaderAffix> ToTry(Header header)
    {
        var (prefix, suffix) = (header.Options.HeaderPrefix, header.Options.HeaderSuffix);
        return ((prefix ?? suffix) is null ? Candidates(header) : []).Prepend(new(prefix ?? "", suffix ?? ""));
    }

    /// <summary>Those that several columns share, the commonest first.</summary>
    private static IEnumerable<HeaderAffix> Candidates(Header header) =>
        header
            .Columns.SelectMany(column => In(header.Name(column)))
            .CountBy(affix => affix)
            .Where(affix => affix.Value > 1)
            .OrderByDescending(affix => affix.Value)
            .Take(MostTried)
            .Select(affix => new HeaderAffix(affix.Key.Prefix, affix.Key.Suffix));

    /// <summary>Null for a name that does not have it.</summary>
    public string? Strip(string name)
    {
        if (pattern is null)
            return name;
        return pattern.Match(name) is { Success: true } match ? match.Groups[1].Value : null;
    }

    /// <summary>What it has that a shorter one has not.</summary>
    public string Beyond(HeaderAffix shorter) =>
        Prefix[Math.Min(shorter.Prefix.Length, Prefix.Length)..]
        + Suffix[..Math.Max(0, Suffix.Length - shorter.Suffix.Length)];

    /// <summary>Whether that is a word which people put round a menu, and which nobody calls an alternative.</summary>
    public bool AddsUsualWordTo(HeaderAffix shorter) => UsualWord().IsMatch(ColumnNames.Key(Beyond(shorter)));

    public string AsOptions()
    {
        string[] options =
        [
            Prefix.Length > 0 ? $"--header-prefix \"{Prefix}\"" : "",
            Suffix.Length > 0 ? $"--header-suffix \"{Suffix}\"" : "",
        ];
        return string.Join(' ', options).Trim();
    }

    public string Describe() => IsNone ? "" : $" named like {Row.Excerpt($"{Prefix}...{Suffix}")}";

    private static string Pattern(string text) => Regex.Escape(text).Replace(@"\#", "[0-9]+", StringComparison.Ordinal);

    private static IEnumerable<(string Prefix, string Suffix)> In(string name)
    {
        var cuts = Cut().Matches(name).Select(cut => cut.Index).ToList();
        var prefixes = cuts.Where(cut => char.IsLetterOrDigit(name[cut]))
            .Select(cut => name[..cut])
            .Where(HasWord)
            .Take(4)
            .Prepend("");
        var suffixes = cuts.Where(cut => char.IsLetterOrDigit(name[cut - 1]))
            .Select(cut => name[cut..])
            .Where(HasWord)
            .TakeLast(2)
            .Prepend("");
        return (
            from prefix in prefixes
            from suffix in suffixes
            where prefix.Length + suffix.Length > 0 && prefix.Length + suffix.Length < name.Length
            select (Number().Replace(prefix, "#"), Number().Replace(suffix, "#"))
        ).Distinct();

        static bool HasWord(string part) => part.Any(char.IsLetter);
    }

    // Between a word and a separator, a capital or a number, and after a usual word that runs into the menu.
    [GeneratedRegex(
        @"(?<=[^\W_])(?=[\W_])|(?<=[\W_])(?=[^\W_])|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=[0-9])|(?<=^(?i:choice|menu|pick))(?=.)"
    )]
    private static partial Regex Cut();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex(
        "^(choice|chosen|chose|choose|pick|picked|menu|set|question|answer|response|resp|selected|selection|decision|task|trial|round|from|ans)+$"
    )]
    private static partial Regex UsualWord();
}
