namespace BoundedChoice.Reading;

/// <summary>
/// One way to see a file as a table: one delimiter, one sheet, or one table of an export. The rows can be read more
/// than once.
/// </summary>
internal sealed record Grid(string Description, IEnumerable<Row> Rows)
{
    /// <summary>How many rows may stand above the header.</summary>
    public const int MostTitleRows = 30;

    /// <summary>What it is called among the file's several tables, such as "sheet 'Data'".</summary>
    public string? Part { get; init; }

    /// <summary>The same, as --sheet takes it.</summary>
    public string? Name { get; init; }

    /// <summary>About how many rows it has, so that room for them is made once; 0 if that is not known.</summary>
    public int ExpectedRows { get; init; }

    public bool IsSheet { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>The columns that name the subject, where the program that wrote the file fixes them.</summary>
    public string[]? SubjectColumns { get; init; }

    /// <summary>Whether it has rows for rounds that nobody played, which have neither a menu nor a choice.</summary>
    public bool HasUnplayedRows { get; init; }

    /// <summary>Whether an error value cannot be told from an empty cell.</summary>
    public bool HidesErrors { get; init; }

    /// <summary>The rows that may be the header.</summary>
    public List<Row> Top(int? headerLine)
    {
        List<Row> top = [.. Rows.SkipWhile(row => row.Line < headerLine).Take(headerLine is null ? MostTitleRows : 1)];
        return top is [{ Line: Row.NoLine } made, ..] ? [made] : top;
    }

    /// <summary>For a table that has no header: its columns are called V1, V2 and so on, as R calls them.</summary>
    public Grid Numbered()
    {
        var top = Top(null);
        if (top is [] or [{ Line: Row.NoLine }])
            return this;
        var names = Enumerable.Range(1, top.Max(row => row.Cells.Length)).Select(number => $"V{number}");
        return this with { Rows = Rows.Prepend(new Row(Row.NoLine, [.. names])) };
    }

    public IEnumerable<Row> Below(Row header) => Rows.Where(row => row.Line > header.Line);
}
