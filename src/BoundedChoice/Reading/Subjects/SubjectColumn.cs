namespace BoundedChoice.Reading;

/// <summary>
/// Finds who made each choice, in a table with a row for each, by the columns' names and by how they split the rows.
/// </summary>
internal sealed class SubjectColumn(ContextTable table, IReadOnlyCollection<int> taken)
{
    /// <summary>With fewer rows than this, the data say nothing.</summary>
    private const int LeastRows = 4;
    private const int MostSuggested = 3;

    private readonly Header header = table.Header;

    /// <summary>No columns if all the rows are one subject's.</summary>
    public int[] Find()
    {
        var named = header.NamedSubjects.Except(taken).ToList();
        if (table.Entries < LeastRows)
            return named.Count == 0 ? [] : [header.One(named, "subject")];
        var believable = named.FindAll(column => !HasOneRowEach(column));
        if (believable.Count > 0)
            return [AreAlike(believable) ? believable[0] : header.One(believable, "subject")];

        var people = table
            .Columns.Except(taken)
            .Where(LooksLikePeople)
            .OrderByDescending(IsCalledPerson)
            .ThenByDescending(column => table.By(column).IsContiguous)
            .ThenByDescending(IsText)
            .ThenByDescending(column => table.By(column).Count)
            .ToList();
        if (people is [var best, ..] && IsCalledPerson(best))
            return [best];
        return named.Count == 0 ? Pooled(people) : Numbered(header.One(named, "subject"), people);
    }

    private bool IsCalledPerson(int column) =>
        ColumnNames.IsPerson(header.Key(column)) && !table.Cells(column).Values.Exists(table.Records.IsGap);

    private bool HasOneRowEach(int column) => table.By(column).Count == table.Entries;

    private bool AreAlike(List<int> columns) =>
        table.By(columns).Count == columns.Min(column => table.By(column).Count);

    /// <summary>
    /// People have several rows each, are not settled by the menu, and stand together or answer the same menus.
    /// </summary>
    private bool LooksLikePeople(int column)
    {
        var parts = table.By(column);
        var key = header.Key(column);
        if (parts.Count < 2 || 3 * parts.Count > 2 * table.Entries)
            return false;
        if (ColumnNames.IsSequence(key) || ColumnNames.IsMeasure(key) || ColumnNames.IsCount(key))
            return false;
        var isSettledByAnswer = parts.Switches(table.Answers) == 0;
        if (IsCalledPerson(column))
            return parts.IsContiguous || !isSettledByAnswer;

        if (parts.Switches(table.Menus) == 0)
            return parts.IsContiguous && table.Menus.Count == table.Entries && IsText(column);
        var cells = parts.Cross(table.Menus).Count;
        if (cells < 2 * parts.Count)
            return false;
        if (parts.IsContiguous)
            return true;
        var menusRecur = cells >= 1.5 * table.Menus.Count && table.Entries >= LeastRows * parts.Count;
        return !isSettledByAnswer && (menusRecur || cells == table.Entries);
    }

    private bool IsText(int column) => table.Cells(column).Values.Exists(cell => cell.Any(char.IsLetter));

    private int[] Pooled(List<int> people)
    {
        var suspects =
            people.Count > 0
                ? people
                : table
                    .Columns.Except(taken)
                    .Where(column => IsCalledPerson(column) && table.By(column).Count > 1)
                    .ToList();
        if (suspects.Count == 0)
            return [];
        table.Warn(
            $"all {table.Entries} choices are read as one subject's, but {Splits(suspects)}. "
                + $"If they are people, pass --subject-column {table.Typed(suspects[0])}; "
                + $"if not, --ignore-columns {table.Typed(suspects)}."
        );
        return [];
    }

    /// <summary>
    /// Nothing can be learnt from one choice a subject, so the column is more likely to number the rows.
    /// </summary>
    private int[] Numbered(int column, List<int> people)
    {
        var clear = people.FindAll(other =>
            !ColumnNames.IsGrouping(header.Key(other)) && table.By(other).Separates(table.Menus)
        );
        var oneEach = $"column {header.Excerpt(column)} has a different cell for each choice";
        if (clear.Count > 0 && AreAlike(clear) && IsRowNumber(column))
        {
            table.Warn(
                $"{oneEach}, so it is taken for a row number, and {header.Excerpt(clear[0])} for the subject. "
                    + $"If that is right, pass --subject-column {table.Typed(clear[0])}."
            );
            return [clear[0]];
        }
        var other = people.Count > 0 ? $", while {Splits(people)}" : "";
        table.Warn(
            $"{oneEach}, so each subject has only one{other}. If it numbers the rows, name the subject with "
                + $"--subject-column, or pool the rows with --ignore-columns {table.Typed(column)}; "
                + $"if not, pass --subject-column {table.Typed(column)}."
        );
        return [column];
    }

    private bool IsRowNumber(int column) =>
        table.Cells(column).Values.TrueForAll(cell => long.TryParse(CellText.Plain(cell), out _));

    private string Splits(List<int> columns) =>
        string.Join(
            ", and ",
            columns
                .Take(MostSuggested)
                .Select(column =>
                    $"column {header.Excerpt(column)} splits the rows into {table.By(column).Count} parts"
                )
        );
}
