namespace BoundedChoice.Reading;

/// <summary>Doubts about rows that are read as choices, or as items of a menu, and may be none.</summary>
internal static class RowDoubts
{
    /// <summary>Fewer rows can all go unchosen by chance.</summary>
    private const int LeastUnchosen = 12;

    /// <summary>A best-worst study may give the worst pick a row like that of the best.</summary>
    public static string? WorstPicks(TableReading reading)
    {
        var header = reading.Header;
        return (
            from column in reading.Table.Columns.Except(header.Groups)
            let cells = reading.Table.Cells(column).Values
            where cells.Count == 2
            from cell in cells
            where ColumnNames.Key(cell) is "worst" or "least" or "leastpreferred"
            select $"the rows with {Row.Excerpt(cell)} in column {header.Excerpt(column)} are read as choices like the others. "
                + $"If they name the item that is liked least, pass {header.Without(column, cell)}; "
                + $"if not, --ignore-columns {header.Typed(column)}."
        ).FirstOrDefault();
    }

    /// <summary>A record of gaze or of the mouse repeats a trial's choice in a row for each moment.</summary>
    public static string? RepeatedTrials(TableReading reading)
    {
        var (header, table) = (reading.Header, reading.Table);
        return (
            from column in UnusedColumns.Unused(reading)
            where ColumnNames.IsSequence(header.Key(column)) && header.Key(column).Contains("trial")
            // Where each trial's rows stand together, this counts the trials, and far sooner than crossing does.
            where 3L * (table.By(column).Switches(reading.People) + reading.People.Count) <= 2L * table.Entries
            let trials = reading.People.Cross(table.By(column))
            where trials.IsContiguous && table.Answers.Switches(trials) == 0
            select $"{table.Entries} rows are read as choices, but by column {header.Excerpt(column)} they repeat {trials.Count}. "
                + "If a trial has several rows, keep one of each, as --where can; "
                + $"if not, pass --ignore-columns {header.Typed(column)}."
        ).FirstOrDefault();
    }

    /// <summary>
    /// With a row for each alternative, those that were not shown may have rows too. A column is then 0 or empty in
    /// them, and never in a chosen row.
    /// </summary>
    public static string? UnshownItems(TableReading reading)
    {
        if (reading.Layout is not AlternativeRowsLayout { Columns: { Available: null } own })
            return null;

        var header = reading.Header;
        var answered = AlternativeColumns.Choices(header.Sample, own.Key).FindAll(rows => rows.Exists(IsChosen));
        var suspects = header.Columns.Except([.. own.Alternative, .. own.Key, .. header.Defaults]);
        return (
            from column in suspects
            let marks = MarksOfAbsence(header, column, isChoice: column == own.Chosen)
            from mark in marks
            let marked = answered.SelectMany(rows => rows).Where(row => row[column] == mark).ToList()
            where marked.Count >= LeastUnchosen && !marked.Exists(IsChosen)
            where 2 * answered.Count(rows => rows.Count(row => row[column] != mark) > 1) > answered.Count
            let otherwise = column == own.Chosen
                ? $"--chosen-value {CellText.Typed(answered[0].Find(IsChosen)![column])}"
                : $"--ignore-columns {header.Typed(column)}"
            select $"the rows where column {header.Excerpt(column)} {(mark is "" ? "is empty" : $"holds {Row.Excerpt(mark)}")} "
                + "are read as items of their menus, though none of them is chosen. "
                + $"If they were not shown, pass {header.Without(column, mark)}; if not, {otherwise}."
        ).FirstOrDefault();

        bool IsChosen(Row row) => Flags.IsChosen(header, row[own.Chosen]);
    }

    /// <summary>The missing values of a column or, in a flag other than the choice, whatever says no.</summary>
    private static IEnumerable<string> MarksOfAbsence(Header header, int column, bool isChoice)
    {
        var cells = header.Sample.Select(row => row[column]).Distinct();
        if (!isChoice && header.HoldsFlags(column))
            return cells.Where(cell => Flags.Parse(cell) == false);

        // Under --chosen-value the user has said that any other cell means "not chosen".
        var isSettled = isChoice && header.Options.ChosenValue is not null;
        return isSettled ? [] : cells.Where(CellText.IsUsuallyMissing);
    }
}
