using BoundedChoice.Data;
using BoundedChoice.Data.Reading;

namespace BoundedChoice.Batch.Options;

/// <summary>How to read a file, and which of its subjects to take.</summary>
/// <param name="Reading">What overrides the reader's guesses.</param>
/// <param name="Subjects">One subject's id, or several with commas between; null for everyone.</param>
internal sealed record InputOptions(ReadOptions Reading, string? Subjects)
{
    public static readonly Flag<string> Subject = Flag.Text(
        "subject",
        "S",
        "Only this subject, or several with commas between."
    );

    private static readonly Flag<Layout> Layout = Flag.OneOf(
        "layout",
        "How the table holds its choices.",
        ("long", Data.Layout.MenuColumn),
        ("positions", Data.Layout.Positions),
        ("wide", Data.Layout.Wide)
    );
    private static readonly Flag<char> Delimiter = new(
        "delimiter",
        "CHAR",
        "What stands between cells: a character, or tab.",
        ParseDelimiter
    );
    private static readonly Flag<string> Encoding = new(
        "encoding",
        "NAME",
        "The text encoding, such as windows-1250.",
        CheckEncoding
    );
    private static readonly Flag<string> Sheet = Flag.Text(
        "sheet",
        "NAME",
        "The sheet of an .xlsx file, by name or number."
    );
    private static readonly Flag<long> HeaderLine = Flag.Integer(
        "header-line",
        "N",
        "The line that holds the header.",
        1,
        int.MaxValue
    );
    private static readonly Flag<string> SubjectColumn = Flag.Text(
        "subject-column",
        "NAME",
        "The column that names the subject."
    );
    private static readonly Flag<string> MenuColumn = Flag.Text(
        "menu-column",
        "NAME",
        "The column that holds the menu."
    );
    private static readonly Flag<string> ChoiceColumn = Flag.Text(
        "choice-column",
        "NAME",
        "The column that holds the choice."
    );
    private static readonly Flag<string[]> IgnoreColumns = Flag.List("ignore-columns", "Columns to pass over.");
    private static readonly Flag<string> MenuSeparator = new(
        "menu-separator",
        "TEXT",
        "What stands between the items of a menu: any text, space, or none.",
        NamedMark
    );
    private static readonly Flag<bool> CaseSensitive = Flag.Switch(
        "case-sensitive",
        "Labels that differ only in case are different alternatives."
    );
    private static readonly Flag<MissingChoice> Missing = Flag.OneOf(
        "missing",
        "What to do with a row that has no choice.",
        ("drop", MissingChoice.Drop),
        ("skip-subject", MissingChoice.SkipSubject),
        ("error", MissingChoice.Error)
    ) with
    {
        Default = "drop",
    };
    private static readonly Flag<string[]> MissingValues = Flag.List(
        "missing-values",
        "The cells that mean no choice, in place of NA and its like."
    );

    public static readonly Flag[] Flags =
    [
        Subject,
        Layout,
        Delimiter,
        Encoding,
        Sheet,
        HeaderLine,
        SubjectColumn,
        MenuColumn,
        ChoiceColumn,
        IgnoreColumns,
        MenuSeparator,
        CaseSensitive,
        Missing,
        MissingValues,
    ];

    public static InputOptions From(Settings settings)
    {
        var reading = new ReadOptions
        {
            Layout = settings.FindValue(Layout),
            Delimiter = settings.FindValue(Delimiter),
            Encoding = settings.Find(Encoding),
            Sheet = settings.Find(Sheet),
            HeaderLine = (int?)settings.FindValue(HeaderLine),
            SubjectColumn = settings.Find(SubjectColumn),
            MenuColumn = settings.Find(MenuColumn),
            ChoiceColumn = settings.Find(ChoiceColumn),
            IgnoredColumns = settings.Find(IgnoreColumns) ?? [],
            MenuSeparator = settings.Find(MenuSeparator),
            CaseSensitive = settings.IsOn(CaseSensitive),
            Missing = settings.Get(Missing),
            MissingValues = settings.Find(MissingValues),
        };
        var subjects = settings.Find(Subject);
        if (subjects is not null && Flag.Split(subjects).Length == 0)
            throw settings.Wrong(Subject, "one or more names with commas between");
        return new InputOptions(reading, subjects);
    }

    /// <summary>The ids asked for. An id of the dataset that holds a comma is not taken for a list.</summary>
    public string[] Wanted(Dataset dataset)
    {
        if (Subjects is null)
            return [];
        var whole = Labels.Clean(Subjects);
        return dataset.Subjects.Any(subject => subject.Id == whole)
            ? [whole]
            : Array.ConvertAll(Flag.Split(Subjects), Labels.Clean);
    }

    public IReadOnlyList<Subject> Select(Dataset dataset)
    {
        if (Subjects is null)
            return dataset.Subjects;
        var wanted = Wanted(dataset).ToHashSet();
        return [.. dataset.Subjects.Where(subject => wanted.Contains(subject.Id))];
    }

    private static char ParseDelimiter(string text) =>
        NamedMark(text) is [not ('"' or '\r' or '\n') and var letter]
            ? letter
            : throw new FormatException("one character, or tab");

    private static string CheckEncoding(string name)
    {
        TextFile.Named(name);
        return name;
    }

    private static string NamedMark(string text) =>
        text switch
        {
            "tab" or "\\t" => "\t",
            "space" => " ",
            "comma" => ",",
            "semicolon" => ";",
            "none" => "",
            _ => text,
        };
}
