namespace BoundedChoice.Reading;

/// <summary>What a file's menus and choices mean, whoever made them.</summary>
internal sealed class AnswerMeanings
{
    private readonly ChoiceRecords records;

    public AnswerMeanings(ChoiceRecords records)
    {
        this.records = records;
        Alternatives = new Alternatives(records);
        Cells = new ChoiceCells(records, Alternatives);
        Coding = Settle();
        var resolved = records.Answers.ConvertAll(answer => Cells.Resolve(answer, Coding));
        Defaults = new DefaultCells(records, Alternatives, Cells, Coding);
        Answers = [.. resolved.Zip(records.Answers, (answer, cells) => answer with { Default = Defaults.Of(cells) })];
    }

    public Alternatives Alternatives { get; }
    public ChoiceCells Cells { get; }
    public DefaultCells Defaults { get; }
    public ChoiceAs Coding { get; }
    public ResolvedAnswer[] Answers { get; }

    /// <summary>Whether the choices are taken for places, though the user did not say so.</summary>
    public bool GuessesPlaces => Coding != ChoiceAs.Label && records.Options.Coding is null;
    public bool HasDeferrals => Cells.Given.Count < Answers.Length;
    public bool AreSides =>
        Coding != ChoiceAs.Label
        && Cells.Given.TrueForAll(answer =>
            records.Sides.ContainsKey(answer.Choice) || records.Options.IsTie(answer.Choice)
        );

    /// <summary>The ways to count places under which every choice lies in its menu.</summary>
    public List<ChoiceAs> FittingPlaces =>
        field ??= [.. ((ChoiceAs[])[ChoiceAs.Position, ChoiceAs.Position0]).Where(Fits)];

    /// <summary>An answer as it was understood: "line 2: chose fig over plum".</summary>
    public string InWords(int answer) => InWords(answer, records.Answers[answer].Line);

    public string InWords(int answer, int line)
    {
        var (menu, chosen, statusQuo) = Answers[answer];
        var rest = menu.Except(chosen).ToArray();
        var what = (chosen, rest) switch
        {
            ([], _) => $"nothing from {Names(menu)}",
            ([_], []) => $"{Names(chosen)}, with nothing else on offer",
            (_, []) => $"all of {Names(chosen)}",
            _ => $"{Names(chosen)} over {Names(rest)}",
        };
        return $"line {line}: chose {what}{(statusQuo is { } item ? $", where the default was {Names([item])}" : "")}";

        string Names(int[] items) =>
            Row.Some([.. items.Select(item => Labels.Quote(Row.Short(Alternatives.Labels[item])))], 5);
    }

    /// <summary>Labels win wherever they fit. If nothing fits, the nearest reading gives the best error.</summary>
    private ChoiceAs Settle()
    {
        if (records.Places == PlaceKind.None)
            return ChoiceAs.Label;
        if (records.Options.Coding is { } given)
            return given;
        if (Fits(ChoiceAs.Label))
            return ChoiceAs.Label;
        if (FittingPlaces is [var first, ..])
            return first;

        return 2 * Matches(ChoiceAs.Label) > Cells.Given.Count
            ? ChoiceAs.Label
            : Enum.GetValues<ChoiceAs>().MaxBy(Matches);
    }

    private bool Fits(ChoiceAs coding) => Cells.Given.TrueForAll(answer => Cells.FindAll(answer, coding) is not null);

    private int Matches(ChoiceAs coding) => Cells.Given.Count(answer => Cells.FindAll(answer, coding) is not null);
}
