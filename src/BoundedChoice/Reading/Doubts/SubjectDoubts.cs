namespace BoundedChoice.Reading;

/// <summary>Doubts about who chose, how often, and which rows count.</summary>
internal static class SubjectDoubts
{
    private static readonly (string Column, string Cell)[] Marks =
    [
        ("DistributionChannel", "preview"),
        ("Status", "Survey Preview"),
    ];

    /// <summary>There is no subject column, but another splits the rows as people would.</summary>
    public static string? UnnamedPeople(TableReading reading)
    {
        var isOneSubject = reading.Subject.Columns is [] && !reading.Layout.HasRowForEachSubject;
        if (!isOneSubject || reading.Subject.Suspects is not [var first, ..] suspects)
            return null;

        // A column that was guessed to tell the choices apart cannot be ignored, only confirmed.
        var spare = suspects.Except(reading.Roles.Keys).ToList();
        var otherwise = spare is []
            ? $"--task-column {reading.Header.Typed(suspects)}"
            : $"--ignore-columns {reading.Header.Typed(spare)}";
        return $"all {reading.Table.Entries} choices are read as one subject's, but {reading.Table.Splits(suspects)}. "
            + $"If they are people, pass --subject-column {reading.Header.Typed(first)}; "
            + $"if not, {otherwise}.";
    }

    /// <summary>The column that is named like the subject seems to number the choices.</summary>
    public static string? CounterForSubject(TableReading reading)
    {
        if (reading.Subject is not { Counter: { } counter, Columns: [var taken] })
            return null;

        var people = reading.Subject.LikePeople.FindAll(column => column != counter);

        var header = reading.Header;
        var finding = $"column {header.Excerpt(counter)} seems to number the choices";
        if (taken != counter)
        {
            return $"{finding}, so it is taken for a row number, and {header.Excerpt(taken)} for the subject. "
                + $"If that is right, pass --subject-column {header.Typed(taken)}.";
        }

        var remedy = people is [var first, ..]
            ? $"But {reading.Table.Splits(people)}. If they are the people, pass --subject-column {header.Typed(first)}"
            : $"If the rows are one person's, pass --ignore-columns {header.Typed(counter)}";
        return $"{finding}, yet it is read as the subject. {remedy}; "
            + $"if it does name the people, --subject-column {header.Typed(counter)}.";
    }

    /// <summary>Ids such as 1 and 1.0, or ka07 and KA07.</summary>
    public static string? IdSpellings(TableReading reading)
    {
        var ids = Array.Find(reading.Ids, ids => ids.Loose.Ids.Length < ids.Spelt.Ids.Length);
        if (ids is null || reading.Options.SubjectIds is not null)
            return null;

        var differInMore = ids.Loose.Ids.Length < ids.Plain.Ids.Length;
        var spellings = differInMore
            ? ids.Plain.Ids.GroupBy(SubjectIds.LooseKey)
            : ids.Spelt.Ids.GroupBy(CellText.Plain);
        var example = string.Join(" and ", spellings.First(alike => alike.Count() > 1).Take(3).Select(Row.Excerpt));
        var verdict = ids.Taken.Ids.Length == ids.Loose.Ids.Length ? "one subject" : "different subjects";
        return $"{example} in column {reading.Header.Excerpt(ids.Column)} are read as {verdict}. "
            + "If they are one person, pass --subject-ids loose; if not, --subject-ids exact.";
    }

    /// <summary>Each row is a subject with no name, but a column that is named like people repeats its cells.</summary>
    public static string? RepeatedPerson(TableReading reading)
    {
        if (reading.Subject.Columns is not [] || !reading.Layout.HasRowForEachSubject)
            return null;

        var (table, header) = (reading.Table, reading.Header);
        return (
            from column in reading.Ignored
            where header.IsPerson(column) && table.By(column).Count > 1 && table.By(column).Count < table.Entries
            select $"each row is read as a subject of its own, but column {header.Excerpt(column)} has the same cell "
                + $"in several. If that is right, pass --ignore-columns {header.Typed(column)}; "
                + "if not, give each person one row."
        ).FirstOrDefault();
    }

    /// <summary>A column may say how often each row counts.</summary>
    public static string? UnusedCounts(TableReading reading)
    {
        if (reading.Count.Suspects is not [var first, ..] suspects)
            return null;

        var header = reading.Header;
        var (row, counts) = reading.Layout.HasRowForEachSubject
            ? ("subject", "counts the people who chose so")
            : ("choice", "says how often it was made");
        return $"each row is read as one {row}. If column {header.Excerpts(suspects, 3)} {counts}, "
            + $"pass --count-column {header.Typed(first)}; if not, --ignore-columns {header.Typed(suspects)}.";
    }

    /// <summary>Qualtrics stores the experimenter's own previews among the responses.</summary>
    public static string? SurveyPreviews(TableReading reading) =>
        (
            from mark in Marks
            let column = Array.IndexOf(reading.Header.Row.Cells, mark.Column)
            where column >= 0
            let previews = reading.Header.Rows.Where(row => row[column] == mark.Cell).ToList()
            where previews.Count > 0
            select $"previews of the survey are read as subjects: {previews.Count} in all, the first on line "
                + $"{previews[0].Line}. To leave them out, pass --where \"{mark.Column}!={mark.Cell}\"."
        ).FirstOrDefault();

    /// <summary>A value of --where that no row holds is likely to be mistyped.</summary>
    public static string? UnmetCondition(TableReading reading) =>
        (
            from condition in reading.Header.Filters
            let cells = reading
                .Header.Grid.Below(reading.Header.Row)
                .Select(row => CellText.Plain(row[condition.Column]))
            from value in condition.Filter.Values
            where
                !cells.Any(cell => condition.Filter.Comparer.Equals(cell, value) || condition.Filter.IsWholeList(cell))
            let near = Spelling.Nearest(value, cells.Distinct().Take(Header.SampleRows))
            where !condition.Filter.IsNegated || (near is not null && value.Length > 2)
            select $"--where names {Row.Excerpt(value)}, but no row has it in column "
                + $"{reading.Header.Excerpt(condition.Column)}. "
                + (near is null ? "Check its spelling." : $"Did you mean {Row.Excerpt(near)}?")
        ).FirstOrDefault();

    /// <summary>A table of counts often ends with their sums.</summary>
    public static string? TotalRow(TableReading reading) =>
        reading.Ids is [{ Column: var column, Spelt.Ids: [_, .., var last] }]
        && ColumnNames.Key(last) is "total" or "totals" or "sum" or "grandtotal"
            ? $"{Row.Excerpt(last)} is read as a subject. If it sums up the others, pass {reading.Header.Without(column, last)}."
            : null;

    /// <summary>People often type a subject's treatment on their first row alone.</summary>
    public static string? GroupOnSomeRows(TableReading reading)
    {
        if (reading.Header.Groups is not [var column])
            return null;
        var byGroup = Enumerable
            .Range(0, reading.Records.Entries)
            .ToLookup(entry => reading.Table.CellAt(column, entry) is "", reading.IdOf);
        return byGroup[true].Intersect(byGroup[false]).FirstOrDefault() is { } split
            ? $"subject {Row.Excerpt(split)} has a group on some rows and none on others, "
                + "so their choices are analysed in two parts. Fill in the column of --by on every row."
            : null;
    }
}
