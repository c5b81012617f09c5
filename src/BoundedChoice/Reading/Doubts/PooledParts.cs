namespace BoundedChoice.Reading;

/// <summary>Doubts about rows that are pooled, though they may belong apart.</summary>
internal static class PooledParts
{
    private static readonly string[] Roles =
    [
        "target",
        "competitor",
        "decoy",
        "compromise",
        "safe",
        "risky",
        "sooner",
        "later",
    ];

    /// <summary>
    /// A subject's id, or the labels, seem to be used again within the values of a column: a session, a treatment, a
    /// product domain. The data cannot tell two people from one who came twice, so only the user can settle it.
    /// </summary>
    public static string? Pooled(TableReading reading)
    {
        if (reading.Layout.HasRowForEachSubject)
            return null;

        // With no subject column, those that look like people have a doubt of their own.
        var header = reading.Header;
        var suspects = reading
            .Ignored.Except(reading.Subject.Columns is [] ? reading.Subject.Suspects : [])
            .Where(column => SplitsSubjects(reading, column))
            .OrderByDescending(header.IsGrouping)
            .ToList();
        if (suspects is not [var first, ..])
            return null;

        var others = suspects.Count > 1 ? $" (and {header.Excerpts(suspects.Skip(1), 3)})" : "";
        var values = Row.Excerpts(reading.Table.Cells(first).Values, 4);
        return $"the same subject appears under several values of column {header.Excerpt(first)}{others}, and those "
            + "rows are pooled. If they are different people, pass --subject-column "
            + $"{header.Typed([first, .. reading.Subject.Columns])}; "
            + $"if they are different tasks or goods, --by {header.Typed(first)}; "
            + $"if only some count, --where {CellText.Typed($"{header[first]}=VALUE")} (it holds {values}); "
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

        if (SharesLabels(reading, column))
            return true;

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

    /// <summary>
    /// A menu stands under several values of a column that is named like a domain, or that has a name for each of a
    /// subject's choices. However few choices each value has, the labels may then mean other goods in each.
    /// </summary>
    private static bool SharesLabels(TableReading reading, int column)
    {
        var (table, parts) = (reading.Table, reading.Table.By(column));
        var areWords = table
            .Cells(column)
            .Values.TrueForAll(cell => cell.Any(char.IsLetter) && !cell.Any(char.IsDigit));
        var mayBeCoded =
            !ColumnNames.MayCountTrials(reading.Header.Key(column))
            && reading.Meanings.Alternatives.Labels.All(label => label.Length == 1);
        var isOneForEach =
            (areWords || mayBeCoded)
            && 3 * parts.Count <= table.Entries
            && parts.Separates(reading.People)
            && parts.Switches(table.Answers) > 0;
        return (isOneForEach || reading.Header.IsGrouping(column)) && parts.Switches(table.Menus) > 0;
    }

    /// <summary>
    /// Labels such as target and decoy name parts in a problem, and mean other goods in the next one.
    /// </summary>
    public static string? RolesForLabels(TableReading reading)
    {
        var (table, header, labels) = (reading.Table, reading.Header, reading.Meanings.Alternatives.Labels);
        if (reading.Layout.HasRowForEachSubject || reading.Count.Column is not null || labels.Length > Roles.Length)
            return null;

        // One menu over and over tests nothing, so then the labels are likely roles whatever they are called.
        var isOneMenu =
            table.Menus.Count == 1 && reading.Layout is not AvailabilityLayout && !labels.All(CellText.IsDigits);
        var areRoles = isOneMenu || labels.Count(label => Roles.Any(ColumnNames.Key(label).StartsWith)) > 1;
        if (!areRoles || 2 * reading.SubjectMenus.Count > table.Entries)
            return null;

        var problems = reading
            .Ignored.Where(column => !ColumnNames.IsMeasure(header.Key(column)))
            .Where(column => table.By(column).Count < table.Entries || reading.People.Count == 1)
            .Where(column => table.By(column).Separates(reading.SubjectMenus))
            .OrderBy(column => table.By(column).Count)
            .ToList();
        if (problems is not [var first, ..])
            return null;

        return $"{Row.Excerpts(labels, 4)} are read as the same goods in all of a subject's rows. If they mean other "
            + $"goods for each value of column {header.Excerpt(first)}, pass --by {header.Typed(first)}; "
            + $"if not, --ignore-columns {header.Typed(problems)}.";
    }
}
