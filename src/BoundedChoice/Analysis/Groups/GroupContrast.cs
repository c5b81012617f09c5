using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;

namespace BoundedChoice.Analysis.Groups;

/// <summary>Two groups on one measure.</summary>
/// <param name="First">The group with the greater mean.</param>
/// <param name="Second">The other.</param>
/// <param name="Difference">Of their means, with a 95% interval; null where there are too few people for one.</param>
/// <param name="P">From permuting these two groups alone.</param>
internal sealed record GroupContrast(GroupMean First, GroupMean Second, Estimate? Difference, double P)
{
    public static GroupContrast Of(Study one, Study other, Func<SubjectResult, double> measure, bool isShare, long seed)
    {
        List<SubjectResult> both = [.. one.Scored, .. other.Scored];
        var comparison = new GroupComparison(both, seed);
        var means = ((Study[])[one, other])
            .Select(group => new GroupMean(group.Group!, group.Scored.Count, group.Scored.Average(measure)))
            .OrderByDescending(group => group.Mean)
            .ToList();
        var (first, second) = (means[0], means[1]);
        var difference =
            isShare && comparison.Paired == 0
                ? Selten
                    .Recovered(
                        Estimate.Wilson(first.Mean, first.Subjects),
                        Estimate.Wilson(second.Mean, second.Subjects)
                    )
                    .Difference
                : ByPerson(both, first, second, measure);
        if (isShare && difference is { } gap)
            difference = gap with { Low = Math.Max(-1, gap.Low), High = Math.Min(1, gap.High) };
        return new GroupContrast(
            first,
            second,
            difference,
            comparison
                .PValues([
                    [.. both.Select(measure)],
                ])[0]
                .Alone
        );
    }

    /// <summary>
    /// People are independent, so the variance is the sum of the squares of their pulls on the difference. That is
    /// Welch's variance where nobody is in both groups, and the paired one where all are.
    /// </summary>
    private static Estimate? ByPerson(
        List<SubjectResult> both,
        GroupMean first,
        GroupMean second,
        Func<SubjectResult, double> measure
    )
    {
        var freedom = Math.Min(first.Subjects, second.Subjects) - 1;
        if (freedom < 1)
            return null;

        var pulls = both.GroupBy(subject => subject.Id)
            .Select(person =>
                person.Sum(subject => subject.Group == first.Group ? Pull(subject, first) : -Pull(subject, second))
            );
        return Estimate.OfStudent(first.Mean - second.Mean, pulls.Sum(pull => pull * pull), freedom);

        double Pull(SubjectResult subject, GroupMean group) =>
            (measure(subject) - group.Mean) / Math.Sqrt(group.Subjects * (group.Subjects - 1.0));
    }
}

internal sealed record GroupMean(string Group, int Subjects, double Mean);
