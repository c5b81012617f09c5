namespace BoundedChoice.Reading;

/// <summary>
/// How a recognised table holds its menus and choices. Who made them is settled afterwards, the same way for every
/// layout.
/// </summary>
internal abstract class TableLayout(Header header)
{
    /// <summary>Past this many, the other columns are not looked at for evidence.</summary>
    private const int MostEvidenceColumns = 200;

    public Header Header => header;

    /// <summary>What each of its own columns holds.</summary>
    public abstract Dictionary<int, string> Roles { get; }

    /// <summary>Whether a row is a whole subject, and not one choice.</summary>
    public virtual bool HasRowForEachSubject => false;

    /// <summary>
    /// R and pandas write row names under an empty header. Unless they only count the rows, they name the subjects.
    /// </summary>
    public int? RowNames => HasRowForEachSubject && header.HasRowNames ? 0 : null;

    /// <summary>Those of its columns that may yet turn out to name the subjects.</summary>
    public virtual int[] GuessedColumns => [];

    /// <summary>The columns that can say nothing of who chose, or how often.</summary>
    public virtual IEnumerable<int> Taken => Roles.Keys.Except(GuessedColumns);

    /// <summary>A row that is blank in all of these has neither a menu nor a choice.</summary>
    protected virtual int[] AnswerColumns => [.. Roles.Keys];

    /// <summary>The layout in words, given those for the subject and for the other columns.</summary>
    public abstract string Describe(string subject, string others);

    public ChoiceRecords Record()
    {
        if (header.Row.Marks?.ContainsValue(CellMark.TooLong) == true)
            throw Row.TooLong("a cell of the header", header.Row.Line);
        var records = new ChoiceRecords(header.Options, Context(), header.Grid.ExpectedRows)
        {
            DefaultColumn = FindDefault(),
        };
        Read(records);
        return records.Entries > 0 ? records : throw header.NoRows();
    }

    protected abstract void Read(ChoiceRecords records);

    /// <summary>The rows of data, each checked for its shape. Those that are passed over are counted.</summary>
    protected IEnumerable<Row> DataRows(ChoiceRecords records)
    {
        var answers = HasRowForEachSubject && !header.Grid.HasUnplayedRows ? [] : AnswerColumns;
        var mayBeRsBlank = !HasRowForEachSubject || RowNames is not null || header.Subjects.Length > 0;
        int[] needed = [.. Roles.Keys, .. records.NeededColumns, .. header.Filters.Select(filter => filter.Column)];
        var last = needed.Max();

        var isLarge = header.Options.Threads > 1 && header.Grid.ExpectedRows > 10 * Header.SampleRows;
        foreach (var row in isLarge ? ReadAhead.Of(header.Grid.Rows) : header.Grid.Rows)
        {
            header.Options.Interrupt.ThrowIfCancellationRequested();
            if (row.Line <= header.Row.Line)
                continue;

            RequireAlignment(row);
            if (row[last] == header.Row.Cells[last] && row.Cells.SequenceEqual(header.Row.Cells))
                continue;
            if (!header.Keeps(row))
            {
                records.FilteredRows++;
                continue;
            }

            RequireCells(row, last, needed);
            if (IsBlank(row, answers, records) || (mayBeRsBlank && IsBlankFromR(row, last)))
                records.BlankRows++;
            else
                yield return row;
            if (records.Entries > Subject.MostObservations)
                RefuseLongSubject(records, row);
        }
    }

    /// <summary>
    /// Who chose is settled only when every row is read. But so many rows on end, alike in whatever could name a
    /// subject, are past the limit in any reading.
    /// </summary>
    private void RefuseLongSubject(ChoiceRecords records, Row row)
    {
        if (records.Entries % Subject.MostObservations != 1 || HasRowForEachSubject)
            return;
        var columns = Array.FindAll(records.Context, column => column.IsNeeded || header.Subjects is []);
        if (
            header.Count is not null
            || header.Columns.Any(header.IsCount)
            || !Array.TrueForAll(columns, column => column.EndsAlike(Subject.MostObservations + 1))
        )
        {
            return;
        }
        throw SubjectBuilder.TooManyObservations(header.Subjects is [var first, ..] ? row[first] : "1", row.Line);
    }

    private ContextColumn[] Context()
    {
        int?[] optional = [header.Count, RowNames];
        int[] needed = [.. header.Subjects, .. header.Groups, .. optional.OfType<int>()];
        var others = header.Columns.Except([.. Taken, .. needed]).Where(column => header[column].Length > 0);
        if (HasRowForEachSubject)
            others = others.Where(column => header.IsCount(column) || header.IsPerson(column));

        return
        [
            .. needed
                .Union(others.Take(MostEvidenceColumns))
                .Select(column => new ContextColumn(column, needed.Contains(column), header.Grid.ExpectedRows)),
        ];
    }

    /// <summary>A row that holds many menus seldom has one default for them all, so there it has to be named.</summary>
    private int? FindDefault()
    {
        if (header.GivenDefault is not null || HasRowForEachSubject)
            return header.GivenDefault;

        var named = header.Defaults.Except([.. Roles.Keys, .. header.Groups, .. header.GivenSubject ?? []]).ToList();
        return named.Count == 0 ? null : header.One(named, "default");
    }

    private static bool IsBlank(Row row, int[] columns, ChoiceRecords records)
    {
        foreach (var column in columns)
        {
            if (!records.IsBlankPosition(row.Cells[column]))
                return false;
        }

        return columns.Length > 0;
    }

    /// <summary>All NA, but for a row name.</summary>
    private bool IsBlankFromR(Row row, int last) =>
        row.Cells[last] == "NA" && row.Cells.Skip(header[0].Length == 0 ? 1 : 0).All(cell => cell is "" or "NA");

    /// <summary>A row that fails this may have its cells under the wrong columns, or have swallowed others.</summary>
    private void RequireAlignment(Row row)
    {
        if (row.HasBadQuotes)
        {
            throw new InputException(
                "a cell opens a double quote that does not close at the cell's end. "
                    + "Close it, and double any quote inside it.",
                row.Line
            );
        }

        var width = header.Row.Cells.Length;
        if (row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell.Length > 0))
            throw WrongWidth(row, "Put double quotes round a cell that holds the delimiter.");
    }

    private void RequireCells(Row row, int last, int[] needed)
    {
        if (row.Cells.Length <= last)
            throw WrongWidth(row, "Complete the row or delete it.");

        foreach (var column in row.Marks is null ? [] : needed)
        {
            if (row.Has(column, CellMark.Uncomputed))
                throw Uncomputed($"column {header.Excerpt(column)}", row.Line);
            if (row.Has(column, CellMark.Gapped))
            {
                throw new InputException(
                    $"the list in column {header.Excerpt(column)} has null before an item, so its places are in doubt. Take it out, or give each place a key.",
                    row.Line
                );
            }
            if (row.Has(column, CellMark.TooLong))
                throw Row.TooLong($"the cell in column {header.Excerpt(column)}", row.Line);
        }
    }

    public static InputException Uncomputed(string where, int line) =>
        new(
            $"{where} holds a formula that was saved without its value. "
                + "Open the workbook in Excel or LibreOffice, and save it again.",
            line
        );

    private InputException WrongWidth(Row row, string advice) =>
        new($"the row has {row.Cells.Length} cells, but the header has {header.Row.Cells.Length}. {advice}", row.Line);
}
