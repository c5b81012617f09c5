namespace BoundedChoice.Cli.Output;

/// <summary>
/// Writes the rows of parallel jobs in the order of the jobs, in bounded memory. A job that finishes early is parked;
/// one that grows large waits for its turn and then streams.
/// </summary>
/// <param name="write">Receives a job's rows.</param>
/// <param name="finished">Called in order with each job whose rows are all written.</param>
internal sealed class OrderedOutput(Action<RowBuffer> write, Action<int> finished)
{
    private const int SpillBytes = 1 << 20;
    private const long MostParkedBytes = 16 << 20;

    private readonly object gate = new();
    private readonly Dictionary<int, RowBuffer> parked = [];
    private long parkedBytes;
    private int head;
    private bool failed;

    /// <summary>
    /// Runs a job that adds rows. It is given a function to call between rows, which may write them out.
    /// </summary>
    public void Run(int job, RowBuffer rows, Action<Action> fill)
    {
        try
        {
            fill(() =>
            {
                if (rows.Bytes.Length > SpillBytes)
                    Spill(job, rows);
            });
            Finish(job, rows);
        }
        catch
        {
            lock (gate)
            {
                failed = true;
                Monitor.PulseAll(gate);
            }
            throw;
        }
    }

    private void Spill(int job, RowBuffer rows)
    {
        lock (gate)
        {
            // While there is room, a job runs ahead rather than leave its core idle.
            if (job != head && rows.Bytes.Length + parkedBytes < MostParkedBytes)
                return;
            while (job != head && !failed)
                Monitor.Wait(gate);
            Write(rows);
            rows.Clear();
        }
    }

    private void Finish(int job, RowBuffer rows)
    {
        lock (gate)
        {
            while (job != head && parkedBytes > MostParkedBytes && !failed)
                Monitor.Wait(gate);
            parked[job] = rows;
            parkedBytes += rows.Bytes.Length;
            for (; parked.Remove(head, out var ready); head++)
            {
                parkedBytes -= ready.Bytes.Length;
                Write(ready);
                if (!failed)
                    finished(head);
            }
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>
    /// After a failure nothing more is written: a gap or a half-written row must never be followed by more rows.
    /// </summary>
    private void Write(RowBuffer rows)
    {
        if (failed)
            return;
        failed = true;
        write(rows);
        failed = false;
    }
}
