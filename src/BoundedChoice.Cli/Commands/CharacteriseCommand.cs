using System.CommandLine;
using BoundedChoice.Cli.Export;

namespace BoundedChoice.Cli.Commands;

/// <summary>A model's axioms on a design: in words on the terminal, and in the language of models in a file.</summary>
internal static class CharacteriseCommand
{
    private const int MostPrinted = 20;
    private const string Heading = "The axioms of";

    private static readonly Flag<string> Output = Flag.Text(
        Invocation.OutputFlag.Name,
        "FILE",
        "Write the axioms as a .choice file."
    );

    public static Usage Usage() =>
        new(
            new Operands("MODEL", ArgumentArity.ExactlyOne),
            "characterise cla --design 4 --output axioms.choice",
            [
                Invocation.DesignFlag,
                Invocation.AnswersFlag,
                Output,
                .. Invocation.Common.Except([Invocation.Format, Invocation.OutputFlag]),
            ],
            Run
        )
        {
            Unlisted = [.. InputOptions.Flags, SolverOptions.BackendFlag, SolverOptions.SolverFlag],
        };

    private static void Run(Invocation call)
    {
        var experiment = call.ReadDesign(ModelChoice.From(call.Settings, call.Operands));
        if (experiment.Models is not [var model])
            throw new InputException("characterise takes one model.");
        call.NoteSingleAnswers(experiment);
        var design = Plain(experiment.Design, model);
        var path = call.Settings.Find(Output);
        if (path is not null)
        {
            EarlierOutput.RequireReplaceable(path, (_, text) =>
                text.StartsWith($"# {Heading} ", StringComparison.Ordinal)
            );
        }

        using var pool = call.StartDefaultBackend();
        var (patterns, stop) = Characterisation.Of(model, design, pool.First.NewDeadline());
        var words = new AxiomText(model, design);
        var given = call.Settings.Get(Invocation.DesignFlag);
        var place = $"on design {(File.Exists(given) ? Path.GetFileName(given) : given)}";
        var text = words.File(
            $"{Heading} {model.Name} {place}. With other menus or more items they may not be.",
            patterns
        );
        if (stop == StopReason.None)
            stop = Prove(pool, model, text, design);
        call.IsIncomplete = stop != StopReason.None;
        call.Terminal.Print(Opening(model, place, patterns.Count, stop) + List(patterns, words));
        if (path is not null && stop == StopReason.None)
            File.WriteAllText(path, text);
    }

    /// <summary>Each menu once, with what a choice function can express.</summary>
    private static Design Plain(Design design, ChoiceModel model)
    {
        if (design.Domain.Items > Characterisation.MostItems)
        {
            throw new InputException(
                $"this design has {design.Domain.Items} items, and characterise takes at most {Characterisation.MostItems}."
            );
        }
        if (design.Answers.HasFlag(AnswerKinds.Deferral))
        {
            throw new InputException(
                "the axioms are on a choice function, which never defers. Pass --answers single or sets."
            );
        }
        if (design.HasDefaults || model.Given.Any(given => given.Kind == GivenKind.Order))
        {
            throw new InputException(
                "the axioms are on a choice function, which knows nothing of defaults or the order shown."
            );
        }
        return design.Once();
    }

    /// <summary>The text is read back as any user's would be, so that the proof does not rest on the search.</summary>
    private static StopReason Prove(WorkerPool pool, ChoiceModel model, string text, Design design)
    {
        var found = SeparationSearch.Compare(pool, ModelCatalog.FromText("axioms", text), model, design);
        if (found.Verdict is not (Verdict.Equal or Verdict.Unknown))
            throw new InvalidOperationException($"The axioms that were found are not equal to {model.Name}.");
        return Stops.Foremost([found.OnlyLeft.Stop, found.OnlyRight.Stop]);
    }

    private static string Opening(ChoiceModel model, string place, int patterns, StopReason stop)
    {
        if (stop != StopReason.None)
        {
            return $"Unknown, because {stop.Because()}: the axioms of {model.Name} {place}. No file is written.\n"
                + (patterns == 0 ? "" : "It may forbid more than this, but nobody whom it fits chooses:\n");
        }
        return patterns == 0
            ? $"Proved: {place}, {model.Name} fits every subject.\n"
            : $"Proved: {place}, {model.Name} fits a subject exactly when they never choose:\n";
    }

    private static string List(List<Pattern> patterns, AxiomText words)
    {
        var lines = patterns
            .Take(MostPrinted)
            .Select((pattern, place) => $"{place + 1, 4}. {words.InWords(pattern)}\n");
        var rest = patterns
            .Skip(MostPrinted)
            .CountBy(pattern => pattern.Claims.Length)
            .Select(size => $"{size.Value:N0} of {size.Key} choices")
            .ToList();
        return string.Concat(lines)
            + (rest is [] ? "" : $"There are {patterns.Count - MostPrinted:N0} more patterns: {Words.List(rest)}.\n");
    }
}
