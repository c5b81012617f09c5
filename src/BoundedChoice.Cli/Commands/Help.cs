namespace BoundedChoice.Cli.Commands;

/// <summary>The pages of help: a command's own options first, and those that commands share in groups.</summary>
internal static class Help
{
    private const int Width = 79;
    private const int Margin = 28;

    private static (string Title, Flag[] Flags)[] Groups =>
        [
            ("Output", [Invocation.Format, Invocation.OutputFlag, Invocation.Quiet]),
            ("Random choosers", PowerOptions.Flags),
            (
                "Solving",
                [.. SolverOptions.Flags, ModelOptions.Reading, ModelOptions.Attributes, SolverOptions.VerifyFlag]
            ),
            ("Which rows and subjects", InputOptions.Selecting),
            (
                "Reading a file, if it is not understood as it is",
                [.. InputOptions.Flags.Except(InputOptions.Selecting)]
            ),
        ];

    public static string Of(IEnumerable<Verb> verbs) =>
        "Which model of bounded rationality explains these choices?\n\nExample:\n  boundedchoice run experiments "
        + "--out results\n\nCommands:\n"
        + string.Concat(verbs.Select(verb => Entry(verb.Name, verb.Summary, margin: 16)))
        + "\n'boundedchoice help COMMAND' lists a command's options. --version gives the\nversion.\n";

    public static string Of(Verb verb)
    {
        var usage = verb.Usage();
        var page = new StringBuilder(Entry("", verb.Summary, margin: 0));
        page.Append(
            $"\nUsage:\n  boundedchoice {verb.Name}{usage.Operands?.Shown} [options]\n\nExample:\n  boundedchoice "
                + $"{usage.Example}\n"
        );

        var listed = usage.Flags.ExceptBy(usage.Unlisted.Select(flag => flag.Name), flag => flag.Name).ToList();
        var ungrouped = listed
            .ExceptBy(Groups.SelectMany(group => group.Flags, (_, flag) => flag.Name), flag => flag.Name)
            .ToArray();
        (string Title, Flag[] Flags)[] groups =
        [
            ("Options", usage.Main ?? ungrouped),
            ("Further options", ungrouped),
            .. Groups,
        ];
        foreach (var (title, flags) in groups)
        {
            var own = flags.SelectMany(flag => listed.Where(other => other.Name == flag.Name)).ToList();
            listed.RemoveAll(own.Contains);
            if (own is not [])
                page.Append($"\n{title}:\n").AppendJoin("", own.Select(Entry));
        }
        if (usage.Unlisted.Intersect(InputOptions.Flags).Any())
            page.Append("\nA data file that is given as --design is read with the options of 'inspect'.\n");
        return page.ToString();
    }

    private static string Entry(Flag flag) =>
        Entry(
            $"--{flag.Name} {flag.ValueName}".TrimEnd(),
            flag.Default is null ? flag.Help : $"{flag.Help} Default: {flag.Default}.",
            Margin
        );

    private static string Entry(string name, string meaning, int margin)
    {
        var indent = new string(' ', margin);
        var start =
            margin == 0 ? ""
            : name.Length + 4 <= margin ? $"  {name}".PadRight(margin)
            : $"  {name}\n{indent}";
        return $"{start}{string.Join($"\n{indent}", Words.Wrap(meaning, Width - margin))}\n";
    }
}
