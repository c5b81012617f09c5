using System.CommandLine;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Cli.Export;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// Compares models over every subject of a design. A person gets prose or a diagram; a script gets a row for each pair.
/// </summary>
internal sealed class EquivCommand(
    Invocation call,
    WorkerPool pool,
    string[] names,
    ChoiceModel[] models,
    Design design,
    InclusionDiagram diagram
)
{
    private static readonly Flag<string> Witnesses = Flag.Text(
        "witnesses",
        "FILE",
        "Write the separating subjects as a dataset."
    );
    private static readonly Flag<string> Dot = Flag.Text("dot", "FILE", "Write the inclusion diagram for Graphviz.");
    private static readonly Flag<string> CertificateFolder = Flag.Text(
        "certificate",
        "DIR",
        "For each inclusion that holds, write a formula and a proof that other tools can check."
    );

    private static readonly Flag<OutputFormat> Format = Flag.OneOf(
        Invocation.Format.Name,
        Invocation.Format.Help,
        ("csv", OutputFormat.Csv),
        ("json", OutputFormat.Json),
        ("table", OutputFormat.Table),
        ("dot", OutputFormat.Dot)
    );

    private readonly Dictionary<Direction, Answer<IReadOnlyList<Observation>>> conflicts = [];
    private readonly string designName = call.Settings.Get(Invocation.DesignFlag);

    private DiagramText Drawing => field ??= new DiagramText(diagram, names, ExactCounts());

    private IEnumerable<Direction> Pairs =>
        from left in Enumerable.Range(0, names.Length)
        from right in Enumerable.Range(0, names.Length)
        where left < right
        select new Direction(left, right);

    public static Usage Usage() =>
        new(
            new Operands("MODEL", ArgumentArity.ZeroOrMore),
            "equiv rs-asym expansion+weak-warp --design 4",
            [
                Invocation.DesignFlag,
                Invocation.AnswersFlag,
                ModelOptions.Models,
                Witnesses,
                Dot,
                CertificateFolder,
                Format,
                .. Invocation.Common.Except([Invocation.Format]),
            ],
            Run
        )
        {
            Unlisted = [.. InputOptions.Flags, SolverOptions.SolverFlag],
        };

    private static void Run(Invocation call)
    {
        var settings = call.Settings;
        var choice = ModelChoice.From(settings, call.Operands.Length > 0 ? call.Operands : null);
        if (choice.NamesFor(default).Length == 1)
            throw new InputException("equiv needs two names to compare, or none for all six models.");
        var experiment = call.ReadDesign(choice);
        var design = experiment.Design;
        var models = choice.Each(experiment.Shape);
        string[] names =
        [
            .. choice
                .NamesFor(experiment.Shape)
                .Zip(models, (name, model) =>
                    name.Contains(ModelName.Extension, StringComparison.OrdinalIgnoreCase) ? model.Name : name
                ),
        ];
        call.NoteSingleAnswers(experiment);
        var format = call.FormatBy(Format);
        RequireReplaceable(settings);

        var solver = SolverOptions.From(settings);
        if (!solver.Backend.TakesClauses)
            throw new SolverException("equiv works on clauses. Leave out --backend.");

        using var pool = Backends.Start(solver with { Backend = BackendKind.Z3 }, call.Terminal.Interrupt);
        var diagram = new InclusionDiagram(pool, models, design, Certifier(call, models, design));
        var command = new EquivCommand(call, pool, names, models, design, diagram);
        command.ObserveUnknowns();
        command.WriteFiles();
        command.Print(format);
    }

    /// <summary>Null unless certificates are asked for.</summary>
    private static Action<int, int, Refutation>? Certifier(Invocation call, ChoiceModel[] models, Design design)
    {
        if (call.Settings.Find(CertificateFolder) is not { } folder)
            return null;
        var names = Array.ConvertAll(models, model =>
            ModelCatalog.NameOf(model, call.Settings.Get(ModelOptions.Reading))
        );
        var certificates = (
            from inner in names.Index()
            from outer in names.Index()
            where inner.Index != outer.Index
            select KeyValuePair.Create((inner.Index, outer.Index), new Certificate(folder, inner.Item, outer.Item))
        ).ToDictionary();
        if (certificates.Values.DistinctBy(each => each.Name.ToLowerInvariant()).Count() < certificates.Count)
        {
            throw new InputException(
                "two of these models have one name, and so would their certificates. Name each once."
            );
        }
        Directory.CreateDirectory(folder);
        certificates.Values.ToList().ForEach(each => each.RequireReplaceable());
        certificates.Values.ToList().ForEach(each => each.Delete());
        return (inner, outer, proof) =>
        {
            certificates[(inner, outer)].Write(proof, design, call.Settings.Get(Invocation.DesignFlag));
            call.Terminal.Note($"Wrote {Path.Combine(folder, certificates[(inner, outer)].Name)}.cnf, .drat and .txt.");
        };
    }

    /// <summary>An earlier output may be replaced, but a slip of the hand must not cost a dataset.</summary>
    private static void RequireReplaceable(Settings settings)
    {
        var dot = settings.IsGiven(Dot) ? settings.Get(Dot) : null;
        if (dot is not null)
            EarlierOutput.RequireReplaceable(dot, (_, text) => EarlierOutput.IsDiagram(text));
        if (!settings.IsGiven(Witnesses))
            return;

        var witnesses = settings.Get(Witnesses);
        EarlierOutput.RequireReplaceable(witnesses, EarlierOutput.IsWitnesses);
        if (EarlierOutput.AreAlike(witnesses, settings.Get(Invocation.DesignFlag)))
        {
            throw new InputException(
                "this file gives the design, and is left as it is. Choose another name.",
                null,
                witnesses
            );
        }

        if (dot is not null && Path.GetFullPath(dot) == Path.GetFullPath(witnesses))
            throw new InputException("--dot and --witnesses name the same file. Choose another for one of them.");
    }

    private static string Lines(IEnumerable<Observation> choices, Subject subject)
    {
        var lines = choices.Distinct().GroupBy(choice => choice.Menu.Count).SelectMany(size => size.Chunk(5));
        return string.Concat(
            lines.Select(line =>
                $"  {string.Join("   ", line.Select(choice => PrimitiveText.Phrase(choice, subject)))}\n"
            )
        );
    }

    private Separation Only(Direction direction) => diagram[direction.Explains, direction.Fails].OnlyLeft;

    private string VerdictOn(Direction pair) =>
        diagram[pair.Explains, pair.Fails].Verdict.ToString().ToLowerInvariant();

    private void ObserveUnknowns()
    {
        foreach (var pair in Pairs)
        {
            var stop = Stops.Foremost([Only(pair).Stop, Only(pair.Reversed).Stop]);
            call.Observe(stop);
            call.IsIncomplete |= stop != StopReason.None;
        }
    }

    private void WriteFiles()
    {
        if (call.Settings.Find(Dot) is { } dot)
            File.WriteAllText(dot, Drawing.Dot());
        if (call.Settings.Find(Witnesses) is { } path)
            File.WriteAllText(path, EarlierOutput.Witnesses(NamedWitnesses()));
    }

    private void Print(OutputFormat format)
    {
        if (format == OutputFormat.Dot)
        {
            call.Terminal.Print(Drawing.Dot());
            return;
        }
        var prose =
            names.Length > 2
                ? Drawing.Text($"On design {designName}, {design.PossibleSubjects:N0} possible subjects")
                : Prose(new Direction(0, 1));
        if (format == OutputFormat.Table)
        {
            call.Terminal.Print(prose);
            return;
        }
        TableWriter.For(call.Terminal, Table.Equivalence, format).WriteAll(AddRows);
        call.Terminal.Note(prose.TrimEnd());
    }

    /// <summary>How many subjects each model explains, where an exact area is affordable.</summary>
    private string?[] ExactCounts()
    {
        if (DesignSize.RandomChoosers(design.Representative(), 1) is not null || pool.Stopping.IsCancellationRequested)
            return new string?[models.Length];
        var sampler = new Sampler(pool, models, new SamplingOptions(Exact: true, Draws: null, Seed: 0));
        var areas = new RandomChoosers(sampler).Measure(new DesignIndex(design), [0]);
        return
        [
            .. models.Select((_, model) => areas[0, model].Area is null ? null : $"{areas[0, model].CountAt(0):N0}"),
        ];
    }

    private Answer<IReadOnlyList<Observation>> Conflict(Direction direction)
    {
        if (conflicts.TryGetValue(direction, out var known))
            return known;
        return conflicts[direction] = Conflicts.Minimal(pool.First, Only(direction).Witness!, models[direction.Fails]);
    }

    private void AddRows(RowBuffer rows)
    {
        var semantics = ModelCatalog.NameOf(call.Settings.Get(ModelOptions.Reading));
        foreach (var pair in Pairs)
        {
            rows.Text(names[pair.Explains])
                .Text(names[pair.Fails])
                .Text(designName)
                .Text(semantics)
                .Text(VerdictOn(pair));
            rows.Text(WitnessCell(pair))
                .Text(WitnessCell(pair.Reversed))
                .Text(ConflictCell(pair))
                .Text(ConflictCell(pair.Reversed))
                .End();
        }
    }

    private string WitnessCell(Direction direction) =>
        Only(direction) switch
        {
            { Exists: false } => "",
            { Witness: { } witness } => PrimitiveText.Choices(witness.Observations, witness),
            _ => "unknown",
        };

    private string ConflictCell(Direction direction)
    {
        if (Only(direction).Witness is not { } witness)
            return WitnessCell(direction);
        return Conflict(direction) is { IsKnown: true } conflict
            ? PrimitiveText.Choices(conflict.Value, witness)
            : "unknown";
    }

    private string Prose(Direction pair) =>
        $"{names[0]} against {names[1]} on design {designName}: "
        + $"{VerdictOn(pair)}.\n\n{Paragraph(pair)}\n{Paragraph(pair.Reversed)}";

    private string Paragraph(Direction direction)
    {
        var explains = names[direction.Explains];
        var fails = names[direction.Fails];
        var inclusion = $"{fails} explains every subject that {explains} does";
        var separation = Only(direction);
        if (separation.Exists == false)
            return $"Proved: {inclusion}.\n";
        if (separation.Witness is not { } witness)
            return $"Unknown, because {separation.Stop.Because()}: whether {inclusion}.\n";

        var whole = $"{explains} explains this subject, and {fails} does not:\n{Lines(witness.Observations, witness)}";
        if (Conflict(direction) is not { IsKnown: true } conflict)
            return whole;
        return $"A minimal part that {fails} cannot explain:\n{Lines(conflict.Value, witness)}{whole}";
    }

    private IEnumerable<Subject> NamedWitnesses()
    {
        foreach (var direction in Pairs.SelectMany(pair => new[] { pair, pair.Reversed }))
        {
            if (Only(direction).Witness is { } witness)
                yield return design.AnsweredBy(WitnessId(direction), witness.Observations);
        }
    }

    private string WitnessId(Direction direction)
    {
        if (names.Length > 2)
            return $"{names[direction.Explains]}-not-{names[direction.Fails]}";
        return direction.Explains == 0 ? "only-left" : "only-right";
    }

    /// <summary>The question whether one model explains a subject that another fails to.</summary>
    private readonly record struct Direction(int Explains, int Fails)
    {
        public Direction Reversed => new(Fails, Explains);
    }
}
