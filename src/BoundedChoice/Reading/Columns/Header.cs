namespace BoundedChoice.Reading;

/// <summary>A row that may be the header, with its columns looked up by name, and the first rows below it.</summary>
internal sealed class Header
{
    /// <summary>How many rows are looked at to tell what a column holds.</summary>
    public const int SampleRows = 2000;

    private const string OTreePrefix = "player.";

    private readonly string[] keys;

    public Header(Grid grid, Row row, ReadOptions options)
    {
        Grid = grid;
        Row = row;
        Options = options;
        keys = [.. row.Cells.Select((_, column) => ColumnNames.Key(Name(column)))];
        Columns =
        [
            .. Enumerable
                .Range(0, keys.Length)
                .Where(column => !options.IgnoredColumns.Contains(this[column], StringComparer.OrdinalIgnoreCase)),
        ];
    }

    public Grid Grid { get; }

    public Row Row { get; }

    public ReadOptions Options { get; }

    /// <summary>The columns that the user has not asked to ignore.</summary>
    public List<int> Columns { get; }

    /// <summary>
    /// The rows of data that --where keeps. A repeat of the header, as when files are joined, is none.
    /// </summary>
    public IEnumerable<Row> Rows => IsOnlyRepeated ? [] : Grid.Below(Row).Where(row => !IsRepeat(row) && Keeps(row));
    public List<Row> Sample => field ??= [.. Rows.Take(SampleRows)];
    public (RowFilter Filter, int Column)[] Filters =>
        field ??= [
            .. from text in Options.Where
            let filter = RowFilter.Parse(text, Options.CaseSensitive)
            select (filter, Unfiltered.Require(filter.Column, "--where")[0]),
        ];

    /// <summary>Whether it has every column that --where names.</summary>
    public bool CanFilter => Options.Where.All(text => Unfiltered.Called(RowFilter.Parse(text).Column).Count > 0);

    /// <summary>
    /// The columns that the user, or the program that wrote the file, names for the subject; null if neither does.
    /// </summary>
    public int[]? GivenSubject
    {
        get
        {
            if (Options.SubjectColumn is { } given)
                return Require(given, "--subject-column");
            var fixedByExport = Grid.SubjectColumns?.SelectMany(Called).ToArray();
            return fixedByExport is { Length: > 0 } ? fixedByExport : null;
        }
    }

    /// <summary>The columns that could be the subject by their names alone.</summary>
    public List<int> NamedSubjects => Named(ColumnNames.Subject);

    public int[] Subjects => GivenSubject ?? [.. NamedSubjects];
    public bool HasRowNames =>
        this[0].Length == 0
        && Columns.Contains(0)
        && !Sample.TrueForAll(row => CellText.IsDigits(CellText.Plain(row[0])));
    public int[] Groups => Options.GroupColumn is { } given ? Require(given, "--by") : [];

    public int? Count => Options.CountColumn is { } given ? One(Require(given, "--count-column"), "count") : null;

    public int? GivenDefault =>
        Options.DefaultColumn is { } given ? One(Require(given, "--default-column"), "default") : null;

    public List<int> Defaults => GivenDefault is { } given ? [given] : Named(["default"]);

    public List<int> Choices => Options.ChoiceColumn is { } given ? Called(given) : Named(ColumnNames.Choice);

    /// <summary>For the layouts whose data can confirm a guess.</summary>
    public List<int> PossibleChoices =>
        Choices.Count > 0 || Options.ChoiceColumn is not null ? Choices : Named(ColumnNames.RarerChoice);

    public List<int> Menus => Options.MenuColumn is { } given ? Listed(given) ?? [] : Named(ColumnNames.Menu);

    /// <summary>--where may name a column that is otherwise ignored.</summary>
    private Header Unfiltered => new(Grid, Row, new ReadOptions());

    /// <summary>A merged header names only its first column.</summary>
    public string this[int column] => Row.Has(column, CellMark.Continued) ? "" : Row.Cells[column];

    /// <summary>The name as the experimenter gave it. oTree's settings of a session have none to guess by.</summary>
    public string Name(int column)
    {
        var name = IsSetting(column) ? "" : this[column];

        return name.StartsWith(OTreePrefix, StringComparison.Ordinal) ? name[OTreePrefix.Length..] : name;
    }

    public string Key(int column) => keys[column];

    public string Excerpt(int column) => Row.Excerpt(this[column]);

    public string Excerpts(IEnumerable<int> columns, int most) =>
        Row.Excerpts([.. columns.Select(column => this[column])], most);

    /// <summary>Columns that say one thing together.</summary>
    public string Joint(int[] columns) => string.Join(" with ", columns.Select(Excerpt));

    public string Span(IReadOnlyList<int> columns) => $"{Excerpt(columns[0])} to {Excerpt(columns[^1])}";

    /// <summary>Names as they would be typed after an option.</summary>
    public string Typed(params IEnumerable<int> columns) =>
        CellText.Typed(string.Join(',', columns.Select(column => this[column])));

