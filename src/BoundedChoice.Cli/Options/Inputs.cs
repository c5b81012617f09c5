using BoundedChoice.Cli.Output;
using BoundedChoice.Data;

namespace BoundedChoice.Cli.Options;

/// <summary>The subjects and designs that the options name.</summary>
internal static class Inputs
{
    public static IReadOnlyList<Subject> Subjects(string path, Settings settings, Terminal terminal)
    {
        var dataset = Dataset.Read(path, settings.Reading);
        terminal.Note($"{path}: {dataset.Description}");
        var (found, absent) = Select(dataset, settings);
        return absent is [var id, ..]
            ? throw new InputException(
                $"there is no subject '{id}'. "
                    + $"The first few are {string.Join(", ", dataset.Subjects.Take(5).Select(subject => subject.Id))}.",
                null,
                path
            )
            : found;
    }

    public static (IReadOnlyList<Subject> Found, string[] Absent) Select(Dataset dataset, Settings settings)
    {
        if (settings[Flag.Subject] is not { } text)
            return (dataset.Subjects, []);
        var wanted = Array.ConvertAll(
            dataset.Subjects.Any(subject => subject.Id == Labels.Clean(text)) ? [text] : settings.Names(Flag.Subject),
            Labels.Clean
        );
        var found = dataset.Subjects.Where(subject => wanted.Contains(subject.Id)).ToList();
        return (found, [.. wanted.Except(found.Select(subject => subject.Id))]);
    }

    public static Design Design(Settings settings, Terminal terminal)
    {
        var text = settings.Required(Flag.Design);
        if (
            text.All(letter => char.IsAsciiDigit(letter) || letter is ':' or ',' or ' ')
            || (!Path.Exists(text) && !text.Contains('.'))
        )
        {
            return Data.Design.Parse(text);
        }

        var designs = Subjects(text, settings, terminal)
            .Select(Data.Design.Of)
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
}
