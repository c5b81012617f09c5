using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

internal sealed record Workload(IReadOnlyList<Subject> Subjects, ChoiceModel[] Models)
{
    public DataShape Shape { get; init; }
}

/// <summary>What one command was given, and how it has fared so far.</summary>
internal sealed class Invocation(string[] operands, IReadOnlyDictionary<string, string?> flags, Terminal terminal)
{
    /// <summary>As the name of a file, standard input.</summary>
    public const string StandardInput = "-";

    private const string PipeName = "standard input";

    public static readonly Flag<bool> Quiet = Flag.Switch(
        "quiet",
        "No notes or progress; warnings and errors still show."
    );
    public static readonly Flag<OutputFormat> Format = Flag.OneOf(
        "format",
        "By default, a table on a terminal and CSV elsewhere.",
        ("csv", OutputFormat.Csv),
        ("json", OutputFormat.Json),
        ("table", OutputFormat.Table)
    );
    public static readonly Flag<string> OutputFlag = Flag.Text(
        "output",
        "FILE",
        "Write the results to this file, as UTF-8."
    );

    public static readonly Flag<string> DesignFlag = Flag.Text(
        "design",
        "D",
        "4 (all menus of 4 items), 5:2,4,5 (those sizes only), a list such as ab,ac,abc, "
            + "or a file of menus or of choices."
    );

    public static readonly Flag<AnswerKinds> AnswersFlag = Flag.OneOf(
        "answers",
        "What a subject may answer: one item, that or none, any non-empty part, or any part.",
        ("single", AnswerKinds.OneItem),
        ("deferral", AnswerKinds.Deferral),
        ("sets", AnswerKinds.Sets),
        ("all", AnswerKinds.All)
    );

    /// <summary>The options of every command that reads and solves.</summary>
    public static readonly Flag[] Common =
    [
        ModelOptions.Reading,
        ModelOptions.Attributes,
        .. SolverOptions.Flags,
        Format,
        OutputFlag,
        Quiet,
        .. InputOptions.Flags,
    ];

    private readonly Unknowns unknowns = new();
    private OutputFile? output;

    public string[] Operands => operands;

    /// <summary>The text of each option on the command line.</summary>
    public IReadOnlyDictionary<string, string?> Flags => flags;

    public Terminal Terminal => terminal;

    public Settings Settings { get; set; } = new(flags.GetValueOrDefault);

    /// <summary>
    /// Set when the command has to end with <see cref="ExitCode.Incomplete"/>, though nothing timed out.
    /// </summary>
    public bool IsIncomplete { get; set; }

    public OutputFormat FormatBy(Flag<OutputFormat> flag)
    {
        if (Settings.FindValue(flag) is { } asked)
            return asked;
        if (output is { IsJson: true })
            return OutputFormat.Json;
        return terminal.ResultsOnScreen ? OutputFormat.Table : OutputFormat.Csv;
    }

    public TableWriter Open(Table table) => TableWriter.For(terminal, table, FormatBy(Format));

    /// <summary>For a table whose rows belong to a subject or a group.</summary>
    public TableWriter OpenGrouped(Table table) => Open(table.Grouped(InputOptions.From(Settings).HasGroups));

    public WorkerPool StartWorkers(bool needsPrimitives = false)
    {
        var solver = SolverOptions.From(Settings);
        if (Backends.Notice(solver) is { } notice)
            terminal.Note($"note: {notice}");
        if (needsPrimitives)
            Backends.RequirePrimitives(solver);
        return Start(solver);
    }

    public WorkerPool StartDefaultBackend() => Start(SolverOptions.From(Settings) with { Backend = BackendKind.Z3 });

    public Deadline NewDeadline() => new(SolverOptions.From(Settings).Timeout, terminal.Interrupt);

    public WorkerPool Start(SolverOptions solver)
    {
        var pool = Backends.Start(solver, terminal.Interrupt);
        pool.Watch(new SlowNotice(terminal).See);
        return pool;
    }

    public IReadOnlyList<Subject> ReadSubjects() => Accept(Read(operands[0]), operands[0]);

    /// <summary>The subjects of the file, and the models that were asked for or that suit it.</summary>
    public Workload ReadWorkload(ModelChoice? choice = null)
    {
        choice ??= ModelChoice.From(Settings);
        var dataset = Read(operands[0]);
        var subjects = DatasetReader.NamingFile(operands[0], () =>
            choice.Prepare(Accept(dataset, operands[0]), dataset.Shape)
        );
        foreach (var warning in choice.Warnings(dataset, InputOptions.From(Settings).Reading))
            terminal.Warn($"warning: {operands[0]}: {warning}");
        foreach (var note in choice.Notes(dataset.Shape, InputOptions.From(Settings).Reading))
            terminal.Note($"{operands[0]}: {note}");
        foreach (var fault in choice.Faults(dataset.Shape, subjects, NewDeadline))
            terminal.Warn($"warning: {fault}");

        return new Workload(subjects, choice.For(dataset.Shape)) { Shape = dataset.Shape };
    }

    /// <summary>Notes how a search ended, from any thread.</summary>
    public void Observe(StopReason stop) => unknowns.Add(stop);

    /// <summary>Warns of what is unknown, and gives the exit code.</summary>
    public int Finish()
    {
        foreach (var warning in unknowns.Warnings())
            terminal.Warn($"warning: {warning}");
        return IsIncomplete || unknowns[StopReason.Timeout] > 0 ? ExitCode.Incomplete : ExitCode.Done;
    }

    public Dataset ReadQuietly(string path)
    {
        var options = InputOptions.From(Settings).Reading with { Interrupt = terminal.Interrupt };
        return path == StandardInput
            ? DatasetReader.Read(
                new MemoryStream(DatasetReader.NamingFile(PipeName, ReadStandardInput)),
                PipeName,
                options
            )
            : Dataset.Read(path, options);
    }

    public byte[] ReadStandardInput()
    {
        var bytes = InputFile.ReadToEnd(terminal.OpenInput());
        output?.RequireApartFrom(bytes);
        return bytes;
    }

    public void RedirectResults()
    {
        var path = Settings.IsGiven(OutputFlag) ? Settings.Get(OutputFlag) : "-";
        if (path == "-")
            return;
        output = new OutputFile(path);
        string?[] inputs = [.. operands, Settings.Find(DesignFlag), Settings.Find(ModelOptions.Attributes)];
        foreach (var input in inputs.OfType<string>())
            output.RequireApartFrom(input);
        output.RequireWritable();
        terminal.Redirect(path);
    }

    public Dataset Read(string path)
    {
        var dataset = ReadQuietly(path);
        terminal.Note($"{path}: {dataset.Note}");
        return dataset;
    }

    /// <summary>Warns of the reading's doubts, and takes the subjects that were asked for.</summary>
    public IReadOnlyList<Subject> Accept(Dataset dataset, string path)
    {
        foreach (var doubt in dataset.Warnings)
            terminal.Warn($"warning: {path}: {doubt}");
        var options = InputOptions.From(Settings);
        var subjects = options.Select(dataset);
        if (options.LeftOut(dataset) is > 0 and var few)
            terminal.Warn($"warning: {path}: {Words.LeftOut(few, options.LeastChoices)}");
        var absent = options.Wanted(dataset).Except(options.Named(dataset).Select(subject => subject.Id));
        if (options.Subjects is null || absent.FirstOrDefault() is not { } id)
            return subjects;

        var first = string.Join(", ", dataset.Subjects.Take(5).Select(subject => subject.Id));
        throw new InputException($"there is no subject '{id}'. The first few are {first}.", null, path);
    }
}
