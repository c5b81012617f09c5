namespace BoundedChoice.Data.Reading;

/// <summary>What a file's menus and choices mean, whoever made them.</summary>
internal sealed class Understanding
{
    private readonly ChoiceRecords records;
    private readonly Alternatives alternatives;

    public Understanding(ChoiceRecords records)
    {
        this.records = records;
        alternatives = new Alternatives(records);
        var cells = new ChoiceCells(records, alternatives);
        Reading = new ChoiceReading(records, alternatives, cells).Settle();
        Answers = [.. records.Answers.Select(answer => cells.Resolve(answer, Reading))];
        AreSides = Reading != ChoiceAs.Label && cells.Given.TrueForAll(cells.IsSide);
    }

    public ChoiceAs Reading { get; }

    public ResolvedAnswer[] Answers { get; }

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
        if (records.UnplayedRows > 0)
            parts.Add($"{records.UnplayedRows} rows with no menu passed over");
        return new Dataset(subjects, string.Join("; ", parts)) { Warnings = records.Warnings };
    }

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
        if (Answers[answer].Choice == ResolvedAnswer.Deferred)
            return false;
        var cell = records.Answers[answer].Choice;
        var label = alternatives.Labels[Answers[answer].Choice];
        return cell != label && cell.Equals(label, StringComparison.OrdinalIgnoreCase);
    }
}
