namespace BoundedChoice.Reading;

/// <summary>
/// Looks for a column within whose values a subject's id, or the labels, seem to be used again: a session, a treatment,
/// a product domain.
/// </summary>
internal sealed class ReusedNumbers(ContextTable table, Partition subjects)
{
    private Partition SubjectMenus => field ??= subjects.Cross(table.Menus);

    /// <summary>The data cannot tell two people from one who came twice, so this only ever warns.</summary>
    public void Check(int[] subjectColumns, IEnumerable<int> ignored)
    {
        var suspects = ignored
            .Where(SplitsSubjects)
            .OrderByDescending(column => ColumnNames.IsGrouping(table.Header.Key(column)))
            .ToList();
        if (suspects is not [var first, ..])
            return;
        var others =
            suspects.Count > 1
                ? $" (and {Row.Excerpts([.. suspects.Skip(1).Select(column => table.Header[column])], 3)})"
                : "";
        table.Warn(
            $"the same subject appears under several values of column {table.Header.Excerpt(first)}{others}, and "
                + "those rows are pooled. "
                + $"If they are different people, pass --subject-column {table.Typed([first, .. subjectColumns])}; "
                + $"if they are different tasks or goods, --by {table.Typed(first)}; "
                + $"if they belong together, --ignore-columns {table.Typed(suspects)}."
        );
    }

    private bool SplitsSubjects(int column)
    {
        var parts = table.By(column);
        var switches = parts.Switches(subjects);
        if (switches == 0)
            return false;
        var key = table.Header.Key(column);
        if (ColumnNames.IsSequence(key) || ColumnNames.IsMeasure(key))
            return false;

        // Cheap signs come first: a telling name, long stretches of one value, or an end to all repeats.
        var isNamed = ColumnNames.IsGrouping(key) || ColumnNames.IsPerson(key);
        var stretches = switches + subjects.Count;
        var mayBeBlocks = 2L * stretches <= table.Entries && stretches <= (long)subjects.Count * parts.Count;
        var endsRepeats =
            2L * parts.Count <= table.Entries && SubjectMenus.Count < table.Entries && parts.Separates(SubjectMenus);
        if (!isNamed && !mayBeBlocks && !endsRepeats)
            return false;

        var pieces = subjects.Cross(parts).Count;
        var menusInPieces = SubjectMenus.Cross(parts).Count;
        if (menusInPieces < 2 * pieces)
            return false;
        var areBlocks = pieces == stretches;
        var menusRecur = menusInPieces - SubjectMenus.Count >= Math.Max(2, pieces - subjects.Count);
        if (menusRecur)
            return isNamed || areBlocks || (endsRepeats && parts.Switches(table.Answers) > 0);
        return areBlocks && (isNamed || parts.IsContiguous) && parts.Switches(table.Menus) > 0;
    }
}
