namespace BoundedChoice.Data;

/// <summary>
/// A file, a name or an option that cannot be used as it is. The message gives the place, the cause and the remedy.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(string cause, int? line = null, string? file = null)
        : base(
            (file, line) switch
            {
                (null, null) => cause,
                (null, _) => $"line {line}: {cause}",
                (_, null) => $"{file}: {cause}",
                _ => $"{file}, line {line}: {cause}",
            }
        )
    {
        Cause = cause;
        Line = line;
        File = file;
    }

    /// <summary>The file at fault, if there is one.</summary>
    public string? File { get; }

    /// <summary>The line or spreadsheet row at fault, counted from 1, if there is one.</summary>
    public int? Line { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }
}
