using System.Runtime.ExceptionServices;

namespace BoundedChoice.Solving;

/// <summary>One thread's back end, with the limits that apply to each subject and model.</summary>
internal sealed class Worker(Backend backend, ClassResults shared, TimeSpan? timeout, CancellationToken interrupt)
{
    private (Subject Subject, Domain Domain)? latest;

    public Backend Backend => backend;

    /// <summary>What it is busy with.</summary>
    public SearchProgress? Progress { get; private set; }

    /// <summary>The time that the user allows one subject under one model.</summary>
    public TimeSpan? Timeout => timeout;

    /// <summary>A shorter time, for a caller that will try again later.</summary>
    public TimeSpan? Patience { get; set; }

    /// <param name="left">What an earlier search has left of the time, if there was one.</param>
    public Deadline NewDeadline(TimeSpan? left = null) => new(left ?? Patience ?? timeout, interrupt);

    public StopReason Attempt(SearchProgress task, Action search)
    {
        task.HasTimeLimit = timeout is not null;
        Progress = task;
        var stop = Stops.Attempt(search);
        Progress = null;
        return stop;
    }

    /// <summary>Most subjects saw the menus of the one before, and then share that one's domain.</summary>
    public SubjectSolver Open(Subject subject)
    {
        if (latest?.Subject.SawSameMenusAs(subject) != true)
            latest = (subject, Profile.DomainOf(subject));
        return Open(Profile.Of(latest.Value.Domain, subject.Observations.AsSpan()), subject.Id);
    }

    public SubjectSolver Open(Profile profile, string? id = null) =>
        new(this, profile, backend.ReusesResults ? shared : null) { Id = id };
}

/// <summary>Workers that keep what they have learnt from one batch of jobs to the next.</summary>
internal sealed class WorkerPool : IDisposable
{
    // The worker whose job this thread is in.
    [ThreadStatic]
    private static Worker? current;

    private readonly CancellationTokenSource stop;
    private readonly Worker[] workers;
    private readonly Crew crew = new();
    private ExceptionDispatchInfo? failure;
    private volatile bool isDisposed;

    public WorkerPool(Func<Backend> createBackend, int threads, TimeSpan? timeout, CancellationToken interrupt)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        var shared = new ClassResults();
        workers =
        [
            .. Enumerable.Range(0, threads).Select(_ => new Worker(createBackend(), shared, timeout, stop.Token)),
        ];
    }

    public int Threads => workers.Length;
    public bool HasFailed => failure is not null;

    /// <summary>The calling thread's worker, for work outside <see cref="ForEach"/>.</summary>
    public Worker First => workers[0];

    /// <summary>Set on an interrupt, or when a job has failed.</summary>
    public CancellationToken Stopping => stop.Token;

    /// <summary>Each second until the pool is disposed, passes on the task that has lasted longest.</summary>
    public void Watch(Action<SearchProgress> see) =>
        new Thread(() =>
        {
            for (Thread.Sleep(1000); !isDisposed; Thread.Sleep(1000))
            {
                if (workers.Select(worker => worker.Progress).MaxBy(task => task?.Elapsed) is { } longest)
                    see(longest);
            }
        })
        {
            IsBackground = true,
        }.Start();

    /// <summary>
    /// Starts jobs in order until all are started or the pool is stopping. The first failure stops the others and is
    /// rethrown. Inside a job, that job's thread takes all these alone.
    /// </summary>
    public void ForEach(int jobs, Action<Worker, int> run)
    {
        if (current is { } own)
        {
            for (var job = 0; job < jobs && !stop.IsCancellationRequested; job++)
                run(own, job);
            return;
        }
        var next = -1;
        crew.Share(Math.Min(jobs, Threads), thread => Work(workers[thread]));
        failure?.Throw();

        void Work(Worker worker)
        {
            current = worker;
            StopOnFailure(() =>
            {
                while (!stop.IsCancellationRequested && Interlocked.Increment(ref next) is var job && job < jobs)
                    run(worker, job);
            });
            current = null;
        }
    }

    /// <summary>
    /// Inside a job: a failure stops the pool before this returns, and <see cref="ForEach"/> rethrows it.
    /// </summary>
    public void StopOnFailure(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The job has only noticed that the pool is stopping.
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            stop.Cancel();
        }
    }

    /// <summary>
    /// A turn is one subject under one model. With few subjects a job is a single turn, so that one hard subject still
    /// fills the cores; with many it is several subjects, so that handing over costs little.
    /// </summary>
    public int TurnsInJob(int subjects, int models, int mostSubjects) =>
        subjects < 8 * Threads ? 1 : models * Math.Clamp(subjects / (64 * Threads), 1, mostSubjects);

    public void Dispose()
    {
        isDisposed = true;
        foreach (var worker in workers)
            worker.Backend.Dispose();
        stop.Dispose();
    }
}
