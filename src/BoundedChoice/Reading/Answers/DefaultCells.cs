namespace BoundedChoice.Reading;

/// <summary>
/// Says which item each cell of the default column names, or finds that the column is something else.
/// </summary>
internal sealed class DefaultCells
{
    /// <summary>So many different rows, none of which names an alternative, are no slip of the hand.</summary>
    private const int LeastStrangers = 5;

    private readonly ChoiceRecords records;
    private readonly Alternatives alternatives;
    private readonly ChoiceCells cells;
    private readonly ChoiceAs reading = ChoiceAs.Label;

    /// <param name="cells">Finds an item by its label or its place.</param>
    /// <param name="ofChoices">How the choices are written. The defaults are written so too, or else as labels.</param>
    public DefaultCells(ChoiceRecords records, Alternatives alternatives, ChoiceCells cells, ChoiceAs ofChoices)
    {
        this.records = records;
        this.alternatives = alternatives;
        this.cells = cells;
        var given = records.Answers.FindAll(HasDefault).ConvertAll(AsChoice);
        if (given.TrueForAll(answer => cells.Find(answer, ofChoices) is not null))
            reading = ofChoices;
        var stray = given.FindIndex(answer => cells.Find(answer, reading) is null);
        if (stray < 0)
            return;
        if (records.Options.DefaultColumn is not null || !IsSomethingElse(given))
            throw NotInMenu(given[stray]);

        Stray = Excerpt(given[stray]);
    }

    /// <summary>A cell which shows that the column holds no defaults; null if it is read.</summary>
    public string? Stray { get; }

    public int? Of(RecordedAnswer answer) =>
        Stray is null && HasDefault(answer) ? cells.Find(AsChoice(answer), reading) : null;

    private static RecordedAnswer AsChoice(RecordedAnswer answer) => answer with { Choice = answer.Default };

    private static string Excerpt(RecordedAnswer answer) => Row.Excerpt(answer.Choice.Replace(RecordedAnswer.And, ','));

    private static InputException NotInMenu(RecordedAnswer answer) =>
        new(
            $"the default {Excerpt(answer)} is not one item of the menu {Row.Excerpt(answer.Menu.Text)}. "
                + "Correct it, or pass the column over with --ignore-columns.",
            answer.Line
        );

    /// <summary>A single letter is more likely a label than a flag.</summary>
    private static bool IsFlag(string cell) => cell is not [>= 'A'] && Flags.Parse(cell) is not null;

    private bool HasDefault(RecordedAnswer answer)
    {
        var meansNone = records.IsMissing(answer.Default) || answer.Default.ToLowerInvariant() is "none" or "-" or "{}";
        return answer.Default.Length > 0 && (!meansNone || alternatives.Find(answer.Menu, answer.Default) is not null);
    }

    /// <summary>A treatment is often called "default" too.</summary>
    private bool IsSomethingElse(List<RecordedAnswer> given)
    {
        var namesNone = !given.Exists(answer => alternatives.Has(answer.Choice));
        var areFlags = given.TrueForAll(answer => IsFlag(answer.Choice));
        return given.Count >= LeastStrangers ? namesNone || areFlags : namesNone && areFlags;
    }
}
