namespace BoundedChoice.Batch.Options;

/// <summary>One option. Its definition serves the parser, the help, the settings file and the manifest.</summary>
/// <param name="Name">The name after the two dashes.</param>
/// <param name="ValueName">What the help calls its value; null for a switch.</param>
internal abstract record Flag(string Name, string? ValueName, string Help)
{
    /// <summary>The text that stands when none is given.</summary>
    public string? Default { get; init; }

    /// <summary>
    /// Gives equal values one spelling, for a results folder to record; null for a switch that is off.
    /// </summary>
    public Func<string, string?> Spell { get; init; } = text => text;

    /// <summary>Whether it may be given several times. Its text then has a line for each.</summary>
    public bool IsRepeatable { get; init; }

    public static Flag<string[]> Repeated(string name, string valueName, string help) =>
        new(name, valueName, help, text => text.Split('\n'))
        {
            IsRepeatable = true,
            Spell = text => string.Join('\n', text.Split('\n').Order(StringComparer.Ordinal)),
        };

    public static Flag<bool> Switch(string name, string help) =>
        new(name, null, help, text => bool.TryParse(text, out var on) ? on : throw new FormatException("true or false"))
        {
            Spell = text => bool.Parse(text) ? "true" : null,
        };

    public static Flag<string> Text(string name, string valueName, string help) =>
        new(name, valueName, help, text => text);

    /// <summary>A list with commas, which may be empty.</summary>
    public static Flag<string[]> List(string name, string help) => new(name, "A,B", help, Split);

    /// <summary>A list with commas, of at least one name.</summary>
    public static Flag<string[]> Names(string name, string valueName, string help) =>
        new(name, valueName, help, text =>
            Split(text) is { Length: > 0 } names
                ? names
                : throw new FormatException("one or more names with commas between")
        )
        {
            Spell = text => string.Join(',', Split(text)).ToLowerInvariant(),
        };

    public static Flag<T> OneOf<T>(string name, string help, params (string Word, T Value)[] choices)
    {
        var words = new string[choices.Length];
        for (var choice = 0; choice < words.Length; choice++)
            words[choice] = choices[choice].Word;
        return new(name, string.Join('|', words), help, Parse) { Spell = text => text.ToLowerInvariant() };

        T Parse(string text)
        {
            var choice = Array.IndexOf(words, text.ToLowerInvariant());
            return choice >= 0
                ? choices[choice].Value
                : throw new FormatException($"one of {string.Join(", ", words)}");
        }
    }

    public static Flag<long> Integer(
        string name,
        string valueName,
        string help,
        long least,
        long most = long.MaxValue
    ) => new(name, valueName, help, text =>
        {
            var isNumber = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value);
            return isNumber && value >= least && value <= most
                ? value
                : throw new FormatException(WholeNumber(least, most));
        });

    public static Flag<double> Real(
        string name,
        string valueName,
        string help,
        Func<double, bool> allows,
        string expected
    ) => new(name, valueName, help, text =>
        {
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
            return isNumber && allows(value) ? value : throw new FormatException(expected);
        });

    public static Flag<double> Chance(string name, string help) =>
        Real(name, "P", help, chance => chance is >= 0 and <= 1, "a number from 0 to 1");

    public static string[] Split(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string WholeNumber(long least, long most)
    {
        if (least == long.MinValue)
            return "a whole number";
        return most == long.MaxValue ? $"a whole number of {least} or more" : $"a whole number from {least} to {most}";
    }
}

/// <summary>
/// An option with a value of some type. <c>Parse</c> throws a <see cref="FormatException"/> that says what it expects.
/// </summary>
internal sealed record Flag<T>(string Name, string? ValueName, string Help, Func<string, T> Parse)
    : Flag(Name, ValueName, Help);
