using System.CommandLine;
using System.CommandLine.Help;
using BoundedChoice.Cli.Batch;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// The commands, their options, and the one place where a failure becomes a message and an exit code.
/// </summary>
internal static class CommandLine
{
    private const int BrokenPipe = 32;

    private static readonly Flag[] Common = [.. Flag.Solving, Flag.Format, Flag.Quiet, .. Flag.Reading];

    private static readonly Verb[] Verbs =
    [
        new(
            "run",
            "PATH...",
            "The main job: scores, primitives, revealed facts, power and a report, for files and folders.",
            "run experiments --out results",
            BatchCommands.Run,
            BatchSettings.Flags
        ),
        new(
            "score",
            "FILE",
            "How many of each subject's choices each model must count as mistakes.",
            "score choices.csv --models rc,cla",
            SubjectCommands.Score,
            [Flag.Models, .. Common]
        ),
        new(
            "enumerate",
            "FILE",
            "The undominated primitives that attain each score.",
            "enumerate choices.csv --subject 7 --models oc",
            SubjectCommands.Enumerate,
            [Flag.Models, Flag.All, Flag.Count, Flag.Limit, Flag.AcrossOrders, .. Common]
        ),
        new(
            "revealed",
            "FILE",
            "What holds in every compatible primitive.",
            "revealed choices.csv --models cla",
            SubjectCommands.Revealed,
            [Flag.Models, .. Common]
        ),
        new(
            "explain",
            "FILE",
            "Why each model fits or fails one subject, in words.",
            "explain choices.csv --subject 7",
            ExplainCommand.Run,
            [Flag.Models, .. Common.Except([Flag.Format])]
        ),
        new(
            "area",
            "",
            "The scores of random subjects on a design.",
            "area --design 5:2,4,5 --exact",
            PowerCommands.Area,
            [Flag.Design, Flag.Models, .. Flag.Sampling, .. Common]
        ),
        new(
            "power",
            "FILE",
            "Selten's measures and Bronars pass rates.",
            "power choices.csv --population all",
            PowerCommands.Power,
            [Flag.Models, Flag.Population, Flag.Intervals, .. Flag.Sampling, .. Common]
        ),
        new(
            "simulate",
            "",
            "A synthetic dataset.",
            "simulate --design 4 --subjects 50 --model cla --noise 0.1 --seed 7",
            SimulateCommand.Run,
            [Flag.Design, Flag.Subjects, Flag.Model, Flag.Noise, Flag.Repeats, Flag.Seed, .. Common]
        ),
        new(
            "equiv",
            "[MODEL...]",
            "Whether two models explain the same subjects. With more names, or none, the inclusion diagram.",
            "equiv rs-asym expansion+weak-warp --design 4",
            EquivCommand.Run,
            [Flag.Design, Flag.Models, Flag.Witnesses, Flag.Dot, Flag.EquivFormat, .. Common.Except([Flag.Format])]
        ),
        new(
            "compare",
            "FILE",
            "The same subjects on several back ends: agreement and cost.",
            "compare choices.csv --backends z3,cp-sat",
            CompareCommand.Run,
            [Flag.Backends, Flag.Models, Flag.BySubject, .. Common.Except([Flag.Backend])]
        ),
        new(
            "export",
            "FILE",
            "A file for each problem, for other solvers.",
            "export choices.csv --to wcnf --out problems",
            ExportCommand.Run,
            [Flag.To, Flag.Out, Flag.WcnfHeader, Flag.Models, .. Common]
        ),
        new(
            "merge",
            "DIR...",
            "Joins the folders of 'run --shard' into the results of one run.",
            "merge shards/1 shards/2 --out results",
            BatchCommands.Merge,
            [Flag.Out, Flag.Overwrite, Flag.Format, Flag.Quiet]
        ),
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
            terminal.Warn(
                args is ["run" or "merge", ..]
                    ? "Interrupted. The same command resumes."
                    : "Interrupted. The output is not complete; a row marked timeout holds what had been proved."
            );
            return ExitCode.Interrupted;
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return ExitCode.Done;
        }
        catch (Exception error)
        {
            var (message, code) = error switch
            {
                InputException or SolverException => (error.Message, ExitCode.BadInput),
                IOException or UnauthorizedAccessException => (
                    $"{error.Message.TrimEnd('.')}. Put that right, then give the same command again.",
                    ExitCode.BadInput
                ),
                OutOfMemoryException => (
                    "memory ran out. Use fewer --threads, or a smaller --limit.",
                    ExitCode.BadInput
                ),
                _ => (
                    "a fault in BoundedChoice stopped the work; please report it with your input. "
                        + $"{error.GetType().Name}: {error.Message}",
                    ExitCode.InternalError
                ),
            };
            terminal.Warn($"error: {message}");
            return code;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        if (args.Contains("--version"))
        {
            terminal.Print($"boundedchoice {Manifest.ProgramVersion}\n");
            return ExitCode.Done;
        }

        var root = new Command(
            "boundedchoice",
            "Which model of bounded rationality explains these choices?\n\nExample:\n  boundedchoice run "
                + "experiments --out results"
        )
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (var verb in Verbs)
            root.Add(verb.Build(terminal, inFull: args is [var name, ..] && name == verb.Name));
        var parsed = root.Parse(
            args is [] ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Action is not HelpAction && parsed.Errors is [.., var fault])
        {
            throw new InputException(
                $"{fault.Message} See 'boundedchoice "
                    + $"{(parsed.CommandResult.Command == root ? "" : args[0] + " ")}--help'."
            );
        }

        using var help = new StringWriter { NewLine = "\n" };
        var code = parsed.Invoke(
            new InvocationConfiguration
            {
                Output = help,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );
        if (help.GetStringBuilder().Length > 0)
            terminal.Print(help.ToString());
        return code;
    }

    private sealed record Verb(
        string Name,
        string Operand,
        string Summary,
        string Example,
        Func<Invocation, int> Run,
        Flag[] Flags
    )
    {
        /// <summary>Only the command that was asked for gets its options, which saves start-up time.</summary>
        public Command Build(Terminal terminal, bool inFull)
        {
            if (!inFull)
                return new Command(Name, Summary);
            var operands = new Argument<string[]>(Operand.Trim('[', ']', '.') is { Length: > 0 } name ? name : "none")
            {
                Arity =
                    Operand.StartsWith('[') ? ArgumentArity.ZeroOrMore
                    : Operand.EndsWith('.') ? ArgumentArity.OneOrMore
                    : ArgumentArity.ExactlyOne,
                CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
            };
            operands.Validators.Add(result =>
            {
                if (
                    result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                    { } stray
                )
                {
                    result.AddError($"There is no option '{stray.Value}'.");
                }
            });
            var options = Flags.ToDictionary(
                flag => flag.Name,
                Option (flag) =>
                    flag.Value is null
                        ? new Option<bool>($"--{flag.Name}") { Description = flag.Help }
                        : new Option<string>($"--{flag.Name}")
                        {
                            Description = flag.Default is null ? flag.Help : $"{flag.Help} Default: {flag.Default}.",
                            HelpName = flag.Value,
                        }
            );
            var command = new Command(Name, $"{Summary}\n\nExample:\n  boundedchoice {Example}");
            if (Operand.Length > 0)
                command.Add(operands);
            foreach (var option in options.Values)
                command.Add(option);
            command.SetAction(parsed =>
            {
                var settings = new Settings(
                    options
                        .Where(option => parsed.GetResult(option.Value) is { Implicit: false })
                        .ToDictionary(
                            option => option.Key,
                            string? (option) =>
                                parsed.GetResult(option.Value)!.Tokens is [var token] ? token.Value : "true"
                        )
                );
                terminal.Quiet = settings.Switch(Flag.Quiet);
                return Run(
                    new Invocation(
                        [.. parsed.GetResult(operands)?.Tokens.Select(token => token.Value) ?? []],
                        settings,
                        terminal
                    )
                );
            });
            return command;
        }
    }
}
