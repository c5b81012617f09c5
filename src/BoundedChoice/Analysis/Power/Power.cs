using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The subjects who answered one design, and how random subjects score on it.</summary>
internal sealed record Cohort(ScoreDistribution Random, IReadOnlyList<Score> Scores);

internal readonly record struct CutoffRange(int Least, int Greatest);

/// <summary>
/// One model's record against random choice in one population. A null is a figure that is undefined or not known.
/// </summary>
public sealed record Power
{
    internal Power() { }

    /// <summary>The size of the population.</summary>
    public int Subjects { get; private init; }

    /// <summary>The share of it with score 0.</summary>
    public double? HitRate { get; private init; }

    /// <summary>The same share among random subjects.</summary>
    public double? Area { get; private init; }

    /// <summary>exact, simulated, or mixed where designs differ in that.</summary>
    internal string Method { get; private init; } = "";

    /// <summary>The fewest draws on any simulated design.</summary>
    internal long? Draws { get; private init; }

    /// <summary>Selten's difference.</summary>
    public Estimate? Difference { get; private init; }

    /// <summary>Selten's ratio.</summary>
    public Estimate? Ratio { get; private init; }

    /// <summary>Each subject is held to the cut-off of their own design.</summary>
    internal CutoffRange? Cutoffs { get; private init; }

    /// <summary>Whether the bounds on random subjects leave some design's cut-off unsettled.</summary>
    internal bool IsCutoffOpen { get; private init; }

    /// <summary>The share who pass Bronars' test.</summary>
    public double? PassRate { get; private init; }

    /// <summary>Only under Wilson's method.</summary>
    internal Estimate? PassInterval { get; private init; }

    /// <summary>Why a figure is missing, if a search is to blame.</summary>
    public StopReason Stop { get; private init; }

    /// <summary>Complete, unless a figure is missing for want of a score.</summary>
    public SearchStatus Status { get; private init; }

    /// <summary>The score that a subject must stay below, if it is the same for all.</summary>
    public int? Cutoff => Cutoffs is { } range && range.Least == range.Greatest ? range.Least : null;

    /// <summary>For a population whose members are known.</summary>
    internal static Power Of(IReadOnlyList<Cohort> population, IntervalMethod method)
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
        if (method == IntervalMethod.Wilson && power.PassRate is { } passRate)
            power = power with { PassInterval = Estimate.Wilson(passRate, scores.Count) };
        if (power is { HitRate: not null, Area: not null, PassRate: not null, IsCutoffOpen: false })
            return power;

        var stop = scores
            .Select(score => score.Stop)
            .Concat(population.Select(cohort => cohort.Random.Stop))
            .Foremost();
        return power with { Stop = stop, Status = stop == StopReason.None ? SearchStatus.Infeasible : stop.Status() };
    }

    /// <summary>With nobody in the population there are no rates, but the designs still have an area.</summary>
    internal static Power OfDesigns(IReadOnlyList<Cohort> cohorts)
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
    internal static Power OfOpenPopulation(IReadOnlyList<Cohort> cohorts, int knownMembers, StopReason stop)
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
    /// Designs share their random numbers, so errors are added as if they moved together, which never understates them.
    /// </summary>
    private static double AreaVariance(IReadOnlyList<Cohort> cohorts)
    {
        var subjects = (double)cohorts.Sum(cohort => cohort.Scores.Count);
        if (Pooled(cohorts) is { } pooled)
            return pooled.Weight * pooled.Weight * pooled.Area * (1 - pooled.Area) / pooled.Draws;
        var error = 0.0;
        foreach (var (random, scores) in cohorts.Where(cohort => !cohort.Random.IsExact))
        {
            var area = random.Area!.Value;
            error += scores.Count / subjects * Math.Sqrt(area * (1 - area) / (double)random.Total);
        }
        return error * error;
    }

    /// <summary>
    /// An exact area has no error. The others' ends are averaged, for the same reason as their errors are added.
    /// </summary>
    private static Estimate AreaInterval(IReadOnlyList<Cohort> cohorts, double area)
    {
        var subjects = (double)cohorts.Sum(cohort => cohort.Scores.Count);
        if (Pooled(cohorts) is { } pooled)
        {
            var (mean, low, high) = Estimate.Wilson(pooled.Area, pooled.Draws);
            return new Estimate(area, area + pooled.Weight * (low - mean), area + pooled.Weight * (high - mean));
        }
        var interval = Estimate.Around(area, 0);
        foreach (var (random, scores) in cohorts.Where(cohort => !cohort.Random.IsExact))
        {
            var own = Estimate.Wilson(random.Area!.Value, (double)random.Total);
            var weight = scores.Count / subjects;
            interval = new Estimate(
                area,
                interval.Low + weight * (own.Low - own.Value),
                interval.High + weight * (own.High - own.Value)
            );
        }
        return interval;
    }

    /// <summary>
    /// Thinned designs are drawn independently, so their weighted mean is no less precise than one sample of
    /// the least draws / weight among them. Null where designs are not thinned.
    /// </summary>
    private static PooledArea? Pooled(IReadOnlyList<Cohort> cohorts)
    {
        var thinned = cohorts.Where(cohort => cohort.Random.IsThinned).ToList();
        if (thinned.Count == 0)
            return null;
        var subjects = (double)thinned.Sum(cohort => cohort.Scores.Count);
        var draws = thinned.Min(cohort => (double)cohort.Random.Total * subjects / cohort.Scores.Count);
        return new PooledArea(MeanArea(thinned)!.Value, draws, subjects / cohorts.Sum(cohort => cohort.Scores.Count));
    }

    private static CutoffRange? RangeOfCutoffs(IReadOnlyList<Cohort> cohorts)
    {
        var least = cohorts.Min(cohort => cohort.Random.LeastCutoff);
        var greatest = cohorts.Select(cohort => cohort.Random.GreatestCutoff).ToList();
        return greatest.Contains(null) ? null : new CutoffRange(least!.Value, greatest.Max()!.Value);
    }

    internal static string MethodName(int simulated, int designs)
    {
        if (simulated == 0)
            return "exact";
        return simulated == designs ? "simulated" : "mixed";
    }

    /// <summary>The mean area of some designs, the draws that it is worth, and their share of the subjects.</summary>
    private sealed record PooledArea(double Area, double Draws, double Weight);
}
