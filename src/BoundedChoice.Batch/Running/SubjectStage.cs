using System.Collections.Concurrent;
using System.Diagnostics;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// One round of a dataset's turns, on all threads. A turn is kept as soon as it is done, whatever those before it do,
/// and one that outlasts the run's time slice is left for the next round.
/// </summary>
internal sealed class SubjectStage(Stages stages, AnalysisOptions options, Prepared dataset, TurnResults results)
{
    private const int MostSubjectsInJob = 4;

    /// <summary>On so few alternatives, recording a single turn would cost as much as doing it.</summary>
    private const int AlwaysQuickAlternatives = 4;

    /// <summary>
    /// Finished turns that took this long are recorded at once, without waiting for the rest of their job.
    /// </summary>
    private static readonly TimeSpan WorthKeeping = TimeSpan.FromSeconds(0.1);

    private readonly WorkerPool pool = stages.Pool;
    private readonly IReadOnlyList<Subject> subjects = dataset.Read.Subjects;
    private readonly ChoiceModel[] models = options.Models;
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", options.Semantics);
    private readonly TurnAnalysis analysis = new(options);

    // The subjects whose rational score was put off in this round. Their turns all wait for it.
    private readonly ConcurrentDictionary<int, bool> waiting = [];
    private bool mayPutOff;

    /// <param name="log">Receives the rows.</param>
    /// <param name="recorded">Is called after each addition to the log, by one thread at a time.</param>
    /// <param name="isLast">Whether no other dataset is waiting.</param>
    /// <param name="bar">Shows the progress.</param>
    /// <returns>The number of turns that are left.</returns>
    public long Run(WorkLog log, Action recorded, bool isLast, IProgressBar bar)
    {
        var all = log.Facts!.Turns;
        var missing = all.Without(log.TurnsDone);
        var total = missing.Sum(turns => turns.Length);
        var size = stages.TimeSlice.Round > 1 ? 1 : TurnsInJob((int)(all.Length / models.Length));
        var jobs = missing.SelectMany(turns => turns.Split(size)).ToList();
        mayPutOff = !isLast || total > pool.Threads;
        stages.Size.Begin(total);

        var done = 0L;
        var gate = new Lock();
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            Run(worker, jobs[job], Record);
            worker.TimeSlice = null;
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return total - done;

        void Record(RowPack pack)
        {
            lock (gate)
            {
                // After a failed write the file may end in half a frame or row, which nothing may follow.
                if (pool.Stopping.IsCancellationRequested)
                    return;
                pool.StopOnFailure(() =>
                {
                    log.Add(pack);
                    recorded();
                });
                done += pack.Turns.Length;
                stages.Size.See(pack);
                bar.Report(done / (double)total);
            }
        }
    }

    /// <summary>What a search that was cut off had proved, as that of a search which is not over.</summary>
    private static Score Unfinished(Score score) =>
        score.IsUnknown ? Score.Between(score.Lower, score.Upper, StopReason.Interrupt) : score;

    private int TurnsInJob(int count) =>
        subjects.All(subject => subject.Alternatives.Length <= AlwaysQuickAlternatives)
            ? MostSubjectsInJob * models.Length
            : pool.TurnsInJob(count, models.Length, MostSubjectsInJob);

    private int SubjectAt(long turn) => (int)(turn / models.Length);

    private void Run(Worker worker, IndexRange job, Action<RowPack> record)
    {
        using var rows = new TurnRows(job.Start, record);
        var clock = Stopwatch.StartNew();
        SubjectSolver? opened = null;
        for (var turn = job.Start; turn < job.End; turn++)
        {
            if (opened is null || turn % models.Length == 0)
            {
                // A solver remembers what is left of its time, so the time slice must not change while it is open.
                worker.TimeSlice = mayPutOff ? stages.TimeSlice.Allowed : null;
                opened = Open(worker, SubjectAt(turn));
            }
            var isDone = Take(worker, opened, turn, rows);
            if (pool.Stopping.IsCancellationRequested)
                return;
            if (!isDone)
            {
                // The rows of this turn are mixed with those of a few quick ones, which are simply taken again.
                Run(worker, new IndexRange(rows.Start, turn), record);
                rows.RestartAt(turn + 1);
                opened = null;
            }
            else if (turn + 1 == job.End || clock.Elapsed >= WorthKeeping)
            {
                rows.FinishBefore(turn + 1);
                clock.Restart();
            }
        }
    }

    /// <summary>The scores that earlier turns found bound those of the other models.</summary>
    private SubjectSolver Open(Worker worker, int subject)
    {
        var opened = worker.Open(subjects[subject]);
        foreach (var (model, result) in results[subject].Results.Index())
        {
            if (result is not null)
                opened.Remember(models[model], result.Score);
        }
        return opened;
    }

    /// <returns>False if the turn was put off or interrupted. Only its bounds are then kept.</returns>
    private bool Take(Worker worker, SubjectSolver opened, long turn, TurnRows rows)
    {
        var (index, model) = (SubjectAt(turn), (int)(turn % models.Length));
        var own = results[index];
        if (RationalScore(worker, opened, index) is not { } rationalScore)
        {
            if (models[model] == rational)
                NoteBounds(own, model, own.Subject!.Rational.Restore());
            return false;
        }
        if (model == 0)
            rows.Add(own.Subject!);

        var result = analysis.Run(subjects[index], index, opened, models[model], rationalScore, rows);
        // A rational score that the user's limit has ended is final, whatever the time slice.
        var isFinalBounds = models[model] == rational && rationalScore.IsUnknown;
        if (result.WasCutOff && !isFinalBounds && MustWait(worker))
        {
            NoteBounds(own, model, result.Score);
            return false;
        }
        rows.AddResult(results.Finish(turn, result));
        return true;
    }

    /// <summary>It is sought once for all of a subject's turns, on whatever threads. Null if it was put off.</summary>
    private Score? RationalScore(Worker worker, SubjectSolver opened, int index)
    {
        var own = results[index];
        lock (own)
        {
            if (!own.HasRational && !waiting.ContainsKey(index))
            {
                var found = opened.Score(rational);
                var isFinal = found.Status != SearchStatus.Timeout || !MustWait(worker);
                results.Begin(
                    index,
                    StoredSubject.Of(
                        subjects[index],
                        index,
                        dataset.Designs[index],
                        isFinal ? found : Unfinished(found)
                    ),
                    isFinal
                );
                if (!isFinal)
                    waiting[index] = true;
            }
        }
        if (!own.HasRational)
            return null;
        var score = own.Subject!.Rational.Restore();
        opened.Remember(rational, score);
        return score;
    }

    /// <summary>After a search was cut off: whether that was not by the user's own time limit.</summary>
    private bool MustWait(Worker worker)
    {
        if (worker.TimeSlice is not null)
            stages.TimeSlice.NotePutOff();
        return worker.TimeSlice is not null || pool.Stopping.IsCancellationRequested;
    }

    private void NoteBounds(SubjectTurns own, int model, Score score)
    {
        lock (own)
        {
            own.Bounds ??= new StoredScore?[models.Length];
            var before = own.Bounds[model];
            var upper = before?.Upper < score.Upper ? before.Upper : score.Upper ?? before?.Upper;
            if (score.IsUnknown)
                score = Score.Between(Math.Max(score.Lower, before?.Lower ?? 0), upper, StopReason.Interrupt);
            own.Bounds[model] = StoredScore.Of(score);
        }
    }
}
