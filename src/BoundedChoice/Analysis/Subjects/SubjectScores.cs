using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

internal static class SubjectScores
{
    /// <summary>Each subject's rational score, and their score under each of the models, on all threads.</summary>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public static SubjectResult[] Of(WorkerPool pool, DesignIndex designs, ChoiceModel[] models, bool reveals = false)
    {
        var rational = ModelCatalog.Parse("rc", models.FirstOrDefault()?.Semantics ?? default);
        return pool.Map(designs.Subjects.Count, (worker, index) =>
        {
            var subject = designs.Subjects[index];
            var opened = worker.Open(subject);
            var rationalScore = opened.Score(rational);
            var scores = Array.ConvertAll(models, model =>
            {
                var score = opened.Score(model);
                return new ModelResult(
                    score,
                    Revealed: reveals && Welfare.HasPreference(model) ? opened.Reveal(model, score) : null
                );
            });
            return new SubjectResult(subject.Id, subject.Alternatives, designs[index], rationalScore, scores)
            {
                Number = index,
                Floor = opened.Profile.Floor,
                Group = subject.Group,
            };
        });
    }
}
