using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>What one command was given, and how it has fared so far.</summary>
internal sealed class Invocation(string[] operands, IReadOnlyDictionary<string, string?> flags, Terminal terminal)
{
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
    public static readonly Flag<string> DesignFlag = Flag.Text(
        "design",
        "D",
        "4 (all menus of 4 items), 5:2,4,5 (those sizes only), or a data file."
    );

    /// <summary>The options of every command that reads and solves.</summary>
    public static readonly Flag[] Common =
    [
        ModelOptions.Reading,
        .. SolverOptions.Flags,
        Format,
        Quiet,
        .. InputOptions.Flags,
    ];

    private readonly Unknowns unknowns = new();

    public string[] Operands => operands;

    /// <summary>The text of each option on the command line.</summary>
    public IReadOnlyDictionary<string, string?> Flags => flags;

    public Terminal Terminal => terminal;

    public Settings Settings { get; set; } = new(flags.GetValueOrDefault);

    public ChoiceModel[] Models => ModelOptions.ModelsIn(Settings);

    /// <summary>
    /// Set when the command has to end with <see cref="ExitCode.Incomplete"/>, though nothing timed out.
    /// </summary>
    public bool IsIncomplete { get; set; }

    public OutputFormat FormatBy(Flag<OutputFormat> flag) =>
        Settings.FindValue(flag) ?? (terminal.ResultsOnScreen ? OutputFormat.Table : OutputFormat.Csv);

    public TableWriter Open(Table table) => TableWriter.For(terminal, table, FormatBy(Format));

    /// <summary>For a table whose rows belong to a subject or a group.</summary>
    public TableWriter OpenGrouped(Table table) => Open(table.Grouped(InputOptions.From(Settings).HasGroups));

    /// <summary>What ends the rows of a group in such a table.</summary>
    public string? LabelOf(Study group) => InputOptions.From(Settings).HasGroups ? group.Group ?? "" : null;

    public WorkerPool StartWorkers(bool needsPrimitives = false)
    {
        var solver = Backends.Usable(SolverOptions.From(Settings), why => terminal.Warn($"note: {why}"));
        if (needsPrimitives)
            Backends.RequirePrimitives(solver);
        return Backends.Start(solver, terminal.Interrupt);
    }

    public IReadOnlyList<Subject> ReadSubjects() => ReadSubjects(operands[0]);

    /// <summary>The design that is spelt out, or that the subjects of a file share.</summary>
    public Design ReadDesign()
    {
        var text = Settings.Get(DesignFlag);
        var isSpelt = text.All(letter => char.IsAsciiDigit(letter) || letter is ':' or ',' or ' ');
        var mayBeFile = Path.Exists(text) || text.Contains('.');
        if (isSpelt || !mayBeFile)
            return Design.Parse(text);

        var designs = ReadSubjects(text)
            .Select(Design.Of)
            .Where(design => design.Repeats.Length > 0)
            .DistinctBy(design => design.Key)
            .DistinctBy(design => design.Representative().Key)
            .ToList();
        return designs switch
        {
            [var only] => only,
            [] => throw new InputException(
                "nobody chose from a menu of two or more, so there is no design.",
                null,
                text
            ),
            _ => throw new InputException(
                $"its subjects answered {designs.Count} different designs. "
                    + "Pick one with --subject, or use 'power', which handles them all.",
                null,
                text
            ),
        };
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

    private IReadOnlyList<Subject> ReadSubjects(string path)
    {
        var dataset = Dataset.Read(path, InputOptions.From(Settings).Reading);
        terminal.Note($"{path}: {dataset.Description}");
        return Accept(dataset, path);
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
        if (options.Subjects is null)
            return subjects;
        if (
            options.Wanted(dataset).Except(options.Named(dataset).Select(subject => subject.Id)).FirstOrDefault()
            is not { } absent
        )
        {
            return subjects;
        }

        var first = string.Join(", ", dataset.Subjects.Take(5).Select(subject => subject.Id));
        throw new InputException($"there is no subject '{absent}'. The first few are {first}.", null, path);
    }
}
