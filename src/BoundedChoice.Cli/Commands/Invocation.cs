using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>What one command was given.</summary>
internal sealed record Invocation(string[] Operands, Settings Settings, Terminal Terminal)
{
    private int timeouts;

    public OutputFormat FormatBy(Flag flag) =>
        Settings[flag] is not null ? (OutputFormat)Settings.Choice(flag)
        : Terminal.ResultsOnScreen ? OutputFormat.Table
        : OutputFormat.Csv;

    public TableWriter Open(Table table) => new(Terminal, table, FormatBy(Flag.Format));

    public WorkerPool StartWorkers() => Backends.Start(Settings, Terminal);

    public IReadOnlyList<Subject> ReadSubjects() => Inputs.Subjects(Operands[0], Settings, Terminal);

    /// <summary>Notes how a search ended, from any thread.</summary>
    public void Observe(SearchStatus status)
    {
        if (status == SearchStatus.Timeout)
            Interlocked.Increment(ref timeouts);
    }

    public int Finish()
    {
        if (timeouts == 0 || Terminal.Interrupt.IsCancellationRequested)
            return ExitCode.Done;
        Terminal.Warn(
            $"warning: {timeouts} of the results timed out, and are incomplete. Allow longer with --timeout."
        );
        return ExitCode.Incomplete;
    }
}
