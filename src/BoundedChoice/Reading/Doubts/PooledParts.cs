namespace BoundedChoice.Reading;

/// <summary>
/// A subject's id, or the labels, seem to be used again within the values of a column: a session, a treatment, a
/// product domain. The data cannot tell two people from one who came twice, so only the user can settle it.
/// </summary>
internal sealed class PooledParts : IDoubt
{
    public string? Warning(TableReading reading)
    {
        if (
            reading.Layout.HasRowForEachSubject
            || reading.Subject.Columns is []
            || reading.Options.SubjectColumn is not null
        )
            return null;

        var header = reading.Header;
        var suspects = reading
            .Ignored.Where(column => SplitsSubjects(reading, column))
            .OrderByDescending(column => ColumnNames.IsGrouping(header.Key(column)))
            .ToList();
        if (suspects is not [var first, ..])
            return null;

        var others = suspects.Count > 1 ? $" (and {header.Excerpts(suspects.Skip(1), 3)})" : "";
        return $"the same subject appears under several values of column {header.Excerpt(first)}{others}, and those "
            + "rows are pooled. If they are different people, pass --subject-column "
            + $"{header.Typed([first, .. reading.Subject.Columns])}; "
            + $"if they are different tasks or goods, --by {header.Typed(first)}; "
            + $"if they belong together, --ignore-columns {header.Typed(suspects)}.";
    }

    private static bool SplitsSubjects(TableReading reading, int column)
    {
        var (table, subjects, key) = (reading.Table, reading.People, reading.Header.Key(column));
        if (ColumnNames.IsSequence(key) || ColumnNames.IsMeasure(key))
            return false;

        var parts = table.By(column);
        var switches = parts.Switches(subjects);
        if (switches == 0)
            return false;

        // Cheap signs come first: a telling name, long stretches of one value, or an end to all repeats.
        var subjectMenus = reading.SubjectMenus;
        var isNamed = ColumnNames.IsGrouping(key) || ColumnNames.IsPerson(key);
        var stretches = switches + subjects.Count;
        var mayBeBlocks = 2L * stretches <= table.Entries && stretches <= (long)subjects.Count * parts.Count;
        var endsRepeats =
            2L * parts.Count <= table.Entries && subjectMenus.Count < table.Entries && parts.Separates(subjectMenus);
        if (!isNamed && !mayBeBlocks && !endsRepeats)
            return false;

        var pieces = subjects.Cross(parts).Count;
        var menusInPieces = subjectMenus.Cross(parts).Count;
        if (menusInPieces < 2 * pieces)
            return false;

        var areBlocks = pieces == stretches;
        var menusRecur = menusInPieces - subjectMenus.Count >= Math.Max(2, pieces - subjects.Count);
        if (menusRecur)
            return isNamed || areBlocks || (endsRepeats && parts.Switches(table.Answers) > 0);

        return areBlocks && (isNamed || parts.IsContiguous) && parts.Switches(table.Menus) > 0;
    }
}
