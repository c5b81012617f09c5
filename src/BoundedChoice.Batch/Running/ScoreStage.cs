using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Scores each subject under each model, and finds what is revealed. A problem that outlasts the run's time slice is
/// left for the next round, and only its bounds are kept.
/// </summary>
internal sealed class ScoreStage(RunContext run, AnalysisOptions options, DesignIndex dataset, ProblemResults results)
    : ProblemStage(run, Pass.Scores, dataset.Subjects, options.Models)
{
    private readonly RunContext run = run;
    private readonly ChoiceModel[] models = options.Models;
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", options.Semantics);

    // The subjects whose rational score was put off in this round. Their problems all wait for it.
    private readonly ConcurrentDictionary<int, bool> waiting = [];

    /// <summary>False where no other work could go on meanwhile.</summary>
    public bool MayPutOff { get; init; }

    protected override int ProblemsInJob(int count) => run.TimeSlice.Round > 1 ? 1 : base.ProblemsInJob(count);

    /// <summary>The scores that earlier problems found bound those of the other models.</summary>
    protected override SubjectSolver Open(Worker worker, int subject)
    {
        // A solver remembers what is left of its time, so the time slice must not change while it is open.
        worker.TimeSlice = MayPutOff ? run.TimeSlice.Allowed : null;
        var opened = base.Open(worker, subject);
        foreach (var (model, result) in results[subject].Results.Index())
        {
            if (result is not null)
                opened.Remember(models[model], result.Score);
        }

        return opened;
    }

    protected override bool Take(Worker worker, SubjectSolver opened, long problem, ProblemRows rows)
    {
        var (index, model) = ((int)(problem / models.Length), (int)(problem % models.Length));
        var own = results[index];
        if (RationalScore(worker, opened, index) is not { } rationalScore)
        {
            if (models[model] == rational)
                NoteBounds(own, model, own.Subject!.Rational.Restore());
            return false;
        }
        if (model == 0)
            rows.Add(own.Subject!);

        var result = Solve(dataset.Subjects[index], opened, models[model], rows);
        // A rational score that the user's limit has ended is final, whatever the time slice.
        var isFinalBounds = models[model] == rational && rationalScore.IsUnknown;
        if (result.WasCutOff && !isFinalBounds && MustWait(worker))
        {
            NoteBounds(own, model, result.Score);
            return false;
        }
        rows.AddResult(results.Finish(problem, result));
        return true;
    }

    private static ModelResult Solve(Subject subject, SubjectSolver opened, ChoiceModel model, ProblemRows rows)
    {
        var score = opened.Score(model);
        rows[Section.Scores].AddScore(subject, model, score);
        if (!model.HasPrimitives)
            return new ModelResult(score);
        var revealed = opened.Reveal(model, score);
        rows[Section.Revealed].AddFacts(subject, model, opened.Profile.Domain, revealed);
        var relations = Array.FindAll(revealed.Value, fact => fact.Shape != FactShape.MenuItem);
        return new ModelResult(score, Revealed: revealed with { Value = relations });
    }

    /// <summary>What a search that was cut off had proved, as that of a search which is not over.</summary>
    private static Score Unfinished(Score score) =>
        score.IsUnknown ? Score.Between(score.Lower, score.Upper, StopReason.Interrupt) : score;

    /// <summary>
    /// It is sought once for all of a subject's problems, on whatever threads. Null if it was put off.
    /// </summary>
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
                        dataset.Subjects[index],
                        index,
                        dataset[index],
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
            run.TimeSlice.NotePutOff();
        return worker.TimeSlice is not null || run.Pool.Stopping.IsCancellationRequested;
    }

    private void NoteBounds(SubjectProgress own, int model, Score score)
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
