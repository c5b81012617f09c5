namespace BoundedChoice.Cli.Output;

/// <summary>One subject and model to work on, with the buffer that takes its rows.</summary>
/// <param name="Solver">The subject, opened on this thread's solver.</param>
/// <param name="BetweenRows">To be called now and then when there may be very many rows.</param>
internal readonly record struct SubjectProblem(
    Subject Subject,
    SubjectSolver Solver,
    ChoiceModel Model,
    RowBuffer Rows,
    Action BetweenRows
)
{
    /// <summary>Subject s under model m is problem s × models + m.</summary>
    public long Number { get; init; }
    public required ChoiceModel[] Models { get; init; }
}

/// <summary>
/// Visits each subject under each model on all threads, and writes the rows in the order that one thread would.
/// </summary>
internal sealed class SubjectLoop(WorkerPool pool, IReadOnlyList<Subject> subjects, ChoiceModel[] models)
{
    /// <summary>Many where each is quick, so that handing over rows costs little.</summary>
    public int MostSubjectsInJob { get; init; } = 4;

    public void Run(TableWriter writer, IProgressBar bar, Action<SubjectProblem> visit)
    {
        var problems = (long)subjects.Count * models.Length;
        var size = pool.ProblemsInJob(subjects.Count, models.Length, MostSubjectsInJob);
        var jobs = (int)((problems + size - 1) / size);
        var output = new OrderedOutput(writer.Write, job => bar.Report((job + 1.0) / jobs));
        pool.ForEachUntilStopped(jobs, (worker, job) =>
        {
            var rows = writer.NewRows();
            var own = new IndexRange((long)job * size, Math.Min(problems, (job + 1L) * size));
            output.Run(job, rows, betweenRows => Visit(worker, own, rows, betweenRows, visit));
        });
    }

    private void Visit(
        Worker worker,
        IndexRange problems,
        RowBuffer rows,
        Action betweenRows,
        Action<SubjectProblem> visit
    )
    {
        SubjectSolver? opened = null;
        for (var problem = problems.Start; problem < problems.End && !pool.Stopping.IsCancellationRequested; problem++)
        {
            var subject = subjects[(int)(problem / models.Length)];
            var model = problem % models.Length;
            if (opened is null || model == 0)
                opened = worker.Open(subject);
            visit(
                new SubjectProblem(subject, opened, models[model], rows, betweenRows)
                {
                    Number = problem,
                    Models = models,
                }
            );
        }
    }
}
