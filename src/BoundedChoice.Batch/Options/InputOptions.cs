namespace BoundedChoice.Batch.Options;

/// <summary>How to read a file, and which of its subjects to take.</summary>
/// <param name="Reading">What overrides the reader's guesses.</param>
/// <param name="Subjects">One subject's id, or several with commas between; null for everyone.</param>
/// <param name="LeastChoices">Subjects with fewer choices from menus of two or more are left out.</param>
internal sealed record InputOptions(ReadOptions Reading, string? Subjects, long LeastChoices)
{
    public static readonly Flag<string> Subject = Flag.Text(
        "subject",
        "S",
        "Only this subject, or several with commas between."
    );

    private static readonly Flag<long> MinChoices = Flag.Integer(
        "min-choices",
        "N",
        "Leave out subjects with fewer choices from menus of two or more.",
        0
    );
    private static readonly Flag<Layout> Layout = Flag.OneOf(
        "layout",
        "How the table holds its choices.",
        ("long", Data.Layout.MenuColumn),
        ("positions", Data.Layout.Positions),
        ("wide", Data.Layout.Wide),
        ("alternatives", Data.Layout.AlternativeRows),
        ("availability", Data.Layout.Availability),
        ("matrix", Data.Layout.Matrix)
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
        "The sheet of a workbook, by name or number, or all; or the oTree app or z-Tree table."
    );
    private static readonly Flag<long> HeaderLine = Flag.Integer(
        "header-line",
        "N",
        "The line that holds the header. With 0 there is none, and the columns are V1, V2 and so on.",
        0,
        int.MaxValue
    );
    private static readonly Flag<string> SubjectColumn = Flag.Text(
        "subject-column",
        "NAME",
        "The column that names the subject, or several with commas between."
    );
    private static readonly Flag<string> MenuColumn = Flag.Text(
        "menu-column",
        "NAME",
        "The column that holds the menu, or those of its places or flags with commas between."
    );
    private static readonly Flag<string> ChoiceColumn = Flag.Text(
        "choice-column",
        "NAME",
        "The column that holds the choice."
    );
    private static readonly Flag<string> DefaultColumn = Flag.Text(
        "default-column",
        "NAME",
        "The column that holds the default."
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
    public static readonly Flag<MissingChoice> Missing = Flag.OneOf(
        "missing",
        "What to do with a row that has no choice. keep makes it a deferral.",
        ("drop", MissingChoice.Drop),
        ("keep", MissingChoice.Keep),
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

    private static readonly Flag<ChoiceAs> ChoiceAs = Flag.OneOf(
        "choice-as",
        "What a choice cell holds: a name, or a place in the menu counted from 1 or from 0.",
        ("label", Data.ChoiceAs.Label),
        ("position", Data.ChoiceAs.Position),
        ("position0", Data.ChoiceAs.Position0)
    );
    private static readonly Flag<string[]> ChoiceValues = Flag.List(
        "choice-values",
        "The codes of a choice for the first, second and later places, such as f,j."
    );
    private static readonly Flag<string[]> TieValues = Flag.List(
        "tie-values",
        "The choices which mean that all of the menu was chosen, such as tie,draw."
    );

    private static readonly Flag<string> ChosenValue = Flag.Text(
        "chosen-value",
        "TEXT",
        "Where each alternative has a flag: the one that marks the choice."
    );
    private static readonly Flag<string[]> Where = Flag.Repeated(
        "where",
        "COLUMN=A,B",
        "Read only the rows with one of these values; with != only the others. May be repeated."
    );
    private static readonly Flag<string> CountColumn = Flag.Text(
        "count-column",
        "NAME",
        "The column that says how often a row's choice was made."
    );
    public static readonly Flag<string> By = Flag.Text(
        "by",
        "COLUMN",
        "Split the rows into groups by a treatment, session or domain."
    );
    private static readonly Flag<IdMatching> SubjectIds = Flag.OneOf(
        "subject-ids",
        "Whether ids such as ka07 and KA07, or 01 and 1, are two people or one.",
        ("exact", IdMatching.Exact),
        ("loose", IdMatching.Loose)
    );
    private static readonly Flag<string> AlternativeColumn = Flag.Text(
        "alternative-column",
        "NAME",
        "With a row for each alternative: its name, or its attributes with commas between."
    );
    private static readonly Flag<string> TaskColumn = Flag.Text(
        "task-column",
        "NAME",
        "With a row for each alternative: what tells a subject's choices apart."
    );
    private static readonly Flag<string> AvailableColumn = Flag.Text(
        "available-column",
        "NAME",
        "With a row for each alternative: whether it was on offer."
    );
    private static readonly Flag<string> HeaderPrefix = Flag.Text(
        "header-prefix",
        "TEXT",
        "What stands before the menu in a wide header. # is any number."
    );
    private static readonly Flag<string> HeaderSuffix = Flag.Text("header-suffix", "TEXT", "What stands after it.");
    private static readonly Flag<string> Padding = new(
        "padding",
        "TEXT",
        "What fills up the smaller menus, such as 0; or none.",
        NamedMark
    );

    public static readonly Flag[] Flags =
    [
        Subject,
        MinChoices,
        Layout,
        Delimiter,
        Encoding,
        Sheet,
        HeaderLine,
        SubjectColumn,
        MenuColumn,
        ChoiceColumn,
        DefaultColumn,
        IgnoreColumns,
        MenuSeparator,
        CaseSensitive,
        Missing,
        MissingValues,
        ChoiceAs,
        ChoiceValues,
        TieValues,
        ChosenValue,
        Where,
        CountColumn,
        By,
        SubjectIds,
        AlternativeColumn,
        TaskColumn,
        AvailableColumn,
        HeaderPrefix,
        HeaderSuffix,
        Padding,
    ];

    /// <summary>Those that say which data to take, and not how the file is laid out.</summary>
    public static Flag[] Selecting => [By, Missing, Where, Subject, MinChoices];

    public bool HasGroups => Reading.GroupColumn is not null;

    public static InputOptions From(Settings settings)
    {
        var reading = new ReadOptions
        {
            Threads = SolverOptions.ThreadsIn(settings),
            AllowsManyAlternatives = true,
            Layout = settings.FindValue(Layout),
            Delimiter = settings.FindValue(Delimiter),
            Encoding = settings.Find(Encoding),
            Sheet = settings.Find(Sheet),
            HeaderLine = (int?)settings.FindValue(HeaderLine),
            SubjectColumn = settings.Find(SubjectColumn),
            MenuColumn = settings.Find(MenuColumn),
            ChoiceColumn = settings.Find(ChoiceColumn),
            DefaultColumn = settings.Find(DefaultColumn),
            IgnoredColumns = settings.Find(IgnoreColumns) ?? [],
            MenuSeparator = settings.Find(MenuSeparator),
            CaseSensitive = settings.IsOn(CaseSensitive),
            Missing = settings.Get(Missing),
            MissingValues = settings.Find(MissingValues),
            ChoiceAs = settings.FindValue(ChoiceAs),
            ChoiceValues = settings.Find(ChoiceValues),
            TieValues = settings.Find(TieValues) ?? [],
            ChosenValue = settings.Find(ChosenValue),
            Where = settings.Find(Where) ?? [],
            CountColumn = settings.Find(CountColumn),
            GroupColumn = settings.Find(By),
            SubjectIds = settings.FindValue(SubjectIds),
            AlternativeColumn = settings.Find(AlternativeColumn),
            TaskColumn = settings.Find(TaskColumn),
            AvailableColumn = settings.Find(AvailableColumn),
            HeaderPrefix = settings.Find(HeaderPrefix),
            HeaderSuffix = settings.Find(HeaderSuffix),
            Padding = settings.Find(Padding),
        };
        DatasetReader.Check(reading);
        var subjects = settings.Find(Subject);
        if (subjects is not null && Flag.Split(subjects).Length == 0)
            throw settings.Wrong(Subject, "one or more names with commas between");
        return new InputOptions(reading, subjects, settings.FindValue(MinChoices) ?? 0);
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

    public IReadOnlyList<Subject> Select(Dataset dataset) =>
        LeastChoices == 0 ? Named(dataset) : [.. Named(dataset).Where(HasEnoughChoices)];

    /// <summary>How many of the subjects asked for made too few choices.</summary>
    public int LeftOut(Dataset dataset) =>
        LeastChoices == 0 ? 0 : Named(dataset).Count(subject => !HasEnoughChoices(subject));

    /// <summary>Those asked for by id, or everyone.</summary>
    public IReadOnlyList<Subject> Named(Dataset dataset)
    {
        if (Subjects is null)
            return dataset.Subjects;
        var wanted = Wanted(dataset).ToHashSet();
        return [.. dataset.Subjects.Where(subject => wanted.Contains(subject.Id))];
    }

    private bool HasEnoughChoices(Subject subject) =>
        (subject.IsTooLarge ? subject.Rows : subject.Observations.Count(row => row.Menu.Count > 1)) >= LeastChoices;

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
