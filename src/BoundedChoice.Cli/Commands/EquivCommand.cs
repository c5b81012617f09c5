using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// Compares models over every subject of a design. A person gets prose or a diagram; a script gets a row for each pair.
/// </summary>
internal sealed class EquivCommand(
    Invocation call,
    WorkerPool pool,
    string[] names,
    ChoiceModel[] models,
    Design design
)
{
    private readonly InclusionDiagram diagram = new(pool, models, design);
    private readonly Dictionary<(int, int), IReadOnlyList<Observation>?> conflicts = [];

    private string DesignName => call.Settings.Required(Flag.Design);

    private IEnumerable<(int Left, int Right)> Pairs =>
        from left in Enumerable.Range(0, names.Length)
        from right in Enumerable.Range(0, names.Length)
        where left < right
        select (left, right);

    public static int Run(Invocation call)
    {
        var settings = call.Settings;
        var names = call.Operands.Length > 0 ? call.Operands : settings.Names(Flag.Models);
        if (names.Length == 1)
            throw new InputException("equiv needs two names to compare, or none for all six models.");
        var models = Array.ConvertAll(names, name => ModelCatalog.Parse(name, settings.Semantics));
        var (design, format) = (Inputs.Design(settings, call.Terminal), call.FormatBy(Flag.EquivFormat));
        RequireReplaceable(settings[Flag.Dot], lines => lines.First().StartsWith("digraph", StringComparison.Ordinal));
        RequireReplaceable(settings[Flag.Witnesses], lines =>
            lines
                .Skip(1)
                .All(line =>
                    line.Split(',')[0] is var id
                    && (id is "only-left" or "only-right" || id.Contains("-not-", StringComparison.Ordinal))
                )
        );
        if (settings.Choice(Flag.Backend) > 1)
            throw new SolverException("equiv needs Z3. Leave out --backend.");
        Z3Library.Require("equiv");
        using var pool = Backends.Start("z3", settings, call.Terminal.Interrupt);
        return new EquivCommand(call, pool, names, models, design).Report(format);
    }

    /// <summary>An earlier output may be replaced, but a slip of the hand must not cost a dataset.</summary>
    private static void RequireReplaceable(string? path, Func<IEnumerable<string>, bool> isEarlierOutput)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0 && !isEarlierOutput(File.ReadLines(path)))
        {
            throw new InputException(
                "this file holds something else, and is left as it is. Choose another name.",
                null,
                path
            );
        }
    }

    private int Report(OutputFormat format)
    {
        var isDiagram = names.Length > 2 || format == OutputFormat.Dot || call.Settings[Flag.Dot] is not null;
        var drawing = isDiagram ? new DiagramText(diagram, names, ExactCounts()) : null;
        var prose =
            names.Length > 2
                ? drawing!.Text($"On design {DesignName}, {design.PossibleSubjects:N0} possible subjects")
                : Prose();
        if (format is OutputFormat.Table or OutputFormat.Dot)
        {
            call.Terminal.Print(format == OutputFormat.Dot ? drawing!.Dot() : prose);
        }
        else
        {
            new TableWriter(call.Terminal, Table.Equivalence, format).WriteAll(AddRows);
            call.Terminal.Note(prose.TrimEnd());
        }

        if (call.Settings[Flag.Dot] is not null)
            File.WriteAllText(call.Settings.Required(Flag.Dot), drawing!.Dot());
        if (call.Settings[Flag.Witnesses] is not null)
            WriteWitnesses(call.Settings.Required(Flag.Witnesses));
        foreach (var (left, right) in Pairs)
        {
            if (diagram[left, right].Verdict == Verdict.Unknown)
                call.Observe(SearchStatus.Timeout);
        }

        return call.Finish();
    }

    /// <summary>How many subjects each model explains, where an exact area is affordable.</summary>
    private string?[] ExactCounts() =>
        AreaPlan.Default(design, 0) is { Draws: null } plan && !pool.Stopping.IsCancellationRequested
            ? Array.ConvertAll(Areas.Measure(pool, plan, models, (0, 1)), random =>
                random.Area is null ? null : $"{random.CountAt(0):N0}"
            )
            : new string?[models.Length];

    private IReadOnlyList<Observation>? Conflict(int explains, int fails)
    {
        if (
            !conflicts.TryGetValue((explains, fails), out var conflict)
            && diagram[explains, fails].OnlyLeft.Witness is { } witness
        )
        {
            conflict = conflicts[(explains, fails)] = Conflicts.Minimal(pool.First, witness, models[fails]);
        }

        return conflict;
    }

    private void AddRows(RowBuffer rows)
    {
        foreach (var (left, right) in Pairs)
        {
            rows.Text(names[left])
                .Text(names[right])
                .Text(DesignName)
                .Text(ModelCatalog.NameOf(call.Settings.Semantics))
                .Text(diagram[left, right].Verdict.ToString().ToLowerInvariant())
                .Text(Cell(left, right, witness => witness.Observations))
                .Text(Cell(right, left, witness => witness.Observations))
                .Text(Cell(left, right, _ => Conflict(left, right)))
                .Text(Cell(right, left, _ => Conflict(right, left)))
                .End();
        }

        string Cell(int explains, int fails, Func<Subject, IEnumerable<Observation>?> part) =>
            diagram[explains, fails].OnlyLeft switch
            {
                { Exists: false } => "",
                { Witness: { } witness } when part(witness) is { } choices => PrimitiveText.Choices(choices, witness),
                _ => "unknown",
            };
    }

    private string Prose() =>
        $"{names[0]} against {names[1]} on design {DesignName}: "
        + $"{diagram[0, 1].Verdict.ToString().ToLowerInvariant()}.\n{Direction(0, 1)}{Direction(1, 0)}";

    private string Direction(int explains, int fails) =>
        diagram[explains, fails].OnlyLeft switch
        {
            { Exists: false } => $"\nProved: {names[fails]} explains every subject that {names[explains]} does.\n",
            { Witness: { } witness } => $"\n{names[explains]} explains this subject, and {names[fails]} does "
                + $"not:\n{Lines(witness.Observations, witness)}"
                + (
                    Conflict(explains, fails) is { } conflict
                        ? $"A minimal part that {names[fails]} cannot explain:\n{Lines(conflict, witness)}"
                        : ""
                ),
            _ => $"\nUnknown, as the search was cut short: whether {names[fails]} explains every subject that "
                + $"{names[explains]} does.\n",
        };

    private static string Lines(IEnumerable<Observation> choices, Subject subject) =>
        string.Concat(
            choices
                .Distinct()
                .GroupBy(choice => choice.Menu.Count)
                .SelectMany(size => size.Chunk(5))
                .Select(line =>
                    $"  {string.Join("   ", line.Select(choice => PrimitiveText.Phrase(choice, subject)))}\n"
                )
        );

    private void WriteWitnesses(string path)
    {
        var rows = new RowBuffer();
        foreach (
            var (explains, fails) in Pairs.SelectMany(pair => (IEnumerable<(int, int)>)[pair, (pair.Right, pair.Left)])
        )
        {
            var id =
                names.Length > 2 ? $"{names[explains]}-not-{names[fails]}"
                : explains == 0 ? "only-left"
                : "only-right";
            if (diagram[explains, fails].OnlyLeft.Witness is { } witness)
                rows.AddChoices(new Subject(id, witness.Alternatives, witness.Observations));
        }
        File.WriteAllBytes(path, [.. Terminal.Utf8.GetBytes(Table.Choices.Header + "\n"), .. rows.Bytes]);
    }
}
