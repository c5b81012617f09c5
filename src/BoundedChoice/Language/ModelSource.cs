namespace BoundedChoice.Language;

/// <summary>The text of a model, and the one way to complain about a place in it.</summary>
/// <param name="File">What messages call it.</param>
/// <param name="Text">With \n between its lines.</param>
internal sealed record ModelSource(string File, string Text)
{
    public const int MostCharacters = 1_000_000;

    /// <summary>Of brackets, operators and abbreviations together. Deeper ones would overflow the stack.</summary>
    public const int MostDepth = 200;

    private const int ShownAround = 60;

    public static ModelSource Of(string file, string text) =>
        text.Length <= MostCharacters
            ? new(file, text.TrimStart('\uFEFF').ReplaceLineEndings("\n"))
            : throw new InputException($"a model may have {MostCharacters} characters, and this has more.", null, file);

    /// <summary>The line is shown, with a mark under the place.</summary>
    public InputException Error(int offset, string cause)
    {
        var start = Text.AsSpan(0, offset).LastIndexOf('\n') + 1;
        var end = Text.IndexOf('\n', offset) is >= 0 and var next ? next : Text.Length;
        var from = Math.Max(start, offset - ShownAround);
        var shown = string.Concat(
            Text[from..Math.Min(end, offset + ShownAround)].Select(letter => char.IsControl(letter) ? ' ' : letter)
        );
        return new InputException(
            $"{cause}\n  {shown}\n  {new string(' ', offset - from)}^",
            Text.AsSpan(0, offset).Count('\n') + 1,
            File
        );
    }
}
