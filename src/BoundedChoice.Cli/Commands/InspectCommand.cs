namespace BoundedChoice.Cli.Commands;

/// <summary>Shows how a file is read, without solving anything.</summary>
internal static class InspectCommand
{
    private const int MostColumnsShown = 60;
    private const int MostChoicesShown = 40;

    public static Usage Usage() =>
        new(
            Operands.File,
            "inspect choices.csv",
            [Invocation.OutputFlag, Invocation.Quiet, .. InputOptions.Flags],
            Run
        );

    private static void Run(Invocation call)
    {
        var path = call.Operands[0];
        var dataset = call.ReadQuietly(path);
        var subjects = call.Accept(dataset, path);
        var reading = InputOptions.From(call.Settings).Reading;
        foreach (var warning in new ModelChoice(null, default).Warnings(dataset.Shape, reading))
            call.Terminal.Warn($"warning: {path}: {warning}");

        var text = new StringBuilder($"{path}: {dataset.Note}\n");
        Section(
            text,
            "Columns",
            Aligned(
                dataset.Columns.Select(column => (column.Name.Length > 0 ? column.Name : "(no name)", column.Role))
            ),
            MostColumnsShown
        );
        Section(text, "Counts", Aligned(Counts(subjects)), int.MaxValue);
        if (subjects is [var first, ..])
        {
            var group = first.Group is null ? "" : $" in group {first.Group}";
            Section(
                text,
                $"Choices of subject {first.Id}{group}",
                [.. first.Observations.Select(choice => PrimitiveText.Phrase(choice, first))],
                MostChoicesShown
            );
        }
        call.Terminal.Print(text.ToString());
    }

    private static IEnumerable<(string Name, string Value)> Counts(IReadOnlyList<Subject> subjects)
    {
        var menus = new HashSet<string>();
        var repeats = 0L;
        foreach (var subject in subjects)
        {
            var own = subject.Observations.Select(choice => choice.Menu).Distinct().ToList();
            repeats += subject.Observations.Length - own.Count;
            menus.UnionWith(own.Select(menu => Labels.Join(menu, subject.Alternatives)));
        }

        yield return ("subjects", $"{subjects.Count:N0}");
        var groups = subjects.Select(subject => subject.Group).OfType<string>().CountBy(group => group).ToList();
        if (groups.Count > 0)
            yield return ("groups", Words.Some(groups.ConvertAll(group => $"{group.Key} ({group.Value:N0})"), 10));
        yield return ("alternatives", $"{subjects.SelectMany(subject => subject.Alternatives).Distinct().Count():N0}");
        yield return ("menus", $"{menus.Count:N0} different ones answered");
        yield return ("choices", $"{subjects.Sum(subject => (long)subject.Rows):N0}{PerSubject(subjects)}");
        yield return ("repeats", $"{repeats:N0} from a menu that the subject had answered before");
        var dropped = subjects.Sum(subject => (long)subject.Dropped);
        yield return ("deferrals", $"{dropped + Rows(row => row.Chosen.IsEmpty):N0}{(dropped > 0 ? ", dropped" : "")}");
        if (Rows(row => row.Chosen.Count > 1) is > 0 and var sets)
            yield return ("sets", $"{sets:N0} choices of several items");
        if (Rows(row => row.Default is not null) is > 0 and var defaults)
            yield return ("defaults", $"{defaults:N0} menus with one");

        long Rows(Func<Observation, bool> holds) => subjects.Sum(subject => (long)subject.Observations.Count(holds));
    }

    private static string PerSubject(IReadOnlyList<Subject> subjects)
    {
        if (subjects.Count < 2)
            return "";
        var least = subjects.Min(subject => subject.Rows);
        var most = subjects.Max(subject => subject.Rows);
        return least == most ? $", {least:N0} for each subject" : $", from {least:N0} to {most:N0} for a subject";
    }

    private static List<string> Aligned(IEnumerable<(string Name, string Value)> pairs)
    {
        var all = pairs.ToList();
        var width = all.Select(pair => pair.Name.Length).DefaultIfEmpty().Max();
        return all.ConvertAll(pair => $"{pair.Name.PadRight(width)}  {pair.Value}");
    }

    private static void Section(StringBuilder text, string heading, List<string> lines, int most)
    {
        if (lines.Count == 0)
            return;
        text.Append($"\n{heading}\n");
        foreach (var line in lines.Take(most))
            text.Append($"  {line}\n");
        if (lines.Count > most)
            text.Append($"  and {lines.Count - most:N0} more\n");
    }
}
