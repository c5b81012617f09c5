namespace BoundedChoice.Reading;

/// <summary>Finds a column that says how often each row's choice was made.</summary>
internal sealed class CountColumn
{
    /// <summary>Counts can make a small file stand for more choices than memory holds.</summary>
    public const long MostChoices = 50_000_000;

    /// <summary>With fewer menus than this, a table may list every item of each by chance.</summary>
    private const int LeastMenus = 3;

    private readonly ContextTable table;
    private readonly Header header;
    private readonly Partition subjects;

    public CountColumn(ContextTable table, Partition subjects, List<int> ignored, bool hasRowForEachSubject)
    {
        this.table = table;
        header = table.Header;

        // Where a row is a whole subject, a count is a number of people, and a counter runs through all the rows.
        this.subjects = hasRowForEachSubject ? Partition.Whole(table.Entries) : subjects;
        if (header.Count is { } given)
            Column = given;
        else if (hasRowForEachSubject)
            Suspects = ignored.FindAll(column => header.IsCount(column) && HoldsCounts(column) && !IsCounter(column));
        else
            (Column, Suspects) = Find(ignored);
    }

    public int? Column { get; }

    /// <summary>The columns that may hold counts, where none is sure to.</summary>
    public List<int> Suspects { get; } = [];

    private Partition SubjectMenus => field ??= subjects.Cross(table.Menus);

    /// <summary>A table of counts has each answer of a subject once.</summary>
    private bool HasEachAnswerOnce => subjects.Separates(table.Answers);

    /// <summary>No real choices come as exactly one row for each item of each menu.</summary>
    private bool ListsEveryItem =>
        SubjectMenus.Count >= LeastMenus
        && SubjectMenus.Count < table.Entries
        && Array.TrueForAll(SubjectMenus.Members(), rows => rows.Length >= table.AnswerOf(rows[0]).Menu.Length)
        && HasEachAnswerOnce;

    public static InputException TooMany() =>
        new($"the counts add up to more than {MostChoices} choices, the limit. Split the file by subject.");

    public static InputException NoCount(string cell, string column, int line) =>
        new(
            $"the count {Row.Excerpt(cell)} in column {column} is not a whole number "
                + $"from 0 to {Subject.MostObservations}. Correct it.",
            line
        );

    /// <summary>By entry; null if there is no such column.</summary>
    public int[]? Read()
    {
        if (Column is not { } column)
            return null;

        var cells = table.Cells(column);
        var values = cells.Values.ConvertAll(cell =>
            Parse(cell) ?? throw NoCount(cell, header.Excerpt(column), table.FirstLine(column, cell))
        );
        int[] counts = [.. cells.Codes.Select(code => values[code])];
        var choices = counts.Select((count, entry) => (long)count * table.Records.AnswersOf(entry).Length).Sum();
        return choices <= MostChoices ? counts : throw TooMany();
    }

    private (int? Column, List<int> Suspects) Find(List<int> ignored)
    {
        var numeric = ignored.FindAll(column => HoldsCounts(column) && MayCount(column));
        var named = numeric.FindAll(header.IsCount);
        if (named is [var only] && HasEachAnswerOnce && IsBorneOut(only))
            return (only, []);
        if (named.Count > 0)
            return (null, named.FindAll(column => !IsMenuSize(column) && !IsCounter(column) && !IsTimetable(column)));

        // A column of counts that was left blank or garbled must not turn every listed item into a choice in silence.
        var unreadable = ignored.FindAll(column => header.IsCount(column) && table.Cells(column).Values is not ["1"]);
        if (unreadable.Count > 0 && numeric.Count == 0 && ListsEveryItem)
            return (null, unreadable);
        if (numeric.Count == 0 || SubjectMenus.Count == table.Entries || !HasEachAnswerOnce)
            return (null, []);

        // With no telling name, the sign is that every menu was shown equally often, or that every item has its row.
        numeric.RemoveAll(column => table.By(column).Switches(SubjectMenus) == 0 || IsCounter(column));
        var even = numeric.FindAll(HasEqualTotals);
        if (!ListsEveryItem)
            return (null, even);

        var likely = even.Count > 0 ? even : numeric.FindAll(HasZero);
        return likely is [var column] ? (column, []) : (null, numeric);
    }

    public static int? Parse(string cell) =>
        WholeNumber(cell) is >= 0 and <= Subject.MostObservations and var count ? (int)count : null;

    /// <summary>Programs write 6 as 6.0 and 6e0 too.</summary>
    private static double? WholeNumber(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsInteger(number)
            ? number
            : null;

    /// <summary>Whole numbers, not all 1. A named column may have faults, which are then reported.</summary>
    private bool HoldsCounts(int column)
    {
        var values = table.Cells(column).Values;
        if (values is ["1"])
            return false;
        if (!header.IsCount(column))
            return values.TrueForAll(cell => Parse(cell) is not null);
        return 2 * values.Count(cell => WholeNumber(cell) is not null) >= values.Count;
    }

    private bool MayCount(int column) =>
        !ColumnNames.IsSequence(header.Key(column)) && !ColumnNames.IsMeasure(header.Key(column));

    /// <summary>A train has a frequency too. Counts list each answer once, and some menu more than once.</summary>
    private bool IsTimetable(int column) =>
        header.Key(column).StartsWith("freq", StringComparison.Ordinal)
        && (!HasEachAnswerOnce || (SubjectMenus.Count == table.Entries && table.Entries > 2 * LeastMenus));

    private bool HasZero(int column) => table.Cells(column).Values.Exists(cell => Parse(cell) == 0);

    private long At(int column, int entry) => Parse(table.CellAt(column, entry)) ?? -1;

    private bool IsBorneOut(int column) =>
        !IsCounter(column) && !IsMenuSize(column) && SubjectMenus.Count < table.Entries;

    private bool IsMenuSize(int column) =>
        Enumerable.Range(0, table.Entries).All(entry => At(column, entry) == table.AnswerOf(entry).Menu.Length);

    /// <summary>It goes up by one with each of a subject's rows.</summary>
    private bool IsCounter(int column) =>
        subjects.Count + 1 < table.Entries
        && Array.TrueForAll(subjects.Members(), rows =>
            rows.Index().All(row => At(column, row.Item) == At(column, rows[0]) + row.Index)
        );

    private bool HasEqualTotals(int column) =>
        SubjectMenus.Count >= LeastMenus
        && SubjectMenus.Members().Select(rows => rows.Sum(entry => At(column, entry))).Distinct().ToList() is [> 0];
}
