using System.Globalization;
using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>Finds a column that says how often each row's choice was made.</summary>
internal sealed class CountColumn(ContextTable table, Partition subjects)
{
    /// <summary>With fewer menus than this, a table may list every item of each by chance.</summary>
    private const int LeastMenus = 3;

    private readonly Header header = table.Header;

    private Partition SubjectMenus => field ??= subjects.Cross(table.Menus);

    /// <summary>A table of counts has each answer of a subject once.</summary>
    private bool HasEachAnswerOnce => subjects.Separates(table.Answers);

    /// <summary>No real choices come as exactly one row for each item of each menu.</summary>
    private bool ListsEveryItem =>
        SubjectMenus.Count >= LeastMenus
        && SubjectMenus.Count < table.Entries
        && Array.TrueForAll(SubjectMenus.Members(), rows => rows.Length >= table.AnswerOf(rows[0]).Menu.Length)
        && HasEachAnswerOnce;

    /// <summary>By entry.</summary>
    public static int[] Read(ContextTable table, int column)
    {
        var cells = table.Cells(column);
        var counts = cells.Values.ConvertAll(cell =>
            Parse(cell)
            ?? throw new InputException(
                $"the count {Row.Excerpt(cell)} in column {table.Header.Excerpt(column)} is not a whole number "
                    + $"from 0 to {Subject.MostObservations}. Correct it.",
                table.FirstLine(column, cell)
            )
        );
        return [.. cells.Codes.Select(code => counts[code])];
    }

    /// <summary>Where a row is a whole subject, a count would be a number of people.</summary>
    public static void WarnOfPeople(ContextTable table, IEnumerable<int> ignored)
    {
        foreach (
            var column in ignored.Where(column =>
                ColumnNames.IsCount(table.Header.Key(column)) && HoldsCounts(table, column) && !Numbers(table, column)
            )
        )
        {
            table.Warn(
                $"each row is read as one subject. If column {table.Header.Excerpt(column)} counts the people who "
                    + $"chose so, pass --count-column {table.Typed(column)}; "
                    + $"if not, --ignore-columns {table.Typed(column)}."
            );
        }
    }

    /// <summary>Null if there is none, or if it is in doubt, which gets a warning.</summary>
    public int? Find(IEnumerable<int> ignored)
    {
        var numeric = ignored.Where(column => HoldsCounts(table, column) && MayCount(column)).ToList();
        var named = numeric.FindAll(column => ColumnNames.IsCount(header.Key(column)));
        if (named is [var only] && HasEachAnswerOnce && IsBorneOut(only))
            return only;
        if (named.Count > 0)
            return Warn(named.FindAll(column => !IsMenuSize(column) && !IsCounter(column)));
        // A column of counts that was left blank or garbled must not turn every listed item into a choice in silence.
        var unreadable = ignored
            .Where(column => ColumnNames.IsCount(header.Key(column)) && table.Cells(column).Values is not ["1"])
            .ToList();
        if (unreadable.Count > 0 && numeric.Count == 0 && ListsEveryItem)
            return Warn(unreadable);
        if (numeric.Count == 0 || SubjectMenus.Count == table.Entries || !HasEachAnswerOnce)
            return null;

        // With no telling name, the sign is that every menu was shown equally often, or that every item has its row.
        numeric.RemoveAll(column => table.By(column).Switches(SubjectMenus) == 0 || IsCounter(column));
        var even = numeric.FindAll(HasEqualTotals);
        if (!ListsEveryItem)
            return Warn(even);
        var likely = even.Count > 0 ? even : numeric.FindAll(HasZero);
        return likely is [var column] ? column : Warn(numeric);
    }

    private static int? Parse(string cell) =>
        WholeNumber(cell) is >= 0 and <= Subject.MostObservations and var count ? (int)count : null;

    /// <summary>Programs write 6 as 6.0 and 6e0 too.</summary>
    private static double? WholeNumber(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsInteger(number)
            ? number
            : null;

    /// <summary>Whole numbers, not all 1. A named column may have faults, which are then reported.</summary>
    private static bool HoldsCounts(ContextTable table, int column)
    {
        var values = table.Cells(column).Values;
        if (values is ["1"])
            return false;
        if (!ColumnNames.IsCount(table.Header.Key(column)))
            return values.TrueForAll(cell => Parse(cell) is not null);
        return 2 * values.Count(cell => WholeNumber(cell) is not null) >= values.Count;
    }

    /// <summary>Whether a column numbers the rows.</summary>
    private static bool Numbers(ContextTable table, int column) =>
        new CountColumn(table, Partition.Whole(table.Entries)).IsCounter(column);

    private bool MayCount(int column) =>
        !ColumnNames.IsSequence(header.Key(column)) && !ColumnNames.IsMeasure(header.Key(column));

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

    private int? Warn(List<int> columns)
    {
        if (columns.Count == 0)
            return null;
        var names = Row.Excerpts(columns.ConvertAll(column => header[column]), 3);
        table.Warn(
            $"each row is read as one choice. If column {names} says how often it was made, pass --count-column "
                + $"{table.Typed(columns[0])}; if not, --ignore-columns {table.Typed(columns)}."
        );
        return null;
    }
}
