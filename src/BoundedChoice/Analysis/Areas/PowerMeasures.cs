using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>The subjects who answered one design, and how random subjects score on it.</summary>
internal sealed record Cohort(ScoreDistribution Random, IReadOnlyList<Score> Scores);

/// <summary>From the scores of people and of random choosers to the figures of <see cref="Power"/>.</summary>
internal static class PowerMeasures
{
    /// <summary>For a population whose members are known.</summary>
    public static Power Of(IReadOnlyList<Cohort> population, IntervalMethod method)
    {
        var scores = population.SelectMany(cohort => cohort.Scores).ToList();
        var power = OfDesigns(population) with
        {
            Subjects = scores.Count,
            HitRate = Verdicts.Share(scores.Select(score => score.IsBelow(1))),
            PassRate = Verdicts.Share(population.SelectMany(Passes)),
        };
        if (power is { HitRate: { } hitRate, Area: { } area })
        {
            var selten =
                method == IntervalMethod.Wilson
                    ? Selten.Recovered(Estimate.Wilson(hitRate, scores.Count), AreaInterval(population, area))
                    : Selten.Of(hitRate, scores.Count, area, AreaVariance(population), method);
            power = power with { Difference = selten.Difference, Ratio = selten.Ratio };
        }
        if (method == IntervalMethod.Wilson)
            power = power with { PassInterval = power.WilsonPassRate };
        if (power is { HitRate: not null, Area: not null, PassRate: not null, IsCutoffOpen: false })
            return power;

        var stop = scores
            .Select(score => score.Stop)
            .Concat(population.Select(cohort => cohort.Random.Stop))
            .Foremost();
        return power with { Stop = stop, Status = stop == StopReason.None ? SearchStatus.Infeasible : stop.Status() };
    }

    /// <summary>With nobody in the population there are no rates, but the designs still have an area.</summary>
    public static Power OfDesigns(IReadOnlyList<Cohort> cohorts)
    {
        if (cohorts.Count == 0)
            return new Power();
        var simulated = cohorts.Where(cohort => !cohort.Random.IsExact).ToList();
        return new Power
        {
            Area = MeanArea(cohorts),
            Method = MethodName(simulated.Count, cohorts.Count),
            Draws = simulated.Min(cohort => (long?)cohort.Random.Total),
            Cutoffs = RangeOfCutoffs(cohorts),
            IsCutoffOpen = cohorts.Any(cohort => cohort.Random.LeastCutoff != cohort.Random.GreatestCutoff),
        };
    }

    /// <summary>Where it is not known who belongs, no rate is known, nor the weights of several designs.</summary>
    public static Power OfOpenPopulation(IReadOnlyList<Cohort> cohorts, int knownMembers, StopReason stop)
    {
        var power = OfDesigns(cohorts) with { Subjects = knownMembers, Stop = stop, Status = stop.Status() };
        return cohorts.Count == 1 ? power : power with { Area = null };
    }

    private static IEnumerable<bool?> Passes(Cohort cohort)
    {
        var (least, greatest) = (cohort.Random.LeastCutoff, cohort.Random.GreatestCutoff);
        return cohort.Scores.Select(score => ScoreDistribution.Passes(score, least, greatest));
    }

    private static double? MeanArea(IReadOnlyList<Cohort> cohorts)
    {
        if (cohorts.Any(cohort => cohort.Random.Area is null))
            return null;
        return cohorts.Sum(cohort => cohort.Scores.Count * cohort.Random.Area)
            / cohorts.Sum(cohort => cohort.Scores.Count);
    }

    /// <summary>
    /// Samples share their random numbers, so their errors are added as if they moved together, which never understates
    /// them.
    /// </summary>
    private static double AreaVariance(IReadOnlyList<Cohort> cohorts) =>
        Math.Pow(
            Samples(cohorts).Sum(sample => sample.Weight * Math.Sqrt(sample.Area * (1 - sample.Area) / sample.Draws)),
            2
        );

    /// <summary>
    /// An exact area has no error. The samples' ends are averaged, for the same reason as their errors are added.
    /// </summary>
    private static Estimate AreaInterval(IReadOnlyList<Cohort> cohorts, double area)
    {
        var (low, high) = (area, area);
        foreach (var sample in Samples(cohorts))
        {
            var own = Estimate.Wilson(sample.Area, sample.Draws);
            low += sample.Weight * (own.Low - own.Value);
            high += sample.Weight * (own.High - own.Value);
        }

        return new Estimate(area, low, high);
    }

    /// <summary>
    /// One for each simulated design, but one for all that are thinned. Those are drawn independently, so their
    /// weighted mean is no less precise than one sample of the least draws / weight among them.
    /// </summary>
    private static IEnumerable<Sample> Samples(IReadOnlyList<Cohort> cohorts) =>
        from cohort in cohorts
        where !cohort.Random.IsExact
        group cohort by cohort.Random.IsThinned ? null : cohort into alike
        let subjects = (double)alike.Sum(cohort => cohort.Scores.Count)
        select new Sample(
            MeanArea([.. alike])!.Value,
            alike.Min(cohort => (double)cohort.Random.Total * subjects / cohort.Scores.Count),
            subjects / cohorts.Sum(cohort => cohort.Scores.Count)
        );

    private static CutoffRange? RangeOfCutoffs(IReadOnlyList<Cohort> cohorts)
    {
        var least = cohorts.Min(cohort => cohort.Random.LeastCutoff);
        var greatest = cohorts.Select(cohort => cohort.Random.GreatestCutoff).ToList();
        return greatest.Contains(null) ? null : new CutoffRange(least!.Value, greatest.Max()!.Value);
    }

    public static string MethodName(int simulated, int designs)
    {
        if (simulated == 0)
            return "exact";
        return simulated == designs ? "simulated" : "mixed";
    }

    /// <summary>The mean area of some designs, the draws that it is worth, and their share of the subjects.</summary>
    private sealed record Sample(double Area, double Draws, double Weight);
}
