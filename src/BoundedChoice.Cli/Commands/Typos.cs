using System.CommandLine;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// The parser blames whichever word it could not place, which is seldom the mistyped one. This finds that one.
/// </summary>
internal static class Typos
{
    /// <summary>Null if every word that should be a command or an option is one.</summary>
    public static string? Explain(string[] args, Command root)
    {
        if (root.Subcommands.FirstOrDefault(command => command.Name == args[0]) is not { } verb)
        {
            return args[0].StartsWith('-')
                ? $"a command must come first, before '{args[0]}'."
                : Unknown("command", args[0], root.Subcommands.Select(command => command.Name));
        }

        var options = verb.Options.ToDictionary(option => option.Name);
        for (var place = 1; place < args.Length && args[place] != "--"; place++)
        {
            var word = args[place].Split('=', ':')[0];
            if (options.TryGetValue(word, out var option))
            {
                if (option is not Option<bool> && word == args[place])
                    place++;
            }
            else if (word is ['-', not (>= '0' and <= '9'), ..] or ['–' or '—', ..])
            {
                return Unknown($"option of '{verb.Name}' called", word, options.Keys);
            }
        }
        return null;
    }

    public static string Unknown(string kind, string word, IEnumerable<string> known)
    {
        var nearest = Spelling.Nearest(
            word.Replace("–", "--", StringComparison.Ordinal).Replace("—", "--", StringComparison.Ordinal),
            known
        );
        return nearest is null
            ? $"there is no {kind} '{word}'."
            : $"there is no {kind} '{word}'. Did you mean '{nearest}'?";
    }
}
