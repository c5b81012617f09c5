using System.CommandLine;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class CommandLine
{
    private static Verb[] Verbs =>
        [
            new(
                "run",
                "The main job: analyses files or folders, and writes a report with its tables.",
                BatchCommands.Run
            ),
            new("open", "The same in a window of your browser, with nothing to type.", OpenCommand.Usage),
            new(
                "inspect",
                "How a file is read: each column's role, the counts, and the first subject's choices.",
                InspectCommand.Usage
            ),
            new(
                "score",
                "How many of each subject's choices each model must count as mistakes.",
                SubjectCommands.Score
            ),
            new("enumerate", "The undominated primitives that attain each score.", SubjectCommands.Enumerate),
            new("revealed", "What holds in every compatible primitive.", SubjectCommands.Revealed),
            new("explain", "Why each model fits or fails one subject, in words.", ExplainCommand.Usage),
            new(
                "violations",
                "How often each subject breaks the classical consistency conditions.",
                AnalysisCommands.Violations
            ),
            new("area", "The scores of random subjects on a design.", AreaCommand.Usage),
            new(
                "power",
                "The subjects against random choosers: Selten's measures and Bronars pass rates.",
                AnalysisCommands.Power
            ),
            new("types", "How many of the subjects follow each model, and who they are.", TypesCommand.Usage),
            new("welfare", "What the subjects as a whole prefer, under each model.", WelfareCommand.Usage),
            new("noise", "Whether a model fits better than noisy utility maximisation would.", NoiseCommand.Usage),
            new(
                "stochastic",
                "Whether choice frequencies fit a mixture of people who follow a model.",
                StochasticCommand.Usage
            ),
            new(
                "predict",
                "How well each model predicts held-out choices, and what it predicts for new menus.",
                PredictCommand.Usage
            ),
            new("plan", "The menus that test the models best, and the number of subjects needed.", PlanCommand.Usage),
            new("simulate", "A synthetic dataset.", SimulateCommand.Usage),
            new(
                "equiv",
                "Whether two models explain the same subjects. With more names, or none, the inclusion diagram.",
                EquivCommand.Usage
            ),
            new(
                "characterise",
                "A model's axioms on a design: the patterns of choice that it forbids.",
                CharacteriseCommand.Usage
            ),
            new("models", "Every model in a sentence. With a name, its text, to copy and change.", ModelsCommand.Usage),
            new("compare", "The same subjects on several back ends: agreement and cost.", CompareCommand.Usage),
            new("export", "A file for each problem, for other solvers.", ExportCommand.Usage),
            new("merge", "Joins the folders of 'run --shard' into the results of one run.", BatchCommands.Merge),
            new("report", "Writes the report of a results folder again, from the folder alone.", BatchCommands.Report),
        ];

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var code = Dispatch(args, terminal);
            terminal.Interrupt.ThrowIfCancellationRequested();
            return code;
        }
        catch (Exception error)
            when (error is OperationCanceledException or SearchStoppedException
                && terminal.Interrupt.IsCancellationRequested
            )
        {
            terminal.Warn(Interrupted(args));
            return ExitCode.Interrupted;
        }
        catch (Solving.DisagreementException disagreement)
        {
            terminal.Warn($"error: {Reproduction.Leave(disagreement)}");
            return ExitCode.InternalError;
        }
        catch (IOException error) when (Terminal.IsClosedPipe(error))
        {
            return ExitCode.Done;
        }
        catch (Exception error)
        {
            var remedy = Explain(error);
            terminal.Warn($"error: {remedy ?? Fault(error)}");
            return remedy is null ? ExitCode.InternalError : ExitCode.BadInput;
        }
        finally
        {
            terminal.Dispose();
        }
    }

    public static string Interrupted(string[] args) =>
        args is ["run" or "merge" or "report" or "open", ..]
            ? "Interrupted. The same command resumes."
            : "Interrupted. The output is not complete; a row marked timeout holds what had been proved.";

    /// <summary>Null for a failure that is the program's own.</summary>
    private static string? Explain(Exception error) =>
        error switch
        {
            InputException or SolverException => error.Message,
            IOException or UnauthorizedAccessException =>
                $"{error.Message.TrimEnd('.')}. Put that right, then give the same command again.",
            Encodings.FormulaTooLargeException => $"{StopReason.TooLarge.Because()}: {error.Message}. Use fewer menus.",
            OutOfMemoryException => "memory ran out. Use fewer --threads, or a smaller --limit.",
            _ => null,
        };

    private static string Fault(Exception error) =>
        $"a fault in BoundedChoice stopped the work; please report it with your input. {error.GetType().Name}: "
        + $"{error.Message}";

    private static int Dispatch(string[] args, Terminal terminal)
    {
        if (args.Contains("--version"))
        {
            terminal.Print($"boundedchoice {Manifest.ProgramVersion}\n");
            return ExitCode.Done;
        }

        if (args is [] or ["help", ..] || args.TakeWhile(word => word != "--").Any(AsksForHelp))
            return ShowHelp(args.FirstOrDefault(word => word != "help" && !word.StartsWith('-')), terminal);

        var root = new Command("boundedchoice");
        foreach (var verb in Verbs)
            root.Add(args.FirstOrDefault() == verb.Name ? verb.InFull(terminal) : verb.Outline());
        var parsed = root.Parse(
            args,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Errors is [.., var fault])
        {
            var asked = parsed.CommandResult.Command == root ? "--help" : $"{args[0]} --help";
            throw new InputException($"{Typos.Explain(args, root) ?? fault.Message} See 'boundedchoice {asked}'.");
        }

        return parsed.Invoke(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
        );
    }

    private static bool AsksForHelp(string word) => word is "--help" or "-h" or "-?" or "/h" or "/?";

    private static int ShowHelp(string? name, Terminal terminal)
    {
        var verb = Array.Find(Verbs, each => each.Name == name);
        if (name is not null && verb is null)
        {
            throw new InputException(
                $"{Typos.Unknown("command", name, Verbs.Select(each => each.Name))} See 'boundedchoice --help'."
            );
        }
        terminal.Print(verb is null ? Help.Of(Verbs) : Help.Of(verb));
        return ExitCode.Done;
    }
}
