using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>What a file's menus and choices mean, whoever made them.</summary>
internal sealed class AnswerMeanings
{
    private readonly ChoiceRecords records;
    private readonly Alternatives alternatives;

    public AnswerMeanings(ChoiceRecords records)
    {
        this.records = records;
        alternatives = new Alternatives(records);
        var cells = new ChoiceCells(records, alternatives);
        Reading = new ChoiceReading(records, alternatives, cells).Settle();
        var resolved = records.Answers.ConvertAll(answer => cells.Resolve(answer, Reading));
        var defaults = new DefaultCells(records, alternatives, cells, Reading);
        ReadsDefaults = defaults.IsRead;
        Answers =
        [
            .. resolved.Zip(records.Answers, (answer, recorded) => answer with { Default = defaults.Of(recorded) }),
        ];
        AreSides = Reading != ChoiceAs.Label && cells.Given.TrueForAll(cells.IsSide);
    }

    public ChoiceAs Reading { get; }

    public ResolvedAnswer[] Answers { get; }

    public bool ReadsDefaults { get; }

    private bool AreSides { get; }

    public SubjectBuilder NewBuilder() => new(records, Answers, alternatives.Labels);

    /// <summary>Leaves out the subjects that the options say to, and adds every guess to the description.</summary>
    public Dataset Conclude(List<Subject> subjects, string layout)
    {
        var dropped = subjects.Sum(subject => (long)subject.Dropped);
        var skipped =
            records.Options.Missing == MissingChoice.SkipSubject
                ? subjects.RemoveAll(subject => subject.Dropped > 0)
                : 0;
        List<string> parts = [layout + MenuSpelling.Describe(alternatives.Separator), .. Guesses()];
        parts.Add($"alternatives {Row.Excerpts(alternatives.Labels, 8)}");
        parts.Add(subjects.Count == 1 ? "1 subject" : $"{subjects.Count} subjects");
        if (skipped > 0)
            parts.Add($"{skipped} with a missing choice left out");
        else if (dropped > 0)
            parts.Add($"{dropped} rows with no choice dropped");
        if (Deferrals(subjects) is > 0 and var kept)
            parts.Add($"{kept} rows with no choice kept as deferrals");
        if (records.UnplayedRows > 0)
            parts.Add($"{records.UnplayedRows} rows with no menu passed over");
        WarnOfTooLarge(subjects);
        return new Dataset(subjects, string.Join("; ", parts)) { Warnings = records.Warnings, Shape = Allow(subjects) };
    }

    private void WarnOfTooLarge(List<Subject> subjects)
    {
        var large = subjects.FindAll(subject => subject.IsTooLarge);
        if (large.Count == 0)
            return;
        var others = large.Count > 1 ? $", and {large.Count - 1} more subjects are past it too" : "";
        records.Warnings.Add(
            $"subject {Row.Excerpt(large[0].Id)} has {large[0].Alternatives.Length} alternatives. The limit is "
                + $"{Subject.MostAlternatives}{others}. Such a subject gets the status 'limit'. If there should be fewer, check "
                + "--menu-separator and --subject-column."
        );
    }

    /// <summary>Tells each subject which kinds of answer their group gave.</summary>
    private DataShape Allow(List<Subject> subjects)
    {
        var mayVary = Array.Exists(Answers, answer => answer.Chosen.Length != 1 || answer.Default is not null);
        foreach (var group in subjects.GroupBy(subject => subject.Group))
        {
            var kinds = mayVary ? DataShape.Of(group).Answers : AnswerKinds.OneItem;
            foreach (var subject in group)
                subject.Allowed = kinds;
        }
        return mayVary ? DataShape.Of(subjects) : default;
    }

    private long Deferrals(List<Subject> subjects) =>
        records.Options.Missing == MissingChoice.Keep
            ? subjects.Sum(subject => (long)subject.Observations.Count(row => row.Chosen.IsEmpty))
            : 0;

    private IEnumerable<string> Guesses()
    {
        if (alternatives.MergesCase || Enumerable.Range(0, Answers.Length).Any(DiffersInCase))
            yield return "upper and lower case taken as the same";
        if (alternatives.Filler is { } filler)
            yield return $"{Row.Excerpt(filler)} taken as padding";
        if (AreSides)
            yield return "choices as sides";
        else if (Reading != ChoiceAs.Label)
            yield return $"choices as places counted from {(Reading == ChoiceAs.Position ? 1 : 0)}";
    }

    private bool DiffersInCase(int answer)
    {
        if (Answers[answer].Chosen is not [var only])
            return false;
        var cell = records.Answers[answer].Choice;
        var label = alternatives.Labels[only];
        return cell != label && cell.Equals(label, StringComparison.OrdinalIgnoreCase);
    }
}
