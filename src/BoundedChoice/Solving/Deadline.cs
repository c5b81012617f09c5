namespace BoundedChoice.Solving;

/// <summary>
/// When a search must stop: after its time limit, or when the whole job is interrupted. Solvers poll it.
/// </summary>
internal sealed class Deadline(TimeSpan? limit, CancellationToken interrupt)
{
    private long end = limit is { TotalDays: < 3650 } time
        ? Stopwatch.GetTimestamp() + (long)(time.TotalSeconds * Stopwatch.Frequency)
        : long.MaxValue;

    public bool IsTimed => end != long.MaxValue;

    /// <summary>The time that is left; null if there is no limit.</summary>
    public TimeSpan? Left => IsTimed ? Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), end) : null;

    public bool CanPass => IsTimed || interrupt.CanBeCanceled;

    public bool HasPassed =>
        interrupt.IsCancellationRequested || (IsTimed && Stopwatch.GetTimestamp() >= Volatile.Read(ref end));

    public void Check()
    {
        if (HasPassed)
            throw Stopped();
    }

    /// <summary>What to throw when a solver has given up at this deadline.</summary>
    public SearchStoppedException Stopped() =>
        new(interrupt.IsCancellationRequested ? StopReason.Interrupt : StopReason.Timeout);

    /// <summary>Gives back time that was spent outside the solver, such as waiting to write.</summary>
    public void Refund(long since)
    {
        if (IsTimed)
            Volatile.Write(ref end, end + Stopwatch.GetTimestamp() - since);
    }

    /// <summary>
    /// Calls <paramref name="stop"/> again and again once the deadline has passed: a request made just before a solver
    /// starts can be lost.
    /// </summary>
    public IDisposable? Watch(Action stop) => CanPass ? new Watcher(this, stop) : null;

    private sealed class Watcher : IDisposable
    {
        private const int PeriodMilliseconds = 15;
        private readonly Lock gate = new();
        private readonly Timer timer;
        private bool finished;

        public Watcher(Deadline deadline, Action stop) =>
            timer = new Timer(
                _ =>
                {
                    lock (gate)
                    {
                        if (!finished && deadline.HasPassed)
                            stop();
                    }
                },
                null,
                PeriodMilliseconds,
                PeriodMilliseconds
            );

        /// <summary>No call to stop is running or will start once this returns.</summary>
        public void Dispose()
        {
            lock (gate)
                finished = true;
            timer.Dispose();
        }
    }
}

/// <summary>A solver is missing, failed, or cannot do what was asked. The message says what to do about it.</summary>
public sealed class SolverException : Exception
{
    internal SolverException(string message)
        : base(message) { }
}
