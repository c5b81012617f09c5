using BoundedChoice.Cli.Export;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Data;
using BoundedChoice.Encodings;

namespace BoundedChoice.Cli.Commands;

internal static class ExportCommand
{
    public static int Run(Invocation call)
    {
        var settings = call.Settings;
        var extension = ((string[])["smt2", "wcnf", "opb", "dzn", "param"])[settings.Choice(Flag.To)];
        var (folder, models, writer) = (settings.Required(Flag.Out), settings.Models, call.Open(Table.Exports));
        var subjects = call.ReadSubjects();
        Directory.CreateDirectory(folder);
        foreach (var (name, text) in extension == "dzn" ? MiniZincFiles.Models() : [])
            Save(Path.Combine(folder, name), text);

        var names = new FileNames();
        writer.WriteAll(rows =>
        {
            foreach (var subject in subjects.TakeWhile(_ => !call.Terminal.Interrupt.IsCancellationRequested))
            {
                if (Profile.Of(subject).Total == 0)
                {
                    call.Terminal.Warn(
                        $"note: subject {subject.Id} made no choice from a menu of two or more, and has no file."
                    );
                    continue;
                }
                var stem = names.Take(subject.Id);
                foreach (var model in extension == "param" ? [null] : (ChoiceModel?[])models)
                {
                    var reading =
                        model is null || model.Semantics == settings.Semantics
                            ? ""
                            : $"_{ModelCatalog.NameOf(model.Semantics)}";
                    var file = model is null
                        ? $"{stem}.param"
                        : $"{stem}.{FileNames.Safe(model.Name)}{reading}.{extension}";
                    Save(
                        Path.Combine(folder, file),
                        string.Join('\n', Lines(subject, model, extension, settings)) + "\n"
                    );
                    (model is null ? rows.Text(subject.Id).Text("").Text("") : rows.About(subject, model))
                        .Text(file)
                        .End();
                }
            }
        });
        return ExitCode.Done;
    }

    private static IEnumerable<string> Lines(
        Subject subject,
        ChoiceModel? model,
        string extension,
        Settings settings
    ) =>
        (extension, model) switch
        {
            (_, null) =>
            [
                .. FormulaExport.Heading(subject, null).Select(line => $"$ {line}"),
                "letting dataset be sequence(",
                string.Join(
                    ",\n",
                    subject.Observations.Select(choice =>
                        $"  ({FormulaExport.Numbers(choice.Menu)}, {choice.Choice + 1})"
                    )
                ),
                ")",
            ],
            ("dzn", _) =>
            [
                .. FormulaExport
                    .Heading(subject, model)
                    .Append($"The data for {MiniZincFiles.ModelFile(model)}.")
                    .Select(line => $"% {line}"),
                MiniZincFiles.Data(new Problem(Profile.Of(subject), model)).TrimEnd(),
            ],
            ("smt2", _) => new FormulaExport(subject, model).SmtLib(),
            ("wcnf", _) => new FormulaExport(subject, model).Wcnf(settings.Switch(Flag.WcnfHeader)),
            _ => new FormulaExport(subject, model).Opb(),
        };

    private static void Save(string path, string text)
    {
        if (File.Exists(path) && File.ReadAllText(path) != text)
        {
            throw new InputException(
                "this file is there already, with other content, and is left as it is. "
                    + "Move it away, or choose another --out.",
                null,
                path
            );
        }

        File.WriteAllText(path, text);
    }
}
