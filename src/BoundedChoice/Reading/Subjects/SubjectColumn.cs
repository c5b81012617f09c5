namespace BoundedChoice.Reading;

/// <summary>Finds who made each choice, by the columns' names and by how they split the rows.</summary>
internal sealed class SubjectColumn
{
    /// <summary>With fewer rows than this, the data say nothing.</summary>
    private const int LeastRows = 4;

    private readonly ContextTable table;
    private readonly Header header;
    private readonly List<int> free;

    public SubjectColumn(ContextTable table, TableLayout layout, int[] taken)
    {
        this.table = table;
        header = table.Header;
        free = table.Entries < LeastRows ? [] : [.. table.Columns.Except(taken)];
        var named = header.NamedSubjects.Except(taken).ToList();
        if (header.GivenSubject is { } given)
            Columns = given;
        else if (!layout.HasRowForEachSubject && table.Entries >= LeastRows)
            Columns = Judge(named);
        else if (named.Count > 0)
            Columns = [header.One(named, "subject")];
        else
            Columns = layout.RowNames is { } rowNames ? [rowNames] : [];
    }

    /// <summary>None if all the rows are one subject's, or if each is a subject with no name.</summary>
    public int[] Columns { get; }

    /// <summary>The column that is named like the subject, but seems to number the choices.</summary>
    public int? Counter { get; private set; }

    /// <summary>The columns that split the rows as people would, the likeliest first.</summary>
    public List<int> LikePeople =>
        field ??= [
            .. free.Where(LooksLikePeople)
                .OrderByDescending(IsCalledPerson)
                .ThenByDescending(column => !HasGaps(column))
                .ThenByDescending(column => ColumnNames.EndsLikeId(header.Key(column)))
                .ThenByDescending(column => table.By(column).IsContiguous)
                .ThenByDescending(IsText)
                .ThenByDescending(column => table.By(column).Count),
        ];

    /// <summary>The same, with those that could name people who made one choice each.</summary>
    public List<int> Suspects =>
        field ??= LikePeople is []
            ? free.FindAll(column =>
                IsCalledPerson(column) ? table.By(column).Count > 1 : NamesEachRow(column) && IsText(column)
            )
            : [.. LikePeople.TakeWhile(IsPlainlyPeople).Union(free.Where(NamesEachRow)).Union(LikePeople)];

    private int[] Judge(List<int> named)
    {
        var believable = named.FindAll(column =>
            !HasOneRowEach(column) && !NumbersTrials(column) && !NumbersMenus(column)
        );
        if (believable.Count > 0)
            return [AreAlike(believable) ? believable[0] : header.One(believable, "subject")];
        if (LikePeople.Except(named).ToList() is [var best, ..] && IsCalledPerson(best))
            return [best];
        if (named.Count == 0)
            return [];

        // Nothing can be learnt from one choice a subject, so such a column is more likely to number the rows.
        var counter = header.One(named, "subject");
        Counter = counter;
        var clear = LikePeople.FindAll(other => !header.IsGrouping(other) && table.By(other).Separates(table.Menus));
        var isRowNumber = HasOneRowEach(counter) && table.Cells(counter).Values.TrueForAll(IsWhole);
        return isRowNumber && clear.Count > 0 && AreAlike(clear) ? [clear[0]] : [counter];
    }

    private bool IsCalledPerson(int column) => header.IsPerson(column) && !HasGaps(column);

    /// <summary>A covariate splits the rows too, but into a few parts of unequal size.</summary>
    private bool IsPlainlyPeople(int column) =>
        IsCalledPerson(column)
        || table.By(column) is { IsContiguous: true, Count: > LeastRows }
        || table.By(column).Members().DistinctBy(rows => rows.Length).Count() == 1
        || table.By(column).Separates(table.Menus);

    private bool NamesEachRow(int column) =>
        HasOneRowEach(column)
        && 2 * table.Menus.Count <= table.Entries
        && !ColumnNames.MayCountTrials(header.Key(column))
        && !ColumnNames.IsSequence(header.Key(column))
        && !ColumnNames.EndsLikeMeasure(header.Key(column))
        && table
            .Cells(column)
            .Values.TrueForAll(cell => cell.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-'));

    /// <summary>A bare "id" has one menu, which the people of another column answer in turn.</summary>
    private bool NumbersMenus(int column) =>
        header.Key(column) == "id"
        && table.Menus.Count > 1
        && table.Menus.Switches(table.By(column)) == 0
        && LikePeople.Exists(other =>
            !header.IsGrouping(other) && IsPlainlyPeople(other) && table.By(other).Switches(table.By(column)) > 0
        );

    private bool HasGaps(int column) => table.Cells(column).Values.Exists(table.Records.IsGap);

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
        // Surveys call a respondent a case.
        if ((ColumnNames.IsSequence(key) && key != "caseid") || ColumnNames.IsMeasure(key) || ColumnNames.IsCount(key))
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
        return !isSettledByAnswer && (menusRecur || cells == table.Entries) && !IsLikeMeasure(column);
    }

    private bool IsText(int column) => table.Cells(column).Values.Exists(cell => cell.Any(char.IsLetter));

    private static bool IsWhole(string cell) => long.TryParse(CellText.Plain(cell), out _);

    /// <summary>
    /// A bare "id" may count the trials within each person of another column. If every id answers every menu, it is
    /// the other column that counts them.
    /// </summary>
    private bool NumbersTrials(int column)
    {
        var ids = table.By(column);
        if (header.Key(column) != "id" || Covers(ids, table.Menus))
            return false;

        return LikePeople
            .Where(other => other != column && !header.IsGrouping(other))
            .Select(table.By)
            .Any(people =>
                (Covers(people, ids) && Covers(people, table.Menus))
                || (people.IsContiguous && !ids.IsContiguous && people.Separates(ids))
            );
    }

    /// <summary>Whether each part of one meets each part of the other.</summary>
    private static bool Covers(Partition one, Partition other) =>
        one.Cross(other).Count == (long)one.Count * other.Count;

    /// <summary>
    /// People who take turns have about as many rows each. Among times and ratings, most values are rare.
    /// </summary>
    private bool IsLikeMeasure(int column)
    {
        var sizes = Array.ConvertAll(table.By(column).Members(), rows => rows.Length);
        var most = sizes.Max();
        return 2 * sizes.Count(size => 2 * size >= most) < sizes.Length
            || ColumnNames.EndsLikeMeasure(header.Key(column))
            || table
                .Cells(column)
                .Values.Exists(cell =>
                    !IsWhole(cell)
                    && double.TryParse(cell, CultureInfo.InvariantCulture, out var number)
                    && double.IsFinite(number)
                );
    }
}
