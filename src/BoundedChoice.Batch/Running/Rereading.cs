using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Work that an earlier reader prepared may rest on a misreading that has been mended since, and then must not be kept.
/// </summary>
internal static class Rereading
{
    public static bool IsDue(DatasetFacts facts, Input input) =>
        facts.Reader != DatasetReader.Revision && input.Fault is null;

    /// <summary>Whether the input still gives the observations that the log's results rest on.</summary>
    public static bool Confirms(WorkLog log, Input input, AnalysisOptions options, WorkerPool pool)
    {
        var facts = log.Facts!;
        var read = ReadInput.Of(input, options, pool.Stopping);
        if (read.Subjects.Count != facts.Subjects || !read.Errors.SequenceEqual(facts.Errors))
            return false;
        if (facts.Observations is { } fingerprint)
            return fingerprint == read.Fingerprint();

        var models = options.For(facts.Shape).Models;
        var results = new ProblemResults(log, models);
        var begun = results.Begun.ToList();
        var agree = begun.TrueForAll(stored => IsSame(stored.Subject, read.Subjects[stored.Number]));
        pool.ForEach(agree ? begun.Count : 0, (worker, job) =>
        {
            var number = begun[job].Number;
            if (agree && !GivesSame(worker, read.Subjects[number], models, results[number].Results))
                agree = false;
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return agree;
    }

    /// <summary>
    /// Formats 1 and 2 hold no observations, only what followed from them. So the scores and the revealed relations are
    /// found again, but for those of a hard subject, which would cost as much as the work that is being kept.
    /// </summary>
    private static bool GivesSame(Worker worker, Subject subject, ChoiceModel[] models, ModelResult?[] stored)
    {
        worker.TimeSlice = TimeSpan.FromSeconds(1);
        var opened = worker.Open(subject);
        var isSame = models
            .Zip(stored, (model, result) => result?.Score.Value is null || Agrees(model, result))
            .All(agrees => agrees);
        worker.TimeSlice = null;
        return isSame;

        bool Agrees(ChoiceModel model, ModelResult result)
        {
            var score = opened.Score(model);
            if (score.IsUnknown)
                return true;
            if (score != result.Score)
                return false;
            if (
                result.Revealed is not { IsKnown: true, Value: var old }
                || opened.Reveal(model, score) is not { IsKnown: true, Value: var now }
            )
            {
                return true;
            }

            return now.Where(fact => fact.Shape != FactShape.MenuItem)
                .ToHashSet()
                .SetEquals(old.Where(fact => fact.Shape != FactShape.MenuItem));
        }
    }

    /// <summary>Format 1 has no labels for a subject of whom nothing was revealed.</summary>
    private static bool IsSame(StoredSubject stored, Subject subject) =>
        stored.Id == subject.Id
        && stored.Observations == subject.Rows
        && stored.Dropped == subject.Dropped
        && (stored.Alternatives.Length == 0 || stored.Alternatives.SequenceEqual(subject.Alternatives));
}
