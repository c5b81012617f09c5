using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Output;

/// <summary>One subject and model to work on, with the buffers that take its rows.</summary>
/// <param name="Index">The subject's position.</param>
/// <param name="Subject">The subject.</param>
/// <param name="Case">The subject, opened on this thread's solver.</param>
/// <param name="Model">The model's position.</param>
/// <param name="Rows">A buffer for each table.</param>
/// <param name="BetweenRows">To be called now and then when there may be very many rows.</param>
internal readonly record struct Turn(
    int Index,
    Subject Subject,
    Case Case,
    int Model,
    RowBuffer[] Rows,
    Action BetweenRows
);

/// <summary>
/// Visits each subject under each model on all threads, and writes the rows in the order that one thread would.
/// </summary>
internal sealed class SubjectLoop(WorkerPool pool, IReadOnlyList<Subject> subjects, int models)
{
    /// <summary>Many subjects to a job where each is quick, so that handing over rows costs little.</summary>
    public int MostSubjectsInJob { get; init; } = 4;

    public required Func<RowBuffer[]> NewRows { get; init; }

    public required Action<RowBuffer[]> Write { get; init; }

    /// <summary>
    /// Told how many subjects are wholly written. Never told after an interrupt, when rows may hold bounds only.
    /// </summary>
    public required Action<int> Written { get; init; }

    public void Run(Action<Turn> visit)
    {
        // A job is a run of turns. With few subjects it is a single turn, so that one hard subject still fills the
        // cores.
        var turns = (long)subjects.Count * models;
        var size =
            pool.Threads > 1 && subjects.Count < 8 * pool.Threads
                ? 1
                : models * Math.Clamp(subjects.Count / (64 * pool.Threads), 1, MostSubjectsInJob);
        var output = new OrderedOutput(Write, job =>
        {
            var end = Math.Min(turns, (job + 1L) * size);
            if (end % models == 0 && !pool.Stopping.IsCancellationRequested)
                Written((int)(end / models));
        });
        pool.ForEach((int)((turns + size - 1) / size), (worker, job) =>
        {
            var rows = NewRows();
            output.Run(job, rows, betweenRows =>
            {
                Case? opened = null;
                for (
                    var turn = (long)job * size;
                    turn < Math.Min(turns, (job + 1L) * size) && !pool.Stopping.IsCancellationRequested;
                    turn++
                )
                {
                    var (index, model) = ((int)(turn / models), (int)(turn % models));
                    if (opened is null || model == 0)
                        opened = worker.Open(subjects[index]);
                    visit(new Turn(index, subjects[index], opened, model, rows, betweenRows));
                }
            });
        });
    }
}
