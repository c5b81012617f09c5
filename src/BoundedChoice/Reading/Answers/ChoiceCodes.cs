namespace BoundedChoice.Reading;

/// <summary>The codes that the user gives for the places of a menu.</summary>
internal sealed class ChoiceCodes(List<string> codes)
{
    public int Count => codes.Count;

    public static ChoiceCodes? Of(ReadOptions options)
    {
        if (options.ChoiceValues is not { } given)
            return null;

        var codes = new ChoiceCodes([.. given.Select(Labels.Clean)]);
        if (
            given.Count < 2
            || given.Index().Any(code => code.Item is "" || codes.PlaceOf(Labels.Clean(code.Item)) != code.Index)
        )
        {
            throw new InputException("--choice-values must list two or more different codes, such as f,j.");
        }

        return options.ChoiceAs == ChoiceAs.Label
            ? throw new InputException(
                "--choice-values says that choices are places, and --choice-as that they are not."
            )
            : codes;
    }

    /// <summary>From 0; -1 for a cell that is no code.</summary>
    public int PlaceOf(string cell) => codes.FindIndex(code => CellText.AreAlike(code, cell));
}
