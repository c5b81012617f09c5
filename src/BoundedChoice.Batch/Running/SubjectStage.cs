using System.Diagnostics;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Takes each subject under each model, on all threads. A turn is kept as soon as it is done, whatever those before it
/// do.
/// </summary>
internal sealed class SubjectStage(
    WorkerPool pool,
    AnalysisOptions options,
    IReadOnlyList<Subject> subjects,
    DesignIndex designs
)
{
    private const int MostSubjectsInJob = 4;

    /// <summary>On so few alternatives, recording a single turn would cost as much as doing it.</summary>
    private const int AlwaysQuickAlternatives = 4;

    /// <summary>
    /// Finished turns that took this long are recorded at once, without waiting for the rest of their job.
    /// </summary>
    private static readonly TimeSpan WorthKeeping = TimeSpan.FromSeconds(0.1);

    private readonly ChoiceModel[] models = options.Models;
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", options.Semantics);
    private ILookup<int, KnownScore>? earlier;

    public void Complete(WorkLog log, TableFeed feed, IProgressBar bar)
    {
        var all = log.Facts!.Turns;
        var missing = all.Without(log.TurnsDone);
        earlier = EarlierScores(log, missing).ToLookup(known => known.Subject);
        var size = TurnsInJob((int)(all.Length / models.Length));
        var jobs = missing.SelectMany(turns => turns.Split(size)).ToList();

        var total = missing.Sum(turns => turns.Length);
        var done = 0L;
        var gate = new Lock();
        pool.ForEach(jobs.Count, (worker, job) => Run(worker, jobs[job], Record));
        pool.Stopping.ThrowIfCancellationRequested();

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
                    feed.CatchUp(pool.Stopping);
                });
                done += pack.Turns.Length;
                bar.Report(done / (double)total);
            }
        }
    }

    /// <summary>The scores of subjects that an earlier run left half done, which their other models build on.</summary>
    private IEnumerable<KnownScore> EarlierScores(WorkLog log, List<IndexRange> missing)
    {
        var halfDone = missing
            .Where(turns => turns.Start % models.Length != 0)
            .Select(turns => SubjectAt(turns.Start))
            .ToHashSet();
        var reader = new StudyReader(log);
        foreach (var turns in log.TurnsDone.Where(turns => halfDone.Contains(SubjectAt(turns.End - 1))))
        {
            var subject = SubjectAt(turns.End - 1);
            if (reader.Subjects(turns).LastOrDefault() is { } stored)
                yield return new KnownScore(subject, rational, stored.Rational.Restore());
            foreach (var (offset, result) in reader.Results(turns).Index())
            {
                var turn = turns.Start + offset;
                yield return new KnownScore(SubjectAt(turn), models[turn % models.Length], result.Score);
            }
        }
    }

    private int TurnsInJob(int count) =>
        subjects.All(subject => subject.Alternatives.Length <= AlwaysQuickAlternatives)
            ? MostSubjectsInJob * models.Length
            : pool.TurnsInJob(count, models.Length, MostSubjectsInJob);

    private int SubjectAt(long turn) => (int)(turn / models.Length);

    private void Run(Worker worker, IndexRange job, Action<RowPack> record)
    {
        var rows = new TurnRows(job.Start, record);
        var clock = Stopwatch.StartNew();
        SubjectSolver? opened = null;
        for (var turn = job.Start; turn < job.End; turn++)
        {
            var index = SubjectAt(turn);
            var model = (int)(turn % models.Length);
            if (opened is null || model == 0)
                opened = Open(worker, index);
            var subject = subjects[index];
            var rationalScore = opened.Score(rational);
            if (model == 0)
            {
                rows.Add(StoredSubject.Of(subject, designs[index], rationalScore));
            }
            rows.Add(Analyse(subject, opened, models[model], rationalScore, rows));

            // An interrupted turn holds only bounds, and is done again.
            if (pool.Stopping.IsCancellationRequested)
                return;
            if (turn + 1 < job.End && clock.Elapsed < WorthKeeping)
                continue;
            rows.FinishBefore(turn + 1);
            clock.Restart();
        }
    }

    private SubjectSolver Open(Worker worker, int subject)
    {
        var opened = worker.Open(subjects[subject]);
        foreach (var known in earlier![subject])
            opened.Remember(known.Model, known.Score);
        return opened;
    }

    private ModelResult Analyse(
        Subject subject,
        SubjectSolver opened,
        ChoiceModel model,
        Score rationalScore,
        TurnRows rows
    )
    {
        var score = model == rational ? rationalScore : opened.Score(model);
        rows[Section.Scores].AddScore(subject, model, score);
        if (!model.HasPrimitives)
            return new ModelResult(score);

        var isSummed = IsSummedUp(model, score, rationalScore);
        var inquiry = new Inquiry
        {
            Selection = options.Selection,
            Reveals = true,
            CountAllLimit = isSummed ? options.CountAllLimit : null,
            Limit = options.Limit,
            Examples = options.Examples,
            Refines = isSummed,
            IsForSummary = true,
        };
        var visit = options.ListsPrimitives
            ? rows[Section.Primitives].PrimitiveWriter(subject, model, score, rows.SpillIfLarge)
            : null;
        var result = opened.Examine(model, score, inquiry, visit);
        var revealed = result.Revealed!.Value;
        rows[Section.Revealed].AddFacts(subject, model, opened.Profile.Domain, revealed);
        rows[Section.Counts].AddCount(subject, model, score, result.Undominated!.Value);
        var relations = Array.FindAll(revealed.Value, fact => fact.Shape != FactShape.MenuItem);
        return result with { Revealed = revealed with { Value = relations } };
    }

    /// <summary>
    /// The report sums up the primitives of these subjects alone, so no others are counted in full or refined.
    /// </summary>
    private bool IsSummedUp(ChoiceModel model, Score score, Score rationalScore) =>
        Study.Belongs(rationalScore, options.Power.Population) == true
        && Study.IsFitted(model, score, options.Power.Population);

    private sealed record KnownScore(int Subject, ChoiceModel Model, Score Score);
}
