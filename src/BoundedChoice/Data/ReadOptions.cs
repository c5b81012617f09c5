namespace BoundedChoice.Data;

/// <summary>What to do with a row that holds no choice.</summary>
public enum MissingChoice
{
    /// <summary>Leave the row out, and count it.</summary>
    Drop,

    /// <summary>Leave out the whole subject.</summary>
    SkipSubject,

    /// <summary>Refuse the file.</summary>
    Error,
}

/// <summary>How a table holds its choices.</summary>
public enum Layout
{
    /// <summary>A row for each choice, with the menu in one cell.</summary>
    MenuColumn,

    /// <summary>A row for each choice, with a column for each position in the menu.</summary>
    Positions,

    /// <summary>A row for each subject, with a column for each menu.</summary>
    Wide,
}

/// <summary>Overrides for the reader's guesses. Whatever is null is guessed.</summary>
public sealed record ReadOptions
{
    /// <summary>How the table holds its choices.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The name of the text encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The name of a workbook's sheet, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The line that holds the header, from 1.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The header of the column that names the subject.</summary>
    public string? SubjectColumn { get; init; }

    /// <summary>The header of the column that holds the menu.</summary>
    public string? MenuColumn { get; init; }

    /// <summary>The header of the column that holds the choice.</summary>
    public string? ChoiceColumn { get; init; }

    /// <summary>The headers of columns to pass over.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>
    /// What stands between the items of a menu: any text, a space, or the empty string for joined letters.
    /// </summary>
    public string? MenuSeparator { get; init; }

    /// <summary>Whether labels that differ only in case are always different alternatives.</summary>
    public bool CaseSensitive { get; init; }

    /// <summary>What to do with a row that holds no choice.</summary>
    public MissingChoice Missing { get; init; }

    /// <summary>The cells, besides an empty one, that mean no choice.</summary>
    public IReadOnlyList<string>? MissingValues { get; init; }
}
