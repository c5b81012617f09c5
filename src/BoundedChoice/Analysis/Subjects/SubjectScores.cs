using BoundedChoice.Encodings;
using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

internal static class SubjectScores
{
    /// <summary>Each subject's rational score, and their score under each of the models, on all threads.</summary>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public static SubjectResult[] Of(
        WorkerPool pool,
        IReadOnlyList<Subject> subjects,
        DesignIndex designs,
        ChoiceModel[] models
    )
    {
        var rational = ModelCatalog.Parse("rc", models.FirstOrDefault()?.Semantics ?? default);
        var results = new SubjectResult[subjects.Count];
        pool.ForEach(subjects.Count, (worker, index) =>
        {
            var subject = subjects[index];
            var opened = worker.Open(subject);
            var rationalScore = opened.Score(rational);
            var scores = Array.ConvertAll(models, model => new ModelResult(opened.Score(model)));
            results[index] = new SubjectResult(subject.Id, subject.Alternatives, designs[index], rationalScore, scores)
            {
                Number = index,
                Floor = opened.Profile.Floor,
                Group = subject.Group,
            };
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return results;
    }
}
