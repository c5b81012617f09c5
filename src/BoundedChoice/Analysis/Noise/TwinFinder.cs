using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// Finds subjects' twins: noisy utility maximisers from a fitted mixture, on the same design and exactly as far from
/// rational. How much is done depends on sizes alone, never on the clock.
/// </summary>
internal sealed class TwinFinder(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Sampling sampling)
{
    // The work at each level, in the units of NoisyDraws.Cost, and the bounds on the draws that it buys a design.
    private const double LevelBudget = 500_000;
    private const int LeastDraws = 60;

    // The work on scoring twins, in the units of AreaPlan.CostOfSubject, and the bounds on the twins of a subject.
    private const double TwinBudget = 30_000;
    private const int LeastTwins = 5;
    private const int MostTwins = 250;
    private const int MostTwinsInStratum = 20_000;

    private const int MostCellsByDefault = 2000;
    private const int MostRefinements = 8;
    private const int MostExactDesignsKept = 400;

    private readonly TwinSampler sampler = new(pool, sampling.Seed);
    private readonly TwinScorer scorer = new(pool, models);
    private readonly Dictionary<string, ExactTwins> exact = [];

    /// <param name="group">The group's name, if it has one.</param>
    /// <param name="kind">The kind of noise.</param>
    /// <param name="subjects">The group's subjects; only their designs and rational scores are used.</param>
    /// <param name="designs">The designs, by number.</param>
    public TwinSet Find(
        string? group,
        NoiseKind kind,
        IReadOnlyList<SubjectResult> subjects,
        IReadOnlyList<Design> designs
    )
    {
        var scored = subjects.Where(subject => subject.IsAnalysed).ToList();
        if (!scored.TrueForAll(subject => Covers(designs[subject.Design])))
            return new TwinSet(group, kind, [], StopReason.None) { IsOutOfScope = true };
        var stop = scored.Select(subject => subject.Rational.Stop).Foremost();
        if (stop != StopReason.None || scored.TrueForAll(subject => subject.Rational.Value == 0))
            return new TwinSet(group, kind, [], stop);

        var planned = scored
            .GroupBy(subject => subject.Design)
            .Where(alike => IsAffordable(designs[alike.Key]))
            .Select(alike => Plan(alike, designs[alike.Key], alike.Count() / (double)scored.Count, kind))
            .ToList();
        var simulated = planned.FindAll(design => !design.IsExact);
        var levels = ReachingLevels(kind, simulated);
        if (sampler.Stop != StopReason.None)
            return new TwinSet(group, kind, [], sampler.Stop);

        var mixture = Mixture.Fit(
            levels.Length,
            planned.SelectMany(
                design => design.Subjects,
                (design, stratum) => (Likelihood(kind, design, stratum.Key, levels), stratum.Value)
            )
        );
        var strata = planned
            .Where(design => design.IsExact)
            .SelectMany(design => ExactStrata(kind, design, levels, mixture))
            .ToList();
        strata.AddRange(SimulatedStrata(kind, simulated, levels, mixture));
        return sampler.Stop == StopReason.None
            ? new TwinSet(group, kind, [.. strata])
            : new TwinSet(group, kind, [], sampler.Stop);
    }

    /// <summary>
    /// A twin takes one item whatever the default, so it is no match for those who could do otherwise.
    /// </summary>
    private static bool Covers(Design design) => design.Answers == AnswerKinds.OneItem && !design.HasDefaults;

    /// <summary>On a large design the test takes far longer than the scores, so there it has to be asked for.</summary>
    private bool IsAffordable(Design design) =>
        sampling.Draws is not null
        || design.Domain.Cells <= (NoisyDraws.IsCheap(design) ? MostCellsByDefault : AreaPlan.MostCellsScored);

    private TwinDesign Plan(IGrouping<int, SubjectResult> alike, Design design, double share, NoiseKind kind)
    {
        var isExact =
            kind != NoiseKind.Probit
            && sampling.Draws is null
            && ExactTwins.Suits(design)
            && (sampling.Exact || AreaPlan.Default(design, 0, share / pool.First.Backend.Cost).Draws is null);
        var draws = (int)Math.Max(LeastDraws, LevelBudget * share / NoisyDraws.Cost(design));
        var subjects = new SortedDictionary<int, int>(alike.CountBy(subject => subject.Rational.Lower).ToDictionary());
        return new TwinDesign(alike.Key, design, subjects, isExact, draws);
    }

