using System.CommandLine;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>Lists the models, or prints one in the language.</summary>
internal static class ModelsCommand
{
    public static Usage Usage() =>
        new(
            new Operands("NAME", ArgumentArity.ZeroOrOne),
            "models two-stage --output mine.choice",
            [Invocation.Format, Invocation.OutputFlag, Invocation.Quiet],
            Run
        );

    private static void Run(Invocation call)
    {
        if (call.Operands is [var name])
        {
            call.Terminal.Print(TextOf(ModelCatalog.Parse(name)));
            return;
        }

        var models = ModelName.Known.Select(known => ModelCatalog.Parse(known)).ToList();
        if (call.FormatBy(Invocation.Format) == OutputFormat.Table)
        {
            call.Terminal.Print(string.Concat(models.Select(Entry)));
            call.Terminal.Note("'models NAME' prints a model's text, to copy and change.");
            return;
        }

        call.Open(Table.Models)
            .WriteAll(rows =>
                models.ForEach(model =>
                    rows.Text(model.Name)
                        .Text(model.Description.Title)
                        .Text(model.Description.Summary)
                        .Text(model.Description.Source)
                        .End()
                )
            );
    }

    private static string Entry(ChoiceModel model)
    {
        var (title, source) = model.Description;
        return $"{model.Name}: {title}{(source is null ? "" : $"; {source}")}\n    {model.Description.Summary}\n";
    }

    private static string TextOf(ChoiceModel model) =>
        model.Description.Text
        ?? ModelTexts.OfBuiltIn(model.Name)
        ?? throw new InputException(
            $"{model.Name} has no text in the language. {model.Description.Summary} Start from a model that is near it."
        );
}
