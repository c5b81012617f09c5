namespace BoundedChoice.Cli.Output;

/// <summary>
/// Writes the rows of parallel jobs in the order of the jobs, in bounded memory. A job that finishes early is parked;
/// one that grows large waits for its turn and then streams.
/// </summary>
/// <param name="write">Receives a job's buffers, one for each table.</param>
/// <param name="finished">Called in order with each job whose rows are all written.</param>
internal sealed class OrderedOutput(Action<RowBuffer[]> write, Action<int> finished)
{
    private const int SpillBytes = 1 << 20;
    private const long MostParkedBytes = 16 << 20;

    private readonly object gate = new();
    private readonly Dictionary<int, RowBuffer[]> parked = [];
    private long parkedBytes;
    private int head;
    private bool failed;

    /// <summary>
    /// Runs a job that fills the buffers. It is given a function to call between rows, which may empty them.
    /// </summary>
    public void Run(int job, RowBuffer[] buffers, Action<Action> fill)
    {
        try
        {
            fill(() =>
            {
                if (Size(buffers) > SpillBytes)
                    Spill(job, buffers);
            });
            Finish(job, buffers);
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

    private static long Size(RowBuffer[] buffers)
    {
        var size = 0L;
        foreach (var buffer in buffers)
            size += buffer.Bytes.Length;
        return size;
    }

    private void Spill(int job, RowBuffer[] buffers)
    {
        lock (gate)
        {
            // While there is room, a job runs ahead rather than leave its core idle.
            if (job != head && Size(buffers) + parkedBytes < MostParkedBytes)
                return;
            while (job != head && !failed)
                Monitor.Wait(gate);
            Write(buffers);
            foreach (var buffer in buffers)
                buffer.Clear();
        }
    }

    private void Finish(int job, RowBuffer[] buffers)
    {
        lock (gate)
        {
            while (job != head && parkedBytes > MostParkedBytes && !failed)
                Monitor.Wait(gate);
            parked[job] = buffers;
            parkedBytes += Size(buffers);
            for (; parked.Remove(head, out var ready); head++)
            {
                parkedBytes -= Size(ready);
                Write(ready);
                if (!failed)
                    finished(head);
            }
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>
    /// After a failure nothing more is written: a gap or a half-written row must never be followed by a checkpoint.
    /// </summary>
    private void Write(RowBuffer[] buffers)
    {
        if (failed)
            return;
        failed = true;
        write(buffers);
        failed = false;
    }
}
