using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

internal enum IntervalMethod
{
    /// <summary>Two-sided 95% by the delta method, with the sampling error of a simulated area.</summary>
    Delta,

    /// <summary>
    /// As in Table 2 of Akgün and Gerasimou (2026): 1.645 standard errors, over the root of the area for the ratio.
    /// </summary>
    Paper,
}

internal readonly record struct Estimate(double Value, double Margin)
{
    public double Low => Value - Margin;

    public double High => Value + Margin;
}

/// <summary>
/// One model's record against random choice in one population. A null is a figure that is undefined or not known.
/// </summary>
internal sealed record Power
{
    public required int Subjects { get; init; }

    public required double? HitRate { get; init; }

    public required double? Area { get; init; }

    /// <summary>exact, simulated, or mixed where designs differ in that.</summary>
    public required string Method { get; init; }

    /// <summary>The fewest draws on any simulated design.</summary>
    public required long? Draws { get; init; }

    public required Estimate? Difference { get; init; }

    public required Estimate? Ratio { get; init; }

    /// <summary>The least and greatest cut-off. Each subject is held to that of their own design.</summary>
    public required (int Least, int Greatest)? Cutoffs { get; init; }

    public required double? PassRate { get; init; }

    /// <summary>Complete, unless a figure is missing because a search was cut short.</summary>
    public required SearchStatus Status { get; init; }

    public int? Cutoff => Cutoffs is var (least, greatest) && least == greatest ? least : null;

    /// <summary>
    /// Selten's measures from the hit rate r of n subjects and the area a, whose estimate has the given variance.
    /// </summary>
    public static (Estimate Difference, Estimate? Ratio) Selten(
        double r,
        int n,
        double a,
        double variance,
        IntervalMethod method
    )
    {
        var squared = r * (1 - r) / n;
        var (difference, ratio) =
            method == IntervalMethod.Paper
                ? (1.645 * Math.Sqrt(squared), 1.645 * Math.Sqrt(squared / a))
                : (1.96 * Math.Sqrt(squared + variance), 1.96 * Math.Sqrt(squared + r * r * variance / (a * a)) / a);
        return (
            new Estimate(r - a, difference),
            a > 0 && double.IsFinite(ratio) && double.IsFinite(r / a) ? new Estimate(r / a, ratio) : null
        );
    }

    /// <param name="subjects">
    /// Each subject's score, whether they belong to the population, and the distribution on their design.
    /// </param>
    /// <param name="method">How to make the intervals.</param>
    public static Power Of(
        IReadOnlyList<(Score Score, bool? Belongs, Func<ScoreDistribution> Random)> subjects,
        IntervalMethod method
    )
    {
        var population = subjects.Where(subject => subject.Belongs == true).ToList();
        var settled = subjects.All(subject => subject.Belongs is not null);

        // With nobody in the population there are no rates, but the designs still have an area.
        var basis = population.Count > 0 ? population : subjects;
        var designs = basis
            .GroupBy(subject => subject.Random(), subject => subject.Score)
            .Select(group =>
                (Random: group.Key, group.Key.Cutoff, Scores: group, Weight: group.Count() / (double)basis.Count)
            )
            .ToList();
        var simulated = designs.FindAll(design => !design.Random.IsExact);
        var area =
            designs.Count > 0
            && designs.TrueForAll(design => design.Random.Area is not null)
            && (settled || designs.Count == 1)
                ? designs.Sum(design => design.Scores.Count() * design.Random.Area) / basis.Count
                : null;

        // Designs share their random numbers, so errors are added as if they moved together, which never understates
        // them.
        var error = simulated.Sum(design =>
            design.Weight
            * Math.Sqrt((design.Random.Area * (1 - design.Random.Area) ?? 0) / (double)design.Random.Total)
        );
        var hitRate = Rate(population.Select(subject => subject.Score.IsBelow(1)));
        var passRate = Rate(
            designs.SelectMany(design =>
                design.Scores.Select(score => design.Cutoff is { } cutoff ? score.IsBelow(cutoff) : null)
            )
        );
        var selten =
            hitRate is { } r && area is { } a
                ? Selten(r, population.Count, a, error * error, method)
                : default((Estimate, Estimate?)?);
        return new Power
        {
            Subjects = population.Count,
            HitRate = hitRate,
            Area = area,
            Method =
                designs.Count == 0 ? ""
                : simulated.Count == 0 ? "exact"
                : simulated.Count == designs.Count ? "simulated"
                : "mixed",
            Draws = simulated.Count == 0 ? null : simulated.Min(design => (long)design.Random.Total),
            Difference = selten?.Item1,
            Ratio = selten?.Item2,
            Cutoffs =
                designs.Count > 0 && designs.TrueForAll(design => design.Cutoff is not null)
                    ? (designs.Min(design => design.Cutoff!.Value), designs.Max(design => design.Cutoff!.Value))
                    : null,
            PassRate = passRate,
            Status =
                settled && (population.Count == 0 || (hitRate is not null && area is not null && passRate is not null))
                    ? SearchStatus.Complete
                : !settled
                || population.Exists(subject => subject.Score.Status == SearchStatus.Timeout)
                || designs.Exists(design => design.Random.Has(SearchStatus.Timeout))
                    ? SearchStatus.Timeout
                : population.Exists(subject => subject.Score.IsUnknown)
                || designs.Exists(design => design.Random.Has(SearchStatus.Limit))
                    ? SearchStatus.Limit
                : SearchStatus.Infeasible,
        };

        double? Rate(IEnumerable<bool?> verdicts) =>
            settled && population.Count > 0 && verdicts.ToList() is var all && !all.Contains(null)
                ? all.Count(verdict => verdict == true) / (double)all.Count
                : null;
    }
}
