namespace BoundedChoice.Cli.Options;

/// <summary>One option. This table serves the parser, the help, the settings file and the manifest.</summary>
/// <param name="Name">The name after the two dashes.</param>
/// <param name="Value">What the help calls its value; null for a switch.</param>
/// <param name="Help">One line of help.</param>
/// <param name="Default">The value when none is given.</param>
internal sealed record Flag(string Name, string? Value, string Help, string? Default = null)
{
    public static readonly Flag Models = new(
        "models",
        "A,B",
        "Models, variants (cla:floor=2, oc:wide=3) or axioms.",
        "rc,rs-order,rs-acyc,rs-asym,cla,oc"
    );
    public static readonly Flag Semantics = new(
        "semantics",
        "definition|essence|complete",
        "Which reading of the models applies.",
        "definition"
    );
    public static readonly Flag Subject = new("subject", "S", "Only this subject, or several with commas between.");
    public static readonly Flag Backend = new("backend", "z3|z3-optimize|cp-sat|minizinc", "The solver.", "z3");
    public static readonly Flag Solver = new("solver", "NAME", "The solver that MiniZinc uses.", "gecode");
    public static readonly Flag Threads = new("threads", "N", "How many threads to use. By default, one a core.");
    public static readonly Flag Timeout = new(
        "timeout",
        "SECONDS",
        "The time allowed for each search on one subject and model."
    );
    public static readonly Flag Format = new(
        "format",
        "csv|json|table",
        "By default, a table on a terminal and CSV elsewhere."
    );
    public static readonly Flag Quiet = new("quiet", null, "No notes or progress; warnings and errors still show.");

    public static readonly Flag Layout = new("layout", "long|positions|wide", "How the table holds its choices.");
    public static readonly Flag Delimiter = new("delimiter", "CHAR", "What stands between cells: a character, or tab.");
    public static readonly Flag Encoding = new("encoding", "NAME", "The text encoding, such as windows-1250.");
    public static readonly Flag Sheet = new("sheet", "NAME", "The sheet of an .xlsx file, by name or number.");
    public static readonly Flag HeaderLine = new("header-line", "N", "The line that holds the header.");
    public static readonly Flag SubjectColumn = new("subject-column", "NAME", "The column that names the subject.");
    public static readonly Flag MenuColumn = new("menu-column", "NAME", "The column that holds the menu.");
    public static readonly Flag ChoiceColumn = new("choice-column", "NAME", "The column that holds the choice.");
    public static readonly Flag IgnoreColumns = new("ignore-columns", "A,B", "Columns to pass over.");
    public static readonly Flag MenuSeparator = new(
        "menu-separator",
        "TEXT",
        "What stands between the items of a menu: any text, space, or none."
    );
    public static readonly Flag CaseSensitive = new(
        "case-sensitive",
        null,
        "Labels that differ only in case are different alternatives."
    );
    public static readonly Flag Missing = new(
        "missing",
        "drop|skip-subject|error",
        "What to do with a row that has no choice.",
        "drop"
    );
    public static readonly Flag MissingValues = new(
        "missing-values",
        "A,B",
        "The cells that mean no choice, in place of NA and its like."
    );

    public static readonly Flag All = new("all", null, "Every compatible primitive, dominated or not.");
    public static readonly Flag Count = new("count", null, "Only how many.");
    public static readonly Flag Limit = new("limit", "N", "The most primitives for one subject and model.");
    public static readonly Flag AcrossOrders = new("across-orders", null, "Compare attention whatever the preference.");

    public static readonly Flag Design = new(
        "design",
        "D",
        "4 (all menus of 4 items), 5:2,4,5 (those sizes only), or a data file."
    );
    public static readonly Flag Exact = new("exact", null, "Count every possible subject, or refuse.");
    public static readonly Flag Simulations = new(
        "simulations",
        "N",
        "Draw this many random subjects for each design."
    );
    public static readonly Flag Seed = new("seed", "S", "The seed of the random numbers.", "1");
    public static readonly Flag Population = new(
        "population",
        "non-rational|all",
        "Whose hit and pass rates to take.",
        "non-rational"
    );
    public static readonly Flag Intervals = new("intervals", "delta|paper", "How to make the intervals.", "delta");

    public static readonly Flag Subjects = new("subjects", "N", "How many subjects to draw.", "100");
    public static readonly Flag Model = new(
        "model",
        "M",
        "The model they follow, or a mixture such as rc=7,cla=2,uniform=1.",
        "uniform"
    );
    public static readonly Flag Noise = new("noise", "P", "The chance that a choice is made at random instead.", "0");
    public static readonly Flag Repeats = new("repeats", "N", "How often each menu is shown.", "1");

    public static readonly Flag EquivFormat = Format with { Value = "csv|json|table|dot" };
    public static readonly Flag Witnesses = new("witnesses", "FILE", "Write the separating subjects as a dataset.");
    public static readonly Flag Dot = new("dot", "FILE", "Write the inclusion diagram for Graphviz.");
    public static readonly Flag Backends = new("backends", "A,B", "The back ends to compare.", "z3,cp-sat");
    public static readonly Flag BySubject = new("by-subject", null, "A row for each subject instead of totals.");
    public static readonly Flag To = new("to", "smt2|wcnf|opb|minizinc|param", "The format to write.");
    public static readonly Flag WcnfHeader = new(
        "wcnf-header",
        null,
        "Write the older WCNF, which starts with a 'p wcnf' line."
    );

    public static readonly Flag Out = new("out", "DIR", "The folder to write to.");
    public static readonly Flag RunLimit = Limit with { Default = "10000" };
    public static readonly Flag CountAll = new(
        "count-all",
        null,
        "Also count the compatible primitives, dominated or not."
    );
    public static readonly Flag CountAllLimit = new("count-all-limit", "N", "Where that count stops.", "1000000");
    public static readonly Flag NoPrimitives = new(
        "no-primitives",
        null,
        "Count the primitives, but leave primitives.csv empty."
    );
    public static readonly Flag NoPower = new("no-power", null, "Score no random subjects, and leave power.csv empty.");
    public static readonly Flag Shard = new("shard", "I/N", "Do part I of N, to be joined by merge.");
    public static readonly Flag Overwrite = new(
        "overwrite",
        null,
        "Replace results that were made with other options or inputs."
    );

    public static readonly Flag[] Solving = [Semantics, Backend, Solver, Threads, Timeout];
    public static readonly Flag[] Reading =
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

    public static readonly Flag[] Sampling = [Exact, Simulations, Seed];

    /// <summary>
    /// The options of a batch that can change its tables. They are recorded, and never mixed in one folder.
    /// </summary>
    public static readonly Flag[] Recorded =
    [
        Models,
        Semantics,
        Backend,
        Timeout,
        RunLimit,
        AcrossOrders,
        CountAll,
        CountAllLimit,
        NoPrimitives,
        NoPower,
        Population,
        Intervals,
        .. Sampling,
        .. Reading,
    ];
}
