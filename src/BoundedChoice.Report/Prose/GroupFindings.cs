using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;

namespace BoundedChoice.Report.Prose;

/// <summary>
/// Whether a dataset's groups differ. One test is fixed beforehand, and needs no correction: the share who are rational
/// or, where menus repeat and hardly anyone is, the mean rational score. The other models' tests are corrected
/// together.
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
    public string MeasureName =>
        (IsShare, HasDeferrals) switch
        {
            (true, false) => "share who are rational",
            (true, true) => "share who never defer and are rational",
            (false, false) => "mean number of mistakes under rational choice",
            (false, true) => "mean number of deferrals and other mistakes under rational choice",
        };
    public double?[] AdjustedContrasts =>
        field ??= Holm.Adjusted(Contrasts.ConvertAll(contrast => (double?)contrast.P));

    public string Pairing =>
        Comparison.Paired == 0
            ? "Nobody is in two groups."
            : $"The test is paired: it takes each id in several groups ({Comparison.Paired:N0} of them) for one "
                + "person.";

    private bool HasDeferrals => results.Facts.Shape.Answers.HasFlag(AnswerKinds.Deferral);

    public Finding Finding()
    {
        if (headline is not { } p)
        {
            return new Finding(
                "The groups could not be compared",
                compared.Count < 2 ? "Fewer than two have subjects." : $"Their {MeasureName} is not known."
            );
        }
        var differs = p < NoiseTest.Level;
        var title =
            $"The {MeasureName} {(differs ? "differs" : "does not differ significantly")} between the "
            + $"{compared.Count} groups";
        if (Contrasts is [var only])
        {
            return new Finding(
                differs
                    ? $"The {MeasureName} is greater where {results.Options.Input.Reading.GroupColumn} is "
                        + $"{only.First.Group} than where it is {only.Second.Group}"
                    : title,
                $"It is {Describe(only)}; {Words.PValue(p)}."
            );
        }
        var clear = Contrasts.Where((_, place) => AdjustedContrasts[place] < NoiseTest.Level).ToList();
        var more =
            !differs ? " Small groups can hide a large difference."
            : clear is [] ? ""
            : $" Of the {Contrasts.Count} pairs, {clear.Count} clearly "
                + $"{(clear.Count == 1 ? "differs" : "differ")}. In the widest it is "
                + $"{Describe(clear.MaxBy(pair => pair.First.Mean - pair.Second.Mean)!)}.";
        return new Finding(title, $"Over all groups, {Words.PValue(p)}.{more}");
    }

    /// <summary>What a reader must know of the comparison itself.</summary>
    public IEnumerable<string> Cautions()
    {
        if (results.Facts.Dropped > 0)
        {
            yield return $"{Words.Count(results.Facts.Dropped, "row")} with no choice "
                + $"{(results.Facts.Dropped == 1 ? "was" : "were")} dropped, "
                + "so only the choices that were made are compared.";
        }
        if (HasDeferrals)
        {
            yield return "Anyone who deferred counts as not rational here, "
                + "so a group that could defer seems less rational for that reason alone. "
                + "To compare only the choices that were made, leave out --missing keep.";
        }
        var unplaced = results.Study.Scored.Count(subject => subject.Group == Subject.NoGroup);
        if (unplaced > 0)
        {
            yield return $"Rows with no group, from {Words.Count(unplaced, "subject")}, "
                + $"are shown as {Subject.NoGroup} and enter no comparison.";
        }
        if (results.Facts.Outline is { LeftOut: > 0 and var few })
        {
            yield return $"{Words.LeftOut(few, results.Options.Input.LeastChoices)} A group with nobody left is "
                + "not shown.";
        }
        if (Comparison.Paired > 0)
            yield return $"{Pairing} If they are different people, give --subject-column the group's column too.";
        if (
            compared.OrderBy(MeanChoices).ToList() is [var fewest, .., var most]
            && MeanChoices(most) > 1.05 * MeanChoices(fewest)
        )
        {
            yield return $"Subjects made {MeanChoices(fewest):0.#} choices on average in group {fewest.Group}, "
                + $"and {MeanChoices(most):0.#} in group {most.Group}. With fewer it is easier to be rational. "
                + "--min-choices leaves out those who made too few.";
        }
    }

    /// <summary>A menu of one item tests nothing. Without repeats, the outline's count leaves those out.</summary>
    private double MeanChoices(Study group) =>
        IsShare && results.Facts.Outline?.Menus is [_, ..] menus
            ? group.Scored.Average(subject => menus[subject.Design])
            : group.Scored.Average(subject => subject.Observations);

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

    private string Describe(GroupContrast pair)
    {
        var interval = pair.Difference is { } gap
            ? $", a difference of {Gap(gap.Value)}{(IsShare ? " points" : "")} (95% interval {Gap(gap.Low)} to "
                + $"{Gap(gap.High)})"
            : "";
        return $"{Show(pair.First.Mean)} in group {pair.First.Group} and {Show(pair.Second.Mean)} in group "
            + $"{pair.Second.Group}{interval}";
    }

    public string OtherModels()
    {
        var others = Tested.Keys.Where(model => !results.Options.Models[model].IsRationalChoice).ToList();
        if (others is [])
            return "";

        var differing = others.FindAll(model =>
            Math.Min(Tested[model].Fits.Corrected, Tested[model].Scores.Corrected) < NoiseTest.Level
        );
        var finding = differing is []
            ? "do not differ significantly in perfect fits or mean score"
            : $"differ in perfect fits or mean score under {results.Options.TitlesWithNames(differing)}";
        return $"Rational choice aside, the groups {finding} (5%, corrected for all the models' tests).";
    }
}
