using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// One subject's results. The rational score is kept apart because it decides the population, whatever the models.
/// </summary>
internal sealed record SubjectResult(
    string Id,
    IReadOnlyList<string> Alternatives,
    int Design,
    Score Rational,
    ModelResult[] Models
)
{
    /// <summary>Their place in the dataset.</summary>
    public int Number { get; init; }

    public string? Group { get; init; }

    public int Observations { get; init; }

    public int Dropped { get; init; }

    /// <summary>
    /// The choices that no model can explain, as their menu was mostly answered otherwise; null if it was not recorded.
    /// </summary>
    public int? Floor { get; init; }

    /// <summary>Null where they were not kept.</summary>
    public ShownChoice[]? Choices { get; init; }

    public bool IsTooLarge => Alternatives.Count > Subject.MostAlternatives;

    /// <summary>Whether they made a real choice, among few enough alternatives. Only then have they a design.</summary>
    public bool IsAnalysed => Rational.Status != SearchStatus.Empty && !IsTooLarge;
}

/// <summary>The results of one dataset's subjects.</summary>
internal sealed class Study(IReadOnlyList<SubjectResult> subjects, Population population)
{
    /// <summary>Every subject, the empty ones included.</summary>
    public IReadOnlyList<SubjectResult> Subjects => subjects;

    /// <summary>Those who were analysed.</summary>
    public List<SubjectResult> Scored { get; } = [.. subjects.Where(subject => subject.IsAnalysed)];

    /// <summary>The rows that were left out because they hold no choice.</summary>
    public long Dropped => subjects.Sum(subject => (long)subject.Dropped);

    /// <summary>Those known to be in the population.</summary>
    public List<SubjectResult> Members =>
        field ??= Scored.FindAll(subject => Belongs(subject.Rational, population) == true);

    /// <summary>Why it is not known of some subject whether they are in the population.</summary>
    public StopReason MembershipStop =>
        Scored
            .Where(subject => Belongs(subject.Rational, population) is null)
            .Select(subject => subject.Rational.Stop)
            .Foremost();

    /// <summary>The designs that need random choosers.</summary>
    public List<int> DesignsNeeded =>
        [.. Groups.SelectMany(group => group.Basis).Select(subject => subject.Design).Distinct().Order()];

    /// <summary>The group that all its subjects are in, if it is one.</summary>
    public string? Group { get; private init; }

    /// <summary>A study of each group, in the order of their names. Where there are no groups, this one.</summary>
    public List<Study> Groups =>
        field ??=
            Group is not null || subjects.All(subject => subject.Group is null)
                ? [this]
                :
                [
                    .. subjects
                        .GroupBy(subject => subject.Group!)
                        .OrderBy(group => group.Key, Labels.Order)
                        .Select(group => new Study([.. group], population) { Group = group.Key }),
                ];

    /// <summary>Those whom random choosers stand beside.</summary>
    public List<SubjectResult> Basis => Members.Count > 0 ? Members : Scored;

    /// <summary>
    /// Whether a subject with this rational score is in a population; null where its bounds do not say.
    /// </summary>
    public static bool? Belongs(Score rational, Population population) =>
        population == Population.All ? true : !rational.IsBelow(1);

    /// <summary>
    /// Primitives are summarised over perfect fits, but for rational choice in a population where it has none.
    /// </summary>
    public static bool IsFitted(ChoiceModel model, Score score, Population population) =>
        score.Value == 0 || (score.Value > 0 && population == Population.NonRational && model.IsRationalChoice);
}
