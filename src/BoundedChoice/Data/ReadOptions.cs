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

    /// <summary>Keep the row, as a deferral.</summary>
    Keep,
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

    /// <summary>A row for each alternative of each choice, with a flag on the chosen one.</summary>
    AlternativeRows,

    /// <summary>A row for each choice, with a flag for each alternative that was on offer.</summary>
    Availability,

    /// <summary>A row for each choice, with flags for what was on offer and for what was chosen.</summary>
    Matrix,
}

/// <summary>What a choice cell holds.</summary>
public enum ChoiceAs
{
    /// <summary>The alternative's name.</summary>
    Label,

    /// <summary>Its place in the menu, counted from 1, or its side.</summary>
    Position,

    /// <summary>Its place in the menu, counted from 0.</summary>
    Position0,
}

/// <summary>Which spellings of a subject's id are one person.</summary>
public enum IdMatching
{
    /// <summary>Only equal ones.</summary>
    Exact,

    /// <summary>Also those that differ in case, or in zeros before a number or after its point.</summary>
    Loose,
}

/// <summary>Overrides for the reader's guesses. Whatever is null is guessed.</summary>
public sealed record ReadOptions
{
    /// <summary>How many threads may read a large file. It changes nothing that is read.</summary>
    internal int Threads { get; init; } = 1;

    /// <summary>Stops the reading between two rows.</summary>
    internal CancellationToken Interrupt { get; init; }

    /// <summary>How many of the first choices are put in words; null for three that differ.</summary>
    internal int? ExampleRows { get; init; }

    /// <summary>
    /// Whether a subject may have more alternatives than <see cref="ItemSet.Bits"/> can show. If not, it is an error.
    /// </summary>
    internal bool AllowsManyAlternatives { get; init; }

    /// <summary>What the user said of the choice cells; null if nothing.</summary>
    internal ChoiceAs? Coding => ChoiceValues is null ? ChoiceAs : Data.ChoiceAs.Position;

    /// <summary>How the table holds its choices.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The name of the text encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The name of a workbook's sheet, its number from 1, or <c>all</c>.</summary>
    public string? Sheet { get; init; }

    /// <summary>The line that holds the header, from 1; 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The header of the column that names the subject, or several with commas between.</summary>
    public string? SubjectColumn { get; init; }

    /// <summary>
    /// The header of the column that holds the menu, or those of its places or flags with commas between.
    /// </summary>
    public string? MenuColumn { get; init; }

    /// <summary>The header of the column that holds the choice.</summary>
    public string? ChoiceColumn { get; init; }

    /// <summary>The header of the column that holds the default.</summary>
    public string? DefaultColumn { get; init; }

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

    /// <summary>What a choice cell holds.</summary>
    public ChoiceAs? ChoiceAs { get; init; }

    /// <summary>Which spellings of a subject's id are one person.</summary>
    public IdMatching? SubjectIds { get; init; }

    /// <summary>The header of the column that says how often a row's choice was made.</summary>
    public string? CountColumn { get; init; }

    /// <summary>The header of the column that splits the rows into groups, or several with commas between.</summary>
    public string? GroupColumn { get; init; }

    /// <summary>With a row for each alternative: the column that names it, or those of its attributes.</summary>
    public string? AlternativeColumn { get; init; }

    /// <summary>
    /// With a row for each alternative: the headers of the columns that tell a subject's choices apart.
    /// </summary>
    public string? TaskColumn { get; init; }

    /// <summary>With a row for each alternative: the header of the flag that says it was on offer.</summary>
    public string? AvailableColumn { get; init; }

    /// <summary>What stands before the menu in each header of a wide table. A # is any number.</summary>
    public string? HeaderPrefix { get; init; }

    /// <summary>What stands after it.</summary>
    public string? HeaderSuffix { get; init; }

    /// <summary>What fills up the smaller menus; the empty string for nothing.</summary>
    public string? Padding { get; init; }

    /// <summary>
    /// Conditions that a row must all meet to be read, each written <c>COLUMN=A,B</c> or <c>COLUMN!=A,B</c>.
    /// </summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The codes in a choice cell for the first, second and later places of the menu.</summary>
    public IReadOnlyList<string>? ChoiceValues { get; init; }

    /// <summary>Where each alternative has a flag: the cell that marks the chosen one.</summary>
    public string? ChosenValue { get; init; }

    /// <summary>The choice cells which mean that all of the menu was chosen.</summary>
    public IReadOnlyList<string> TieValues { get; init; } = [];
}
