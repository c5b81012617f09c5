using BoundedChoice.Analysis.Sampling;
using MathNet.Numerics.Distributions;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// The chance that a model is beyond noise when some subjects follow it, by a normal approximation. A person's *gain*
/// is their twins' mean score less their own, and under each kind of noise the gains must sum to more than the twins'
/// spread allows. A rational person who trembles scores as a trembling twin does.
/// </summary>
/// <param name="sample">Followers and rational people, with twins.</param>
/// <param name="modelsTested">The level of the test is shared among so many, as at Holm's first step.</param>
internal sealed class TestPower(FollowerSample sample, int modelsTested)
{
    /// <summary>A stratum with fewer twins borrows from its neighbours.</summary>
    private const int LeastTwins = 40;

    private readonly double critical = Normal.InvCDF(0, 1, 1 - NoiseTest.Level / modelsTested);

    private readonly TwinMoments[][] strata = sample.Twins!;
    private readonly Dictionary<(NoiseKind, int), TwinMoments> smoothed = [];

    /// <summary>
    /// The interval allows for the sampling error of followers and twins. Null where there are no twins.
    /// </summary>
    public Estimate? At(int subjects, double share) =>
        NoiseTest.Kinds.All(kind => strata[(int)kind].Length > 0)
            ? NoiseTest
                .Kinds.Select(kind => At(kind, share * subjects, (1 - share) * subjects))
                .MinBy(power => power.Value)
            : null;

    private Estimate At(NoiseKind kind, double followers, double others)
    {
        var following = Gains(kind, sample.Followers, person => (person.Score, 0));
        var rational = Gains(kind, sample.Others, person =>
            (Twins(NoiseKind.Tremble, person.Rational).Mean, Twins(NoiseKind.Tremble, person.Rational).Variance)
        );
        var ofTwins = followers * following.OfTwins + others * rational.OfTwins;

        // Totals are whole numbers, and a tie counts against the model.
        var margin = followers * following.Mean + others * rational.Mean - 0.5 - critical * Math.Sqrt(ofTwins);
        var spread = Math.Sqrt(Math.Max(1e-9, followers * following.Variance + others * rational.Variance));
        var drawn = strata[(int)kind].Sum(stratum => (double)stratum.Twins);
        var error =
            1.96
            * Math.Sqrt(
                followers * followers * following.Variance / sample.Followers.Sum(alike => alike.People)
                    + (followers + others) * ofTwins / drawn
            );
        return new Estimate(
            Normal.CDF(0, 1, margin / spread),
            Normal.CDF(0, 1, (margin - error) / spread),
            Normal.CDF(0, 1, (margin + error) / spread)
        );
    }

    /// <summary>Those whose rational score is 0 are not tested, and gain nothing.</summary>
    private (double Mean, double Variance, double OfTwins) Gains(
        NoiseKind kind,
        ScoreCount[] people,
        Func<ScoreCount, (double Mean, double Variance)> scoreOf
    )
    {
        var all = (double)people.Sum(alike => alike.People);
        var (mean, square, ofTwins) = (0.0, 0.0, 0.0);
        foreach (var alike in people.Where(alike => alike.Rational > 0))
        {
            var (own, theirs, weight) = (scoreOf(alike), Twins(kind, alike.Rational), alike.People / all);
            mean += weight * (theirs.Mean - own.Mean);
            square += weight * ((theirs.Mean - own.Mean) * (theirs.Mean - own.Mean) + own.Variance);
            ofTwins += weight * theirs.Variance;
        }

        return (mean, square - mean * mean, ofTwins);
    }

    private TwinMoments Twins(NoiseKind kind, int rational) =>
        smoothed.TryGetValue((kind, rational), out var known)
            ? known
            : smoothed[(kind, rational)] = Smoothed(strata[(int)kind], rational);

    /// <summary>From the strata at this rational score, or else from a line through the nearest.</summary>
    private static TwinMoments Smoothed(TwinMoments[] all, int rational)
    {
        var near = new List<TwinMoments>();
        foreach (var alike in all.GroupBy(stratum => Math.Abs(stratum.Rational - rational)).OrderBy(alike => alike.Key))
        {
            var suffices =
                near.Exists(stratum => stratum.Rational == rational)
                || near.DistinctBy(stratum => stratum.Rational).Count() > 1;
            if (suffices && near.Sum(stratum => (long)stratum.Twins) >= LeastTwins)
                break;

            near.AddRange(alike);
        }

        var centre = Mean(stratum => stratum.Rational);
        var width = Mean(stratum => (stratum.Rational - centre) * (stratum.Rational - centre));
        var slope =
            width < 1e-9 ? 1 : Math.Clamp(Mean(stratum => (stratum.Rational - centre) * stratum.Mean) / width, 0, 1);
        return new TwinMoments(
            rational,
            0,
            Math.Max(0, Mean(stratum => stratum.Mean) + slope * (rational - centre)),
            Mean(stratum => stratum.Variance)
        );

        double Mean(Func<TwinMoments, double> measure) =>
            near.Sum(stratum => Weight(stratum) * measure(stratum)) / near.Sum(Weight);

        static double Weight(TwinMoments stratum) => Math.Min(stratum.Twins, 10 * LeastTwins);
    }
}
