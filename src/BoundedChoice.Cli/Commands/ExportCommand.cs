using BoundedChoice.Cli.Export;
using BoundedChoice.Cp.MiniZinc;

namespace BoundedChoice.Cli.Commands;

internal sealed class ExportCommand(Invocation call)
{
    private static readonly Flag<ExportFormat> To = Flag.OneOf(
        "to",
        "The format to write.",
        ("smt2", ExportFormat.SmtLib),
        ("wcnf", ExportFormat.Wcnf),
        ("opb", ExportFormat.Opb),
        ("minizinc", ExportFormat.MiniZinc),
        ("param", ExportFormat.Parameters)
    );
    private static readonly Flag<bool> OpbShortHeader = Flag.Switch(
        "opb-short-header",
        "The header that OPB had before 2024, which clasp needs."
    );

    private static readonly Flag<bool> WcnfHeader = Flag.Switch(
        "wcnf-header",
        "Write the older WCNF, which starts with a 'p wcnf' line."
    );

    private readonly ExportFormat format = FormatIn(call.Settings);
    private readonly string folder = call.Settings.Get(BatchOptions.OutFlag);

    private readonly FileNames stems = new();

    public static Usage Usage() =>
        new(
            Operands.File,
            "export choices.csv --to wcnf --out problems",
            [To, BatchOptions.OutFlag, WcnfHeader, OpbShortHeader, ModelOptions.Models, .. Invocation.Common],
            call => new ExportCommand(call).Run()
        )
        {
            Unlisted = SolverOptions.Flags,
        };

    private static ExportFormat FormatIn(Settings settings)
    {
        var format = settings.Get(To);
        if (format == ExportFormat.Opb && settings.IsOn(OpbShortHeader))
            return ExportFormat.OlderOpb;
        return format == ExportFormat.Wcnf && settings.IsOn(WcnfHeader) ? ExportFormat.OlderWcnf : format;
    }

    private void Run()
    {
        var writer = call.OpenGrouped(Table.Exports);
        var (subjects, models) = call.ReadWorkload();
        Directory.CreateDirectory(folder);
        if (format == ExportFormat.MiniZinc)
        {
            foreach (var (name, text) in MiniZincFiles.Models(models))
                Save(name, text);
        }
        writer.WriteAll(rows =>
        {
            foreach (var subject in subjects.TakeWhile(_ => !call.Terminal.Interrupt.IsCancellationRequested))
                Export(subject, models, rows);
        });
    }

    private void Export(Subject subject, ChoiceModel[] models, RowBuffer rows)
    {
        if (subject.IsTooLarge)
        {
            call.Observe(StopReason.TooLarge);
            return;
        }
        if (!subject.Observations.Any(row => row.IsReal))
        {
            call.Terminal.Note(
                $"note: subject {subject.Id} made no choice from a menu of two or more, and has no file."
            );
            return;
        }
        var stem = stems.Take(subject.Group is null ? subject.Id : $"{subject.Id}-{subject.Group}");
        if (format == ExportFormat.Parameters)
        {
            if (subject.Observations.Any(row => row.Choice < 0))
            {
                call.Terminal.Warn(
                    $"warning: subject {subject.Id} has no file, because a .param file holds only single choices."
                );
                call.IsIncomplete = true;
                return;
            }
            var file = $"{stem}.{format.Extension}";
            Save(file, Text(subject, models[0]));
            rows.Text(subject.Id).Text("").Text("").Text(file).End(subject.Group);
            return;
        }
        foreach (var model in models)
            Export(subject, model, stem, rows);
    }

    private void Export(Subject subject, ChoiceModel model, string stem, RowBuffer rows)
    {
        var hasOwnSemantics = model.Semantics != call.Settings.Get(ModelOptions.Reading);
        var reading = hasOwnSemantics ? $"_{ModelCatalog.NameOf(model.Semantics)}" : "";
        var file = $"{stem}.{FileNames.Safe(model.Name)}{reading}.{format.Extension}";
        var stop = Stops.Attempt(() => Save(file, Text(subject, model)));
        if (stop == StopReason.None)
        {
            rows.About(subject, model).Text(file).End(subject.Group);
            return;
        }
        call.Terminal.Warn($"warning: subject {subject.Id}, {model.Name}: there is no file, because {stop.Because()}.");
        call.IsIncomplete = true;
    }

    private string Text(Subject subject, ChoiceModel model) => string.Join('\n', format.Lines(subject, model)) + "\n";

    private static bool HasOnlyAnOlderHeader(string path, string text) =>
        text.Split('\n', 2) is [var header, var rest]
        && header.StartsWith("* #variable=", StringComparison.Ordinal)
        && File.ReadAllText(path) == $"{header.Split(" #equal=")[0]}\n{rest}";

    private void Save(string name, string text)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path) || MiniZincFiles.IsEarlierVersion(path, text) || HasOnlyAnOlderHeader(path, text))
        {
            File.WriteAllText(path, text);
        }
        else if (File.ReadAllText(path) != text)
        {
            throw new InputException(
                "this file is there already, with other content, and is left as it is. "
                    + "Move it away, or choose another --out.",
                null,
                path
            );
        }
    }
}
