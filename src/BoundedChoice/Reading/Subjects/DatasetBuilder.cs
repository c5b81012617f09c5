namespace BoundedChoice.Reading;

/// <summary>Leaves out the subjects that the options say to, and adds every guess to the description.</summary>
internal sealed class DatasetBuilder(ChoiceRecords records, AnswerMeanings meanings)
{
    private readonly Alternatives alternatives = meanings.Alternatives;
    private readonly ResolvedAnswer[] answers = meanings.Answers;
    private readonly MissingChoice missing = records.Options.Missing;

    public static Dataset OfOneSubject(ChoiceRecords records, string id, string layout)
    {
        var meanings = new AnswerMeanings(records);
        int[] entries = [.. Enumerable.Range(0, records.Entries)];
        var subject = new SubjectBuilder(records, meanings).Build(id, entries, counts: null);
        return new DatasetBuilder(records, meanings).Build([subject], layout, entries.Select(entry => (entry, id)));
    }

    /// <param name="subjects">All that were read.</param>
    /// <param name="layout">The layout in words.</param>
    /// <param name="entries">The entries that count, each with its subject.</param>
    public Dataset Build(List<Subject> subjects, string layout, IEnumerable<(int Entry, string Id)> entries)
    {
        var dropped = subjects.Sum(subject => (long)subject.Dropped);
        var skipped = missing == MissingChoice.SkipSubject ? subjects.RemoveAll(subject => subject.Dropped > 0) : 0;
        (long Count, string What)[] tallies =
        [
            (skipped, "with a missing choice left out"),
            (skipped > 0 ? 0 : dropped, "rows with no choice dropped"),
            (missing == MissingChoice.Keep ? subjects.Sum(Deferrals) : 0, "rows with no choice kept as deferrals"),
            (records.BlankRows, "rows with no menu passed over"),
            (records.FilteredRows, "rows left out by --where"),
        ];
        string[] parts =
        [
            layout + MenuSpelling.Describe(alternatives.Separator),
            .. Guesses(),
            $"alternatives {Row.Excerpts(alternatives.Labels, 8)}",
            subjects.Count == 1 ? "1 subject" : $"{subjects.Count} subjects",
            .. tallies.Where(tally => tally.Count > 0).Select(tally => $"{tally.Count} {tally.What}"),
        ];
        return new Dataset(subjects, string.Join("; ", parts))
        {
            Warnings = TooLarge(subjects),
            Examples = Examples(entries),
            Shape = Allow(subjects),
        };
    }

    private static long Deferrals(Subject subject) => subject.Observations.Count(row => row.Chosen.IsEmpty);

    private string[] TooLarge(List<Subject> subjects)
    {
        if (subjects.FindAll(subject => subject.IsTooLarge) is not [var first, ..] large)
            return [];

        var remedy =
            records.Options.AlternativeColumn?.Contains(',') == true
                ? $"name fewer attributes in --alternative-column: these make {alternatives.Labels.Length} bundles"
                : "check --menu-separator and --subject-column";
        var others = large.Count > 1 ? $", and {large.Count - 1} more subjects are past it too" : "";
        return
        [
            $"subject {Row.Excerpt(first.Id)} has {first.Alternatives.Length} alternatives. The limit is "
                + $"{Subject.MostAlternatives}{others}. Such a subject gets the status 'limit'. If there should be "
                + $"fewer, {remedy}.",
        ];
    }

    /// <summary>
    /// Three of the first choices; with different cells where there are such, so that each code is seen.
    /// </summary>
    private string[] Examples(IEnumerable<(int Entry, string Id)> entries)
    {
        var first = (
            from entry in entries.Take(200)
            from answer in records.AnswersOf(entry.Entry).ToArray().Distinct().Take(20)
            where answers[answer] is { Chosen.Length: > 0, Menu.Length: > 1 }
            select (Answer: answer, Line: records.Lines[entry.Entry], entry.Id)
        ).ToList();
        var shown = records.Options.ExampleRows is { } rows
            ? first.Take(rows)
            : first
                .DistinctBy(each => records.Answers[each.Answer].Choice)
                .Union(first)
                .Take(3)
                .OrderBy(each => each.Line);
        return [.. shown.Select(each => $"{meanings.InWords(each.Answer, each.Line)} (subject {Row.Short(each.Id)})")];
    }

    /// <summary>Tells each subject which kinds of answer their group gave.</summary>
    private DataShape Allow(List<Subject> subjects)
    {
        var mayVary = Array.Exists(answers, answer => answer.Chosen.Length != 1 || answer.Default is not null);
        foreach (var group in subjects.GroupBy(subject => subject.Group))
        {
            var kinds = mayVary ? DataShape.Of(group).Answers : AnswerKinds.OneItem;
            foreach (var subject in group)
                subject.Allowed = kinds;
        }

        return mayVary ? DataShape.Of(subjects) : default;
    }

    private IEnumerable<string> Guesses()
    {
        if (alternatives.MergesCase || answers.Zip(records.Answers, DiffersInCase).Contains(true))
            yield return "upper and lower case taken as the same";
        if (records.Options.TieValues is [_, ..] ties)
            yield return $"{Row.Excerpts(ties, 8)} as ties";
        if (alternatives.Filler is { } filler)
            yield return $"{Row.Excerpt(filler)} taken as padding";
        if (records.Options.ChoiceValues is { } codes)
            yield return $"choices as the places {Row.Excerpts(codes, 8)}";
        else if (meanings.AreSides)
            yield return "choices as sides";
        else if (meanings.Coding != ChoiceAs.Label)
            yield return $"choices as places counted from {(meanings.Coding == ChoiceAs.Position ? 1 : 0)}";
    }

    private bool DiffersInCase(ResolvedAnswer answer, RecordedAnswer cells) =>
        answer.Chosen is [var only]
        && cells.Choice != alternatives.Labels[only]
        && cells.Choice.Equals(alternatives.Labels[only], StringComparison.OrdinalIgnoreCase);
}
