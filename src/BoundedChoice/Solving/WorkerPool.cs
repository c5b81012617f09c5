using System.Runtime.ExceptionServices;

namespace BoundedChoice.Solving;

/// <summary>Workers that keep what they have learnt from one batch of jobs to the next.</summary>
internal sealed class WorkerPool : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly Worker[] workers;

    private ExceptionDispatchInfo? failure;
    private volatile bool isDisposed;

    public WorkerPool(
        Func<Backend> createBackend,
        int threads,
        TimeSpan? timeout,
        CancellationToken interrupt,
        long cacheBytes = ResultCache.UsualBytes
    )
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        Cache = new ResultCache(cacheBytes);
        workers = [.. Enumerable.Range(0, threads).Select(_ => new Worker(createBackend(), timeout, stop.Token))];
        foreach (var worker in workers)
            worker.Backend.Cache = Cache;

        // Jobs can be long, and the timers that enforce deadlines need threads beside them.
        ThreadPool.GetMinThreads(out var least, out var ports);
        ThreadPool.SetMinThreads(Math.Max(least, threads + 2), ports);
    }

    public ResultCache Cache { get; }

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
    /// rethrown.
    /// </summary>
    public void ForEachUntilStopped(int jobs, Action<Worker, int> run) => Share(jobs, () => true, run);

    /// <param name="progress">Is told the share that is done, by one thread at a time.</param>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public void ForEach(int jobs, Action<Worker, int> run, Action<double>? progress = null)
    {
        ForEachUntilStopped(jobs, (worker, job) =>
        {
            run(worker, job);
            if (worker == First)
                progress?.Invoke((job + 1.0) / jobs);
        });
        Stopping.ThrowIfCancellationRequested();
    }

    /// <inheritdoc cref="ForEach"/>
    public T[] Map<T>(int jobs, Func<Worker, int, T> run, Action<double>? progress = null)
    {
        var results = new T[jobs];
        ForEach(jobs, (worker, job) => results[job] = run(worker, job), progress);
        return results;
    }

    /// <summary>
    /// Does jobs in order until the allowance is spent, and gives the results that one thread would have found. Other
    /// threads may have begun a few more, which are dropped.
    /// </summary>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public List<T> Spend<T>(
        int jobs,
        Allowance allowance,
        Func<Worker, int, Charged<T>> run,
        Action<double>? progress = null
    )
    {
        var done = new Charged<T>[jobs];
        var spent = 0L;
        var hasEnded = false;
        Share(
            jobs,
            () => !hasEnded && Volatile.Read(ref spent) < allowance.Left,
            (worker, job) =>
            {
                done[job] = run(worker, job);
                Interlocked.Add(ref spent, done[job].Steps);
                if (done[job].IsLast)
                    hasEnded = true;
                if (worker == First)
                    progress?.Invoke(Math.Clamp((double)spent / allowance.Left, (job + 1.0) / jobs, 1));
            }
        );
        Stopping.ThrowIfCancellationRequested();

        var results = new List<T>();
        foreach (var job in done.TakeWhile(_ => !allowance.IsSpent))
        {
            results.Add(job.Result);
            allowance.Spend(job.Steps);
            if (job.IsLast)
                break;
        }

        return results;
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
    /// A problem is one subject under one model. With few subjects a job is a single problem, so that one hard subject
    /// still fills the cores; with many it is several subjects, so that handing over costs little.
    /// </summary>
    public int ProblemsInJob(int subjects, int models, int mostSubjects) =>
        subjects < 8 * Threads ? 1 : models * Math.Clamp(subjects / (64 * Threads), 1, mostSubjects);

    public void Dispose()
    {
        isDisposed = true;
        foreach (var worker in workers)
            worker.Backend.Dispose();
        stop.Dispose();
    }

    /// <summary>Every job that is handed out is run, so those that were run are always the first so many.</summary>
    private void Share(int jobs, Func<bool> goesOn, Action<Worker, int> run)
    {
        var next = -1;
        Parallel.For(0, Math.Min(jobs, Threads), thread => StopOnFailure(() => Work(workers[thread])));
        failure?.Throw();

        void Work(Worker worker)
        {
            while (
                !stop.IsCancellationRequested && goesOn() && Interlocked.Increment(ref next) is var job && job < jobs
            )
            {
                run(worker, job);
            }
        }
    }
}
