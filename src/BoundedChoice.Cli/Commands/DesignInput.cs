namespace BoundedChoice.Cli.Commands;

internal sealed record Experiment(Design Design, ChoiceModel[] Models, DataShape Shape);

/// <summary>The ways to give a command a design.</summary>
internal static class DesignInput
{
    /// <summary>Whether a design is given by its sizes, so that its labels are ours.</summary>
    public static bool IsBySize(string text) =>
        text.All(letter => char.IsAsciiDigit(letter) || letter is ':' or ',' or ' ');

    /// <summary>That of --design, with a warning for each model that is amiss on it.</summary>
    public static Experiment ReadDesign(this Invocation call, ModelChoice choice)
    {
        var experiment = call.ReadDesign(Invocation.DesignFlag, choice);
        foreach (var fault in choice.Faults(experiment.Shape, experiment.Design, "this design", call.NewDeadline))
        {
            call.Terminal.Warn($"warning: {fault}");
        }

        return experiment;
    }

    public static Experiment ReadDesign(this Invocation call, Flag<string> flag, ModelChoice choice)
    {
        var text = call.Settings.Get(flag);
        var answers = call.Settings.FindValue(Invocation.AnswersFlag);
        if (Listed(call, text) is not { } listed)
            return Answered(call, text, answers, choice);

        var shape = new DataShape(answers ?? AnswerKinds.OneItem, HasDefaults: false);
        var models = choice.For(shape);
        return new Experiment(choice.Prepare(listed.Allowing(shape.Answers).For(models), shape), models, shape);
    }

    /// <summary>A model that chooses sets is seldom meant to be held to single choices.</summary>
    public static void NoteSingleAnswers(this Invocation call, Experiment experiment)
    {
        var isNarrowed =
            experiment.Design.Answers == AnswerKinds.OneItem && !call.Settings.IsGiven(Invocation.AnswersFlag);
        if (isNarrowed && Array.Exists(experiment.Models, model => model.Description.Answers != AnswerKinds.OneItem))
        {
            call.Terminal.Note(
                "Only subjects who choose one item from each menu are considered. --answers allows more."
            );
        }
    }

    /// <summary>Null for a dataset.</summary>
    private static Design? Listed(Invocation call, string text)
    {
        if (IsBySize(text))
            return Design.Parse(text);
        if (text == Invocation.StandardInput || Path.Exists(text) || (text.Contains('.') && !text.Contains('|')))
            return DatasetReader.ReadMenus(text, InputOptions.From(call.Settings).Reading);

        return MenuList.Parse(text);
    }

    /// <summary>The design that the subjects of a file share.</summary>
    private static Experiment Answered(Invocation call, string path, AnswerKinds? answers, ModelChoice choice)
    {
        var dataset = ReadChoices(call, path);
        var shape = dataset.Shape with { Answers = answers ?? dataset.Shape.Answers };
        var models = choice.For(shape);
        var designs = choice
            .Prepare(call.Accept(dataset, path), shape)
            .Where(subject => subject.Observations.Any(row => row.IsReal))
            .Select(Design.Of)
            .Select(design => design.Allowing(answers ?? design.Answers).For(models))
            .DistinctBy(design => design.Key)
            .DistinctBy(design => design.Representative().Key)
            .ToList();
        return designs switch
        {
            [var only] => new Experiment(only, models, shape),
            [] => throw new InputException(
                "nobody chose from a menu of two or more, so there is no design.",
                null,
                path
            ),
            _ => throw new InputException(
                $"its subjects answered {designs.Count} different designs. Pick one with --subject, "
                    + "or use 'power', which handles them all.",
                null,
                path
            ),
        };
    }

    private static Dataset ReadChoices(Invocation call, string path)
    {
        try
        {
            return call.Read(path);
        }
        catch (InputException) when (File.Exists(path))
        {
            call.Terminal.Note(
                $"note: {path} was taken for a file of choices. A file of menus alone has just one column, called menu."
            );
            throw;
        }
    }
}
