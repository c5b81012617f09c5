namespace BoundedChoice.Cli.Output;

/// <summary>Tells of a search that takes long, so that it never looks like a hang.</summary>
internal sealed class SlowNotice(Terminal terminal)
{
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(20);

    private Stopwatch? sinceLine;

    public void See(SearchProgress task)
    {
        if (task.Elapsed < FirstLine)
            return;
        if (sinceLine is null || (!terminal.MessagesOnScreen && sinceLine.Elapsed > BetweenLines))
        {
            sinceLine = Stopwatch.StartNew();
            var advice = task.HasTimeLimit
                ? ""
                : " --timeout SECONDS stops such a search, and keeps what it has proved.";
            terminal.Note($"Still at work on {task}.{advice}");
        }
        terminal.ShowBar($"{task}");
    }
}