    /// <summary>
    /// On a long design the scores at one level lie close together, and an observed one may fall between two levels or
    /// below all.
    /// </summary>
    private double[] ReachingLevels(NoiseKind kind, List<TwinDesign> designs)
    {
        var levels = Mixture.Levels;
        sampler.Prepare(kind, designs, levels);
        for (var round = 0; round < MostRefinements && sampler.Stop == StopReason.None; round++)
        {
            var added = designs
                .SelectMany(design => design.Subjects.Keys, (design, score) => LevelToAdd(kind, design, score, levels))
                .OfType<double>()
                .Distinct()
                .ToList();
            if (added.Count == 0)
                break;
            levels = [.. levels.Concat(added).OrderDescending()];
            sampler.Prepare(kind, designs, levels);
        }
        return levels;
    }

    /// <summary>Null if the score is within reach, or only rare, or above what uniform choice gives.</summary>
    private double? LevelToAdd(NoiseKind kind, TwinDesign design, int score, double[] descending)
    {
        var histograms = Array.ConvertAll(descending, level => sampler.Histogram(kind, design, level));
        if (
            Array.Exists(histograms, histogram =>
                histogram.Count > 0 && histogram.Keys.Min() <= score && score <= histogram.Keys.Max()
            )
        )
        {
            return null;
        }
        var above = Array.FindLastIndex(histograms, histogram => histogram.Count > 0 && histogram.Keys.Min() > score);
        if (above < 0)
            return null;
        return above == descending.Length - 1
            ? descending[above] / 3
            : Math.Sqrt(descending[above] * descending[above + 1]);
    }

    private double[] Likelihood(NoiseKind kind, TwinDesign design, int score, double[] levels) =>
        design.IsExact
            ? ExactOn(design.Design, levels).Likelihood(kind, score)
            : Array.ConvertAll(levels, level =>
                sampler.Histogram(kind, design, level).GetValueOrDefault(score) / (double)design.Draws
            );

    private ExactTwins ExactOn(Design design, double[] levels)
    {
        var key = $"{design.Key} {string.Join(' ', levels)}";
        if (exact.TryGetValue(key, out var known))
            return known;
        if (exact.Count >= MostExactDesignsKept)
            exact.Clear();
        return exact[key] = new ExactTwins(pool, design, levels);
    }

    private IEnumerable<Stratum> ExactStrata(NoiseKind kind, TwinDesign design, double[] levels, double[] mixture) =>
        design
            .Subjects.Keys.Where(score => score > 0)
            .Select(score => new Stratum(
                design.Number,
                score,
                Twins: 0,
                ExactOn(design.Design, levels).Scores(kind, score, mixture, scorer)
            ));

    private List<Stratum> SimulatedStrata(NoiseKind kind, List<TwinDesign> designs, double[] levels, double[] mixture)
    {
        var each = TwinsOfSubject(designs);
        var most = Math.Max(MostTwinsInStratum, sampling.Draws ?? 0);
        var drawn = sampler.Draw(kind, designs, levels, mixture, subjects =>
            (int)Math.Min((long)each * subjects, most)
        );
        var found = designs
            .Zip(drawn)
            .SelectMany(
                design => design.Second.Where(stratum => stratum.Value.Count > 0),
                (design, stratum) => (design.First.Number, Rational: stratum.Key, Profiles: stratum.Value)
            )
            .ToList();
        var twins = found
            .SelectMany(stratum => stratum.Profiles, (stratum, profile) => new Twin(profile, stratum.Rational))
            .ToList();
        var scores = scorer.ScoreAll(twins.Count, place => twins[place]);

        var strata = new List<Stratum>();
        var first = 0;
        foreach (var (design, rational, profiles) in found)
        {
            var own = first..(first + profiles.Count);
            strata.Add(
                new Stratum(
                    design,
                    rational,
                    profiles.Count,
                    Array.ConvertAll(scores, model => TwinScores.Of(model[own], _ => 1))
                )
            );
            first += profiles.Count;
        }
        return strata;
    }

    private int TwinsOfSubject(List<TwinDesign> designs)
    {
        var subjects = designs.ConvertAll(design =>
            design.Subjects.Where(stratum => stratum.Key > 0).Sum(stratum => stratum.Value)
        );
        if (sampling.Draws is { } draws)
            return Math.Max(LeastTwins, (int)Math.Ceiling(draws / Math.Max(1.0, subjects.Sum())));
        var cost =
            designs.Zip(subjects, (design, count) => count * AreaPlan.CostOfSubject(design.Design)).Sum()
            * pool.First.Backend.Cost;
        return (int)Math.Clamp(TwinBudget / cost, LeastTwins, MostTwins);
    }
}
