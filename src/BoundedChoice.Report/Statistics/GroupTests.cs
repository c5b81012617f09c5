namespace BoundedChoice.Report.Statistics;

/// <summary>
/// Whether a dataset's groups differ. One test is fixed beforehand, and needs no correction: the share who are rational
/// or, where menus repeat and hardly anyone is, the mean rational score. The other models' tests are corrected
/// together.
/// </summary>
internal sealed class GroupTests
{
    /// <summary>With more groups, the pairs are too many to read.</summary>
    private const int MostGroupsContrasted = 8;

    private readonly DatasetResults results;

    public GroupTests(DatasetResults results)
    {
        this.results = results;
        Groups = results.Study.Groups.FindAll(group => !results.IsUnplaced(group.Group) && group.Scored.Count > 0);
        List<SubjectResult> subjects = [.. Groups.SelectMany(group => group.Scored)];
        var seed = results.Options.Power.Sampling.Seed;
        Comparison = new GroupComparison(subjects, seed);
        if (Groups.Count < 2)
            return;

        TestModels(subjects);
        if (
            !subjects.TrueForAll(subject =>
                IsShare ? subject.Rational.IsBelow(1) is not null : subject.Rational.Value is not null
            )
        )
        {
            return;
        }

        Contrasts =
            Groups.Count > MostGroupsContrasted
                ? []
                :
                [
                    .. Groups.SelectMany(
                        (_, place) => Groups.Skip(place + 1),
                        (one, other) => GroupContrast.Of(one, other, Measure, IsShare, seed)
                    ),
                ];
        P = Contrasts is [var only]
            ? only.P
            : Comparison
                .PValues([
                    [.. subjects.Select(Measure)],
                ])[0]
                .Alone;
    }

    /// <summary>Those that have a name and subjects.</summary>
    public List<Study> Groups { get; }

    /// <summary>That of the test which is fixed beforehand; null if it could not be made.</summary>
    public double? P { get; }

    public GroupComparison Comparison { get; }

    public List<GroupContrast> Contrasts { get; } = [];

    /// <summary>For the models whose scores are all known.</summary>
    public Dictionary<int, (PermutedP Fits, PermutedP Scores)> Tested { get; } = [];

    public bool IsShare => !results.HasRepeats();

    public double? AdjustedP(GroupContrast pair) =>
        Holm.Adjusted(Contrasts.ConvertAll(contrast => (double?)contrast.P))[Contrasts.IndexOf(pair)];

    /// <summary>A menu of one item tests nothing. Without repeats, the outline's count leaves those out.</summary>
    public double MeanChoices(Study group) =>
        IsShare && results.Facts.Outline?.Menus is [_, ..] menus
            ? group.Scored.Average(subject => menus[subject.Design])
            : group.Scored.Average(subject => subject.Observations);

    private double Measure(SubjectResult subject) =>
        IsShare ? (subject.Rational.Value == 0 ? 1 : 0) : subject.Rational.Lower;

    private void TestModels(List<SubjectResult> subjects)
    {
        var models = results
            .Options.EachModel()
            .Where(model => subjects.TrueForAll(subject => subject.Models[model].Score.Value is not null))
            .ToList();
        var scores = models.ConvertAll(model =>
            subjects.Select(subject => (double)subject.Models[model].Score.Lower).ToArray()
        );
        var fits = scores.ConvertAll(each => Array.ConvertAll(each, score => score == 0 ? 1.0 : 0));
        var p = Comparison.PValues([.. fits, .. scores]);
        foreach (var (place, model) in models.Index())
            Tested[model] = (p[place], p[models.Count + place]);
    }
}
