using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>Whether a dataset's groups differ, in words.</summary>
internal sealed class GroupFindings(DatasetResults results, GroupTests tests)
{
    public string MeasureName =>
        (tests.IsShare, HasDeferrals) switch
        {
            (true, false) => "share who are rational",
            (true, true) => "share who never defer and are rational",
            (false, false) => "mean number of mistakes under rational choice",
            (false, true) => "mean number of deferrals and other mistakes under rational choice",
        };

    public string Pairing =>
        tests.Comparison.Paired == 0
            ? "Nobody is in two groups."
            : $"The test of rationality is paired: it takes each id in several groups ({tests.Comparison.Paired:N0} of them) for one "
                + "person.";

    /// <summary>A group in which nobody could have been inconsistent. Its scores say nothing of its people.</summary>
    private DatasetResults? Untestable =>
        results.Groups.Find(group => !results.IsUnplaced(group.Study.Group) && group.TestsNobody());

    private bool HasDeferrals => results.HasDeferrals();

    public Finding Finding()
    {
        if (results.IsOfFrequencies)
            return new FrequencyFindings(results).OfGroups();
        if (results.TestsNobody())
        {
            return new Finding(
                "These choices cannot show whether any group is rational",
                "No subject could have been inconsistent, whatever they chose."
            );
        }
        if (Untestable is { } safe)
        {
            return new Finding(
                "These choices cannot show whether the groups are equally rational",
                $"Nobody in group {safe.Study.Group} could have been inconsistent, whatever they chose."
            );
        }
        if (tests.P is not { } p)
        {
            return new Finding(
                "The groups could not be compared",
                tests.Groups.Count < 2 ? "Fewer than two have subjects." : $"Their {MeasureName} is not known."
            );
        }
        var differs = p < NoiseTest.Level;
        var title =
            $"The {MeasureName} {(differs ? "differs" : "does not differ significantly")} between the "
            + $"{tests.Groups.Count} groups";
        if (tests.Contrasts is [var only])
        {
            return new Finding(
                differs
                    ? $"The {MeasureName} is greater where {results.Options.Input.Reading.GroupColumn} is "
                        + $"{only.First.Group} than where it is {only.Second.Group}"
                    : title,
                $"It is {Describe(only)}; {Words.PValue(p)}."
            );
        }
        var clear = tests.Contrasts.FindAll(pair => tests.AdjustedP(pair) < NoiseTest.Level);
        var more =
            !differs ? " Small groups can hide a large difference."
            : clear is [] ? ""
            : $" Of the {tests.Contrasts.Count} pairs, {clear.Count} clearly "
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
            yield return "Rational choice counts each deferral as a mistake, though a model of deferral may explain it. "
                + "So a group that could defer scores worse for that reason alone. "
                + "To compare only the choices that were made, leave out --missing keep.";
        }
        var unplaced = results.Study.Scored.Count(subject => results.IsUnplaced(subject.Group));
        if (unplaced > 0)
        {
            yield return $"Rows with no group, from {Words.Count(unplaced, "subject")}, "
                + $"have {Subject.NoGroup} as their group in the CSV files. They enter no comparison, and have no report.";
        }
        if (results.Facts.Outline is { LeftOut: > 0 and var few })
        {
            yield return $"{Words.LeftOut(few, results.Options.Input.LeastChoices)} A group with nobody left is "
                + "not shown.";
        }
        if (tests.Comparison.Paired > 0)
            yield return $"{Pairing} If they are different people, give --subject-column the group's column too.";
        if (
            tests.Groups.OrderBy(tests.MeanChoices).ToList() is [var fewest, .., var most]
            && tests.MeanChoices(most) > 1.05 * tests.MeanChoices(fewest)
        )
        {
            yield return $"Subjects made {tests.MeanChoices(fewest):0.#} choices on average in group {fewest.Group}, "
                + $"and {tests.MeanChoices(most):0.#} in group {most.Group}. With fewer it is easier to be rational. "
                + "--min-choices leaves out those who made too few.";
        }
    }

    private string Show(double mean) => tests.IsShare ? Words.Percent(mean) : $"{mean:0.00}";

    private string Gap(double difference) =>
        (tests.IsShare ? $"{100 * difference:0.0}" : $"{difference:0.00}").Replace('-', '−');

    private string Describe(GroupContrast pair)
    {
        var interval = pair.Difference is { } gap
            ? $", a difference of {Gap(gap.Value)}{(tests.IsShare ? " points" : "")} (95% interval {Gap(gap.Low)} to "
                + $"{Gap(gap.High)})"
            : "";
        return $"{Show(pair.First.Mean)} in group {pair.First.Group} and {Show(pair.Second.Mean)} in group "
            + $"{pair.Second.Group}{interval}";
    }

    public string OtherModels()
    {
        if (Untestable is { } safe)
            return $"Nobody in group {safe.Study.Group} could have been inconsistent, so a difference from it below shows nothing about people.";
        var others = tests.Tested.Keys.Where(model => !results.Options.Models[model].IsRationalChoice).ToList();
        if (others is [])
            return "";

        var differing = others.FindAll(model =>
            Math.Min(tests.Tested[model].Fits.Corrected, tests.Tested[model].Scores.Corrected) < NoiseTest.Level
        );
        var finding = differing is []
            ? "do not differ significantly in perfect fits or mean score"
            : $"differ in perfect fits or mean score under {results.Options.TitlesWithNames(differing)}";
        return $"Rational choice aside, the groups {finding} (5%, corrected for all the models' tests).";
    }
}
