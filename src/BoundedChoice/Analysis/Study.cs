using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>What was found for one subject under one model.</summary>
/// <param name="Score">The score.</param>
/// <param name="Undominated">The number of undominated primitives, if they were counted.</param>
/// <param name="Compatible">The number of compatible primitives, if they were counted.</param>
/// <param name="Revealed">The revealed relations as text; null if they were not all found.</param>
internal readonly record struct ModelResult(
    Score Score,
    Listing? Undominated = null,
    Listing? Compatible = null,
    string? Revealed = null
);

/// <summary>
/// One subject's results. The rational score is kept apart because it decides the population, whatever the models.
/// </summary>
internal sealed record SubjectResult(string Id, int Design, Score Rational, ModelResult[] Models)
{
    public bool IsEmpty => Rational.Status == SearchStatus.Empty;
}

/// <summary>The results of one dataset, with the scores of random subjects on each of its designs.</summary>
/// <param name="subjects">Every subject, the empty ones included.</param>
/// <param name="nonRationalOnly">Whether rates are taken among those whose rational score is above 0.</param>
internal sealed class Study(IReadOnlyList<SubjectResult> subjects, bool nonRationalOnly)
{
    public IReadOnlyList<SubjectResult> Subjects => subjects;

    public IEnumerable<SubjectResult> Population => subjects.Where(subject => Belongs(subject) == true);

    /// <summary>By design: a distribution for each model.</summary>
    public Dictionary<int, ScoreDistribution[]> Random { get; } = [];

    /// <summary>The designs whose distributions <see cref="Power"/> will read.</summary>
    public IEnumerable<int> DesignsNeeded =>
        (Population.Any() ? Population : subjects.Where(subject => !subject.IsEmpty))
            .Select(subject => subject.Design)
            .Distinct()
            .Order();

    public Power Power(int model, IntervalMethod method) =>
        Analysis.Power.Of(
            [
                .. subjects
                    .Where(subject => !subject.IsEmpty)
                    .Select(subject =>
                        (
                            subject.Models[model].Score,
                            Belongs(subject),
                            (Func<ScoreDistribution>)(() => Random[subject.Design][model])
                        )
                    ),
            ],
            method
        );

    private bool? Belongs(SubjectResult subject) =>
        subject.IsEmpty ? false
        : nonRationalOnly ? !subject.Rational.IsBelow(1)
        : true;
}
