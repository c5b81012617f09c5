using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;

namespace BoundedChoice.Report.Prose;

/// <summary>
/// Whether a dataset's groups differ. One test is fixed beforehand, and needs no correction: the share who are rational
/// or, where menus repeat and hardly anyone is, the mean rational score. The other models' tests are corrected together.
/// </summary>
internal sealed class GroupFindings
{
    /// <summary>With more groups, the pairs are too many to read.</summary>
    private const int MostGroupsContrasted = 8;

    private readonly DatasetResults results;
    private readonly List<Study> compared;
    private readonly double? headline;

    public GroupFindings(DatasetResults results)
    {
        this.results = results;
        compared = results.Study.Groups.FindAll(group => group.Group != Subject.NoGroup && group.Scored.Count > 0);
        List<SubjectResult> subjects = [.. compared.SelectMany(group => group.Scored)];
        var seed = results.Options.Power.Sampling.Seed;
        Comparison = new GroupComparison(subjects, seed);
        if (compared.Count < 2)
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
            compared.Count > MostGroupsContrasted
                ? []
                :
                [
                    .. compared.SelectMany(
                        (_, place) => compared.Skip(place + 1),
                        (one, other) => GroupContrast.Of(one, other, Measure, IsShare, seed)
                    ),
                ];
        headline = Contrasts is [var only]
            ? only.P
            : Comparison
                .PValues([
                    [.. subjects.Select(Measure)],
                ])[0]
                .Alone;
    }

    public GroupComparison Comparison { get; }
    public List<GroupContrast> Contrasts { get; } = [];

    /// <summary>For the models whose scores are all known.</summary>
    public Dictionary<int, (PermutedP Fits, PermutedP Scores)> Tested { get; } = [];

    public bool IsShare => !results.HasRepeats();
    public string MeasureName => IsShare ? "share who are rational" : "mean rational score";
    public double?[] AdjustedContrasts =>
        field ??= Holm.Adjusted(Contrasts.ConvertAll(contrast => (double?)contrast.P));

    public string Pairing =>
        Comparison.Paired == 0
            ? "Nobody is in two groups."
            : $"The test is paired: it takes each id in several groups ({Comparison.Paired:N0} of them) for one person.";

    public List<string> Paragraphs()
    {
        var opening = string.Join(' ', Opening());
        if (headline is null && Tested.Count == 0)
            return [$"{opening} They could not be compared."];

        var pairing =
            Comparison.Paired == 0
                ? ""
                : $" {Pairing} If they are different people, give --subject-column the group's column too.";
        return [$"{opening} {string.Join(' ', Headline())}".TrimEnd(), $"{OtherModels()}{pairing}".Trim()];
    }

    private static string PValue(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.000}";

    private double Measure(SubjectResult subject) =>
        IsShare ? (subject.Rational.Value == 0 ? 1 : 0) : subject.Rational.Lower;

    private string Show(double mean) => IsShare ? Phrases.Percent(mean) : $"{mean:0.00}";

    private string Gap(double difference) =>
        (IsShare ? $"{100 * difference:0.0}" : $"{difference:0.00}").Replace('-', '−');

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

    private IEnumerable<string> Opening()
    {
        var unplaced = results.Study.Subjects.Count(subject => subject.Group == Subject.NoGroup);
        var groups = results.Groups.Count - Math.Sign(unplaced);
        yield return $"{Words.Count(groups, "group")} {(groups == 1 ? "is" : "are")} analysed apart.";
        if (unplaced > 0)
            yield return $"Rows with no group, from {Words.Count(unplaced, "subject")}, are shown as {Subject.NoGroup} and enter no comparison.";
        if (results.Facts.Outline is { LeftOut: > 0 and var few })
            yield return $"{Words.LeftOut(few, results.Options.Input.LeastChoices)} A group with nobody left is not shown.";
    }

    private IEnumerable<string> Headline()
    {
        if (headline is not { } p)
        {
            yield return $"Their {MeasureName} is not known, so it was not compared.";
            yield break;
        }

        var verdict = p < NoiseTest.Level ? "differs" : "does not differ significantly";
        yield return $"The {MeasureName} {verdict} between them ({PValue(p)}).";
        if (Contrasts is [var only])
        {
            yield return $"It is {Describe(only)}.";
            yield break;
        }

        var clear = Contrasts
            .Where((_, place) => p < NoiseTest.Level && AdjustedContrasts[place] < NoiseTest.Level)
            .ToList();
        if (clear is not [])
            yield return $"Of the pairs, {clear.Count} of {Contrasts.Count} differ after Holm's correction. In the widest it is {Describe(clear.MaxBy(pair => pair.First.Mean - pair.Second.Mean)!)}.";
        else if (p >= NoiseTest.Level)
            yield return "Small groups can hide a large difference.";
    }

    private string Describe(GroupContrast pair)
    {
        var interval = pair.Difference is { } gap
            ? $", a difference of {Gap(gap.Value)}{(IsShare ? " points" : "")} (95% interval {Gap(gap.Low)} to {Gap(gap.High)})"
            : "";
        return $"{Show(pair.First.Mean)} in group {pair.First.Group} and {Show(pair.Second.Mean)} in group {pair.Second.Group}{interval}";
    }

    private string OtherModels()
    {
        var others = Tested.Keys.Where(model => !results.Options.Models[model].IsRationalChoice).ToList();
        if (others is [])
            return "";

        var differing = others.FindAll(model =>
            Math.Min(Tested[model].Fits.Corrected, Tested[model].Scores.Corrected) < NoiseTest.Level
        );
        var finding = differing is []
            ? $"Under {results.Options.NamesOf(others)}, they do not differ significantly in perfect fits or mean score"
            : $"They differ in perfect fits or mean score under {results.Options.NamesOf(differing)}";
        return $"{finding} (5%, corrected for all the models' tests).";
    }
}
