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

    private static readonly Flag<string[]> Where = Flag.Repeated(
        "where",
        "COLUMN=A,B",
        "Read only the rows with one of these values; with != only the others. May be repeated."
    );
    public static readonly Flag<string> By = Flag.Text(
        "by",
        "COLUMN",
        "Split the rows into groups by a treatment, session or domain."
    );

    /// <summary>Each option of the reader, with what it sets.</summary>
    private static readonly Override[] Overrides =
    [
        Sets(
            Flag.OneOf(
                "layout",
                "How the table holds its choices.",
                ("long", Layout.MenuColumn),
                ("positions", Layout.Positions),
                ("wide", Layout.Wide),
                ("alternatives", Layout.AlternativeRows),
                ("availability", Layout.Availability),
                ("matrix", Layout.Matrix)
            ),
            (read, value) => read with { Layout = value }
        ),
        Sets(
            new Flag<char>("delimiter", "CHAR", "What stands between cells: a character, or tab.", ParseDelimiter),
            (read, value) => read with { Delimiter = value }
        ),
        Sets(
            new Flag<string>("encoding", "NAME", "The text encoding, such as windows-1250.", CheckEncoding),
            (read, value) => read with { Encoding = value }
        ),
        Sets(
            Flag.Text(
                "sheet",
                "NAME",
                "The sheet of a workbook, by name or number, or all; or the oTree app or z-Tree table."
            ),
            (read, value) => read with { Sheet = value }
        ),
        Sets(
            Flag.Integer(
                "header-line",
                "N",
                "The line that holds the header. With 0 there is none, and the columns are V1, V2 and so on.",
                0,
                int.MaxValue
            ),
            (read, value) => read with { HeaderLine = (int)value }
        ),
        Sets(
            Flag.Text("subject-column", "NAME", "The column that names the subject, or several with commas between."),
            (read, value) => read with { SubjectColumn = value }
        ),
        Sets(
            Flag.Text(
                "menu-column",
                "NAME",
                "The column that holds the menu, or those of its places or flags with commas between."
            ),
            (read, value) => read with { MenuColumn = value }
        ),
        Sets(Flag.Text("choice-column", "NAME", "The column that holds the choice."), (read, value) =>
            read with
            {
                ChoiceColumn = value,
            }
        ),
        Sets(Flag.Text("default-column", "NAME", "The column that holds the default."), (read, value) =>
            read with
            {
                DefaultColumn = value,
            }
        ),
        Sets(Flag.List("ignore-columns", "Columns to pass over."), (read, value) =>
            read with
            {
                IgnoredColumns = value,
            }
        ),
        Sets(
            new Flag<string>(
                "menu-separator",
                "TEXT",
                "What stands between the items of a menu: any text, space, or none.",
                NamedMark
            ),
            (read, value) => read with { MenuSeparator = value }
        ),
        Sets(
            Flag.Switch("case-sensitive", "Labels that differ only in case are different alternatives."),
            (read, value) => read with { CaseSensitive = value }
        ),
        Sets(Missing, (read, value) => read with { Missing = value }),
        Sets(
            Flag.List("missing-values", "The cells that mean no choice, in place of NA and its like."),
            (read, value) => read with { MissingValues = value }
        ),
        Sets(
            Flag.OneOf(
                "choice-as",
                "What a choice cell holds: a name, or a place in the menu counted from 1 or from 0.",
                ("label", ChoiceAs.Label),
                ("position", ChoiceAs.Position),
                ("position0", ChoiceAs.Position0)
            ),
            (read, value) => read with { ChoiceAs = value }
        ),
        Sets(
            Flag.List("choice-values", "The codes of a choice for the first, second and later places, such as f,j."),
            (read, value) => read with { ChoiceValues = value }
        ),
        Sets(
            Flag.List("tie-values", "The choices which mean that all of the menu was chosen, such as tie,draw."),
            (read, value) => read with { TieValues = value }
        ),
        Sets(
            Flag.Text("chosen-value", "TEXT", "Where each alternative has a flag: the one that marks the choice."),
            (read, value) => read with { ChosenValue = value }
        ),
        Sets(Where, (read, value) => read with { Where = value }),
        Sets(
            Flag.Text("count-column", "NAME", "The column that says how often a row's choice was made."),
            (read, value) => read with { CountColumn = value }
        ),
        Sets(By, (read, value) => read with { GroupColumn = value }),
        Sets(
            Flag.OneOf(
                "subject-ids",
                "Whether ids such as ka07 and KA07, or 01 and 1, are two people or one.",
                ("exact", IdMatching.Exact),
                ("loose", IdMatching.Loose)
            ),
            (read, value) => read with { SubjectIds = value }
        ),
        Sets(
            Flag.Text(
                "alternative-column",
                "NAME",
                "With a row for each alternative: its name, or its attributes with commas between."
            ),
            (read, value) => read with { AlternativeColumn = value }
        ),
        Sets(
            Flag.Text("task-column", "NAME", "With a row for each alternative: what tells a subject's choices apart."),
            (read, value) => read with { TaskColumn = value }
        ),
        Sets(
            Flag.Text("available-column", "NAME", "With a row for each alternative: whether it was on offer."),
            (read, value) => read with { AvailableColumn = value }
        ),
        Sets(
            Flag.Text("header-prefix", "TEXT", "What stands before the menu in a wide header. # is any number."),
            (read, value) => read with { HeaderPrefix = value }
        ),
        Sets(Flag.Text("header-suffix", "TEXT", "What stands after it."), (read, value) =>
            read with
            {
                HeaderSuffix = value,
            }
        ),
        Sets(
            new Flag<string>("padding", "TEXT", "What fills up the smaller menus, such as 0; or none.", NamedMark),
            (read, value) => read with { Padding = value }
        ),
    ];

    public static readonly Flag[] Flags = [Subject, MinChoices, .. Array.ConvertAll(Overrides, each => each.Flag)];

    /// <summary>Those that say which data to take, and not how the file is laid out.</summary>
    public static Flag[] Selecting => [By, Missing, Where, Subject, MinChoices];

    public bool HasGroups => Reading.GroupColumn is not null;

    public static InputOptions From(Settings settings)
    {
        var reading = new ReadOptions { Threads = SolverOptions.ThreadsIn(settings), AllowsManyAlternatives = true };
        foreach (var (flag, apply) in Overrides)
            reading = settings.Text(flag) is { } text ? apply(settings, reading, text) : reading;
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

    private static Override Sets<T>(Flag<T> flag, Func<ReadOptions, T, ReadOptions> set) =>
        new(flag, (settings, read, text) => set(read, settings.Parse(flag, text)));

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

    private sealed record Override(Flag Flag, Func<Settings, ReadOptions, string, ReadOptions> Apply);
}
