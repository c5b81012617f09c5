namespace BoundedChoice.Batch.Options;

/// <summary>
/// The text of options, turned into values as it is read. It may come from flags, a settings file or a results folder.
/// </summary>
/// <param name="given">The text given for an option's name, if any.</param>
internal sealed class Settings(Func<string, string?> given)
{
    /// <summary>Where a path in an option starts: at a settings file that gives it.</summary>
    public Func<Flag, string> FolderOf { get; init; } = _ => "";

    public string? PathOf(Flag<string> flag) => Find(flag) is { } path ? Path.Combine(FolderOf(flag), path) : null;

    public string? Given(string name) => given(name);

    public bool IsGiven(Flag flag) => given(flag.Name) is not null;

    public string? Text(Flag flag) => given(flag.Name) ?? flag.Default;

    /// <summary>For an option that must be given, or has a default.</summary>
    public T Get<T>(Flag<T> flag) =>
        Text(flag) is { Length: > 0 } text
            ? Parse(flag, text)
            : throw new InputException($"--{flag.Name} {flag.ValueName} is needed. {flag.Help}");

    public bool IsOn(Flag<bool> flag) => Text(flag) is { } text && Parse(flag, text);

    public T? Find<T>(Flag<T> flag)
        where T : class => Text(flag) is { } text ? Parse(flag, text) : null;

    public T? FindValue<T>(Flag<T> flag)
        where T : struct => Text(flag) is { } text ? Parse(flag, text) : null;

    public InputException Wrong(Flag flag, string expected) =>
        new($"--{flag.Name} is '{Text(flag)}', but must be {expected}.");

    public T Parse<T>(Flag<T> flag, string text)
    {
        try
        {
            return flag.Parse(text);
        }
        catch (FormatException expected)
        {
            throw Wrong(flag, expected.Message);
        }
    }
}
