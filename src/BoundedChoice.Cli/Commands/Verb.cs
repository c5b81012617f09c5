using System.CommandLine;
using System.CommandLine.Parsing;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The words that follow a command's name and are not options.</summary>
internal sealed record Operands(string Name, ArgumentArity Arity)
{
    public static Operands File => new("FILE", ArgumentArity.ExactlyOne);

    public string Shown =>
        (Arity.MinimumNumberOfValues, Arity.MaximumNumberOfValues) switch
        {
            (0, 1) => $" [{Name}]",
            (0, _) => $" [{Name}...]",
            (_, 1) => $" {Name}",
            _ => $" {Name}...",
        };
}

/// <summary>What one command takes and does.</summary>
internal sealed record Usage(Operands? Operands, string Example, Flag[] Flags, Action<Invocation> Run)
{
    /// <summary>The options that help shows first. By default, those that are in no group.</summary>
    public Flag[]? Main { get; init; }

    /// <summary>Options that do not bear on the command's own job. Scripts may still give them.</summary>
    public Flag[] Unlisted { get; init; } = [];
}

/// <summary>One command. Its usage is made only if it is the one asked for, which saves start-up time.</summary>
internal sealed record Verb(string Name, string Summary, Func<Usage> Usage)
{
    public Command Outline() => new(Name);

    public Command InFull(Terminal terminal)
    {
        var usage = Usage();
        var command = Outline();
        var operands = usage.Operands is null ? null : ToArgument(usage.Operands);
        if (operands is not null)
            command.Add(operands);
        var options = Array.ConvertAll(usage.Flags, ToOption);
        foreach (var option in options)
            command.Add(option);

        command.SetAction(parsed =>
        {
            var flags = new Dictionary<string, string?>();
            foreach (var option in options)
            {
                if (parsed.GetResult(option) is { Implicit: false } given)
                    flags[option.Name[2..]] = given.Tokens is [] ? "true" : string.Join('\n', Words(given));
            }
            var words = operands is null ? null : parsed.GetResult(operands)?.Tokens;
            return Run(usage, new Invocation([.. words?.Select(token => token.Value) ?? []], flags, terminal));
        });
        return command;
    }

    private static int Run(Usage usage, Invocation call)
    {
        call.Terminal.Quiet = call.Settings.IsOn(Invocation.Quiet);
        if (usage.Flags.Contains(Invocation.OutputFlag))
            call.RedirectResults();
        try
        {
            usage.Run(call);
        }
        catch (IOException error) when (Terminal.IsClosedPipe(error))
        {
            // The reader has seen enough. Commands write their files before they print, and the exit code still stands.
        }
        return call.Finish();
    }

    private static Argument<string[]> ToArgument(Operands operands)
    {
        var argument = new Argument<string[]>(operands.Name) { Arity = operands.Arity, CustomParser = Words };
        argument.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } stray
            )
            {
                result.AddError($"There is no option '{stray.Value}'.");
            }
        });
        return argument;
    }

    private static string[] Words(SymbolResult result) => [.. result.Tokens.Select(token => token.Value)];

    private static Option ToOption(Flag flag) =>
        flag switch
        {
            { ValueName: null } => new Option<bool>($"--{flag.Name}"),
            { IsRepeatable: true } => new Option<string[]>($"--{flag.Name}")
            {
                CustomParser = Words,
                Arity = ArgumentArity.OneOrMore,
            },
            _ => new Option<string>($"--{flag.Name}"),
        };
}