    /// <summary>The option that leaves out the rows with this cell.</summary>
    public string Without(int column, string cell) => $"--where {CellText.Typed($"{this[column]}!={cell}")}";

    public InputException NoRows()
    {
        if (Filters.Length == 0 || Sample.Count > 0 || !Grid.Below(Row).Any())
            return new InputException("there are no rows of choices below the header.", Row.Line);

        return new InputException(
            $"--where leaves no rows. {string.Join("; ", Filters.Select(filter => Unfiltered.Shown(filter.Column)))}."
        );
    }

    /// <summary>A column with a few of its cells.</summary>
    public string Shown(int column) =>
        $"{Excerpt(column)} holds {Row.Excerpts([.. Sample.Select(row => row[column]).Distinct()], 4)}";

    public bool Keeps(Row row)
    {
        foreach (var (filter, column) in Filters)
        {
            if (!filter.Keeps(row[column]))
                return row.Has(column, CellMark.Uncomputed);
        }

        return true;
    }

    public bool IsPerson(int column) => ColumnNames.IsPerson(keys[column]);

    public bool IsSetting(int column) => this[column].StartsWith("session.config.", StringComparison.Ordinal);

    public bool IsGrouping(int column) => ColumnNames.IsGrouping(keys[column]);

    public bool IsCount(int column) => ColumnNames.IsCount(keys[column]);

    public List<int> Named(string[] names)
    {
        var any = Columns.FindAll(column => names.Contains(keys[column]));
        return any.FindAll(column => keys[column] == names[0]) is { Count: > 0 } exact ? exact : any;
    }

    /// <summary>The one column that has a role, which must not be in doubt.</summary>
    public int One(IReadOnlyList<int> columns, string role)
    {
        if (columns.Count == 1)
            return columns[0];
        throw new InputException(
            $"columns {string.Join(" and ", columns.Select(Excerpt))} could each be the {role}. "
                + $"Name one with --{role}-column, or rename the others.",
            Row.Line
        );
    }

    /// <summary>The columns that an option names, with commas between, in its order.</summary>
    public int[] Require(string given, string option)
    {
        if (Listed(given) is { } columns)
            return [.. columns];
        var absent = Split(given).FirstOrDefault(name => Called(name).Count == 0) ?? given;
        var advice = Spelling.Nearest(absent, Row.Cells) is { } near
            ? $"Did you mean {Row.Excerpt(near)}?"
            : $"The columns are {Row.Excerpts(Row.Cells, 12)}.";
        throw new InputException($"there is no column '{absent}' for {option}. {advice}", Row.Line);
    }

    /// <summary>Null if one is not there. A name that holds a comma is not taken for a list.</summary>
    public List<int>? Listed(string given)
    {
        var names = Called(given).Count > 0 ? [given] : Split(given);
        var found = Array.ConvertAll(names, Called);
        if (found.Length == 0 || Array.Exists(found, columns => columns.Count == 0))
            return null;
        if (Array.Find(found, columns => columns.Count > 1) is { } twice)
            throw new InputException($"two columns are called {Excerpt(twice[0])}. Rename one.", Row.Line);
        return [.. found.Select(columns => columns[0])];
    }

    /// <summary>The sample's cells of a column, without the missing ones and the ties.</summary>
    public IEnumerable<string> Values(int column) => Sample.Select(row => row[column]).Where(NamesSome);

    /// <summary>Whether a choice cell is neither a missing value nor a tie.</summary>
    public bool NamesSome(string cell) =>
        !CellText.IsUsuallyMissing(cell) && Options.MissingValues?.Contains(cell) != true && !Options.IsTie(cell);

    /// <summary>
    /// Whether a column says yes or no. A stray cell does not count against it, so that it is reported with its line.
    /// </summary>
    public bool HoldsFlags(int column)
    {
        var values = Values(column).ToList();
        return values.Exists(cell => Flags.Parse(cell) == true)
            && values.Count(cell => Flags.Parse(cell) is null) * 20 <= values.Count;
    }

    /// <summary>Whether a column can say of each row if it is chosen.</summary>
    public bool MarksChoices(int column) =>
        Options.ChosenValue is null ? HoldsFlags(column) : Sample.Exists(row => Flags.IsChosen(this, row[column]));

    /// <summary>Such a row is data. Looking further for its rows would read a whole file of equal ones.</summary>
    private bool IsOnlyRepeated => Grid.Below(Row).Take(SampleRows).All(IsRepeat);

    private bool IsRepeat(Row row) => row.Cells.SequenceEqual(Row.Cells);

    private static string[] Split(string given) =>
        given.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private List<int> Called(string name)
    {
        name = Labels.Clean(name);
        var exact = Columns.FindAll(column => this[column].Equals(name, StringComparison.OrdinalIgnoreCase));
        return exact.Count > 0
            ? exact
            : Columns.FindAll(column => Name(column).Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
