using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// One pass over the problems that a log lacks, on all threads. A problem is kept as soon as it is done, whatever those
/// before it do.
/// </summary>
internal abstract class ProblemStage(RunContext run, Pass pass, IReadOnlyList<Subject> subjects, ChoiceModel[] models)
{
    private const int MostSubjectsInJob = 4;

    /// <summary>On so few alternatives, recording a single problem would cost as much as doing it.</summary>
    private const int AlwaysQuickAlternatives = 4;

    /// <summary>
    /// Finished problems that took this long are recorded at once, without waiting for the rest of their job.
    /// </summary>
    private static readonly TimeSpan WorthKeeping = TimeSpan.FromSeconds(0.1);

    protected virtual int ProblemsInJob(int count) =>
        subjects.All(subject => subject.Alternatives.Length <= AlwaysQuickAlternatives)
            ? MostSubjectsInJob * models.Length
            : run.Pool.ProblemsInJob(count, models.Length, MostSubjectsInJob);

    /// <param name="log">Receives the rows.</param>
    /// <param name="recorded">Is called after each addition to the log, by one thread at a time.</param>
    /// <param name="label">That of its progress.</param>
    /// <returns>The number of problems that were put off.</returns>
    public long Run(WorkLog log, Action<RowPack> recorded, string label)
    {
        var (all, pool) = (log.Facts!.Problems, run.Pool);
        var missing = all.Without(log.Done(pass));
        var total = missing.Sum(problems => problems.Length);
        var size = ProblemsInJob((int)(all.Length / models.Length));
        var jobs = missing.SelectMany(problems => problems.Split(size)).ToList();
        var done = 0L;
        using var bar = run.Context.StartProgress(label);
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            Run(worker, jobs[job], Record);
            worker.TimeSlice = null;
        });
        return total - done;

        void Record(RowPack pack)
        {
            lock (jobs)
            {
                // After a failed write the file may end in half a frame or row, which nothing may follow.
                if (pool.Stopping.IsCancellationRequested)
                    return;
                pool.StopOnFailure(() =>
                {
                    log.Add(pass, pack);
                    recorded(pack);
                });
                done += pack.Problems.Length;
                bar.Report(done / (double)total);
            }
        }
    }

    protected virtual SubjectSolver Open(Worker worker, int subject) => worker.Open(subjects[subject]);

    /// <returns>False if the problem was put off or interrupted.</returns>
    protected abstract bool Take(Worker worker, SubjectSolver opened, long problem, ProblemRows rows);

    private void Run(Worker worker, IndexRange job, Action<RowPack> record)
    {
        using var rows = new ProblemRows(job.Start, record, run.SpareBuffers);
        var clock = Stopwatch.StartNew();
        SubjectSolver? opened = null;
        for (var problem = job.Start; problem < job.End; problem++)
        {
            if (opened is null || problem % models.Length == 0)
                opened = Open(worker, (int)(problem / models.Length));
            var isDone = Take(worker, opened, problem, rows);
            if (run.Pool.Stopping.IsCancellationRequested)
                return;
            if (!isDone)
            {
                // The rows of this problem are mixed with those of a few quick ones, which are simply taken again.
                Run(worker, new IndexRange(rows.Start, problem), record);
                rows.RestartAt(problem + 1);
                opened = null;
            }
            else if (problem + 1 == job.End || clock.Elapsed >= WorthKeeping)
            {
                rows.FinishBefore(problem + 1);
                clock.Restart();
            }
        }
    }
}
