namespace BoundedChoice.Solving;

/// <summary>
/// Threads that wait to join in a task. A run of many small files has thousands of short tasks, and starting a thread
/// for each would cost more than its help is worth. A helper that is left idle ends, so there is nothing to dispose.
/// </summary>
internal sealed class Crew
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly object gate = new();

    // The parts of the task in hand that no helper has taken up.
    private readonly Queue<Action> offered = [];
    private int helpers;
    private int busy;

    /// <summary>
    /// Does a task on this thread, and on the helpers that wake before that is over. Returns once all have ended.
    /// </summary>
    /// <param name="threads">The most that may take part.</param>
    /// <param name="task">Takes the number of its thread, which is 0 for this one. It must not throw.</param>
    public void Share(int threads, Action<int> task)
    {
        lock (gate)
        {
            foreach (var number in Enumerable.Range(0, threads).Skip(1))
                offered.Enqueue(() => task(number));
            for (; helpers < offered.Count; helpers++)
                new Thread(Help) { IsBackground = true }.Start();
            if (offered.Count > 0)
                Monitor.PulseAll(gate);
        }

        task(0);
        lock (gate)
        {
            offered.Clear();
            while (busy > 0)
                Monitor.Wait(gate);
        }
    }

    private void Help()
    {
        while (TakePart() is { } part)
        {
            part();
            lock (gate)
            {
                if (--busy == 0)
                    Monitor.PulseAll(gate);
            }
        }
    }

    /// <returns>Null if none came, and this helper is to end.</returns>
    private Action? TakePart()
    {
        lock (gate)
        {
            var isWoken = true;
            while (offered.Count == 0 && isWoken)
                isWoken = Monitor.Wait(gate, LongestWait);

            if (offered.TryDequeue(out var part))
                busy++;
            else
                helpers--;
            return part;
        }
    }
}
