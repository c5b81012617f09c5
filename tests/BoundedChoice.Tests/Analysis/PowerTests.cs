using System.Numerics;
using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using static BoundedChoice.Tests.Support.Subjects;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public class PowerTests
{
    private static readonly ChoiceModel[] Six = [.. ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name))];

    // The printed r and a have four places, which leaves a ratio uncertain by up to 0.00005 / a.
    [TestMethod]
    [DataRow(82, .0488, .0119, -0.002, 0.076, 3.742, 4.460)]
    [DataRow(82, .0488, .0077, 0.002, 0.080, 5.892, 6.784)]
    [DataRow(82, .9146, .3689, 0.495, 0.596, 2.396, 2.563)]
    [DataRow(82, .6219, .3471, 0.187, 0.363, 1.642, 1.941)]
    [DataRow(167, .0958, .0030, 0.055, 0.130, 31.249, 32.617)]
    [DataRow(167, .0958, .0027, 0.056, 0.131, 34.760, 36.202)]
    [DataRow(167, .0898, .0016, 0.052, 0.125, 55.215, 57.035)]
    [DataRow(167, 1, 1, 0, 0, 1, 1)]
    [DataRow(167, .6227, .2094, 0.352, 0.475, 2.839, 3.109)]
    public void PaperIntervalsReproduceItsTable2(
        int n,
        double r,
        double a,
        double differenceLow,
        double differenceHigh,
        double ratioLow,
        double ratioHigh
    )
    {
        var (difference, ratio) = Selten.Of(r, n, a, 0, IntervalMethod.Paper);
        foreach (
            var (printed, found) in ((double, double)[])
                [
                    (differenceLow, difference.Low),
                    (differenceHigh, difference.High),
                    (ratioLow, ratio!.Value.Low),
                    (ratioHigh, ratio.Value.High),
                ]
        )
        {
            Assert.AreEqual(printed, found, 0.001);
        }
    }

    [TestMethod]
    public void DeltaIntervalsAreWiderAndGrowWithTheErrorOfASimulatedArea()
    {
        Assert.AreEqual(6.06, Margin(Selten.Of(.0488, 82, .0077, 0, IntervalMethod.Delta).Ratio!.Value), 0.005);
        var (difference, ratio) = Selten.Of(0.5, 100, 0.2, 0.0016, IntervalMethod.Delta);
        Assert.AreEqual(1.96 * Math.Sqrt(0.0025 + 0.0016), Margin(difference), 1e-12);
        Assert.AreEqual(1.96 * 2.5 * Math.Sqrt(0.01 + 0.04), Margin(ratio!.Value), 1e-12);
    }

    [TestMethod]
    [DataRow("4", 864, "24 192 264 264 7776 7176", "2 1 1 1 0 0")]
    [DataRow("5:2,4,5", 43_712, "120 5440 15640 18200 5242880 1102480", "3 2 1 1 0 0")]
    public void ExactDistributionsReproduceTheCutoffsOfTable4(string text, int classes, string fits, string cutoffs)
    {
        using var pool = Pool(threads: 2);
        var distributions = RandomScores(pool, Design.Parse(text), Six, exact: false);
        Assert.AreEqual(classes, new SubjectClasses(Design.Parse(text), default).Count);
        Assert.AreEqual(fits, string.Join(' ', distributions.Select(random => random.CountAt(0))));
        Assert.AreEqual(cutoffs, string.Join(' ', distributions.Select(random => random.Cutoff)));
    }

    [TestMethod]
    public void ClassesWithWeightsEqualListingEverySubject()
    {
        using var pool = Pool();
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var design = Design.Of(Random(seed, 3 + seed % 2, 3, untidy: seed % 3 > 0));
            var exact = RandomScores(pool, design, Six);
            var everyone = EverySubject(design).Select(pool.First.Open).ToList();
            foreach (var (model, random) in Six.Zip(exact))
            {
                AreSameSet(
                    everyone
                        .CountBy(subject => subject.Score(model).Lower)
                        .Select(group => (group.Key, (BigInteger)group.Value)),
                    random.Counts.Select(entry => (entry.Key.Lower, entry.Value)),
                    $"seed {seed}"
                );
            }
        }
    }

    [TestMethod]
    public void SubjectsWithDifferentDesignsAreEachHeldToTheirOwn()
    {
        ScoreDistribution easy = Distribution(true, 50, 50),
            hard = Distribution(false, 0, 1, 99);
        var power = PowerMeasures.Of(
            [new(easy, [Exactly(0)]), new(hard, [Exactly(0), Exactly(1), Exactly(2)])],
            IntervalMethod.Delta
        );
        Assert.AreEqual(
            (4, 0.5, 0.125, "mixed", new CutoffRange(0, 2), null, 0.5),
            (power.Subjects, power.HitRate, power.Area, power.Method, power.Cutoffs, power.Cutoff, power.PassRate)
        );
    }

    [TestMethod]
    public void UndefinedAndUnknownFiguresAreLeftEmpty()
    {
        var never = Distribution(false, 0, 0, 0, 200);
        var zero = PowerMeasures.Of([new(never, [Exactly(0)])], IntervalMethod.Delta);
        Assert.AreEqual((1, null), (zero.Difference?.Value, zero.Ratio));

        var nobody = PowerMeasures.OfDesigns([new(never, [Exactly(0)])]);
        Assert.AreEqual((0, null, 0, null), (nobody.Subjects, nobody.HitRate, nobody.Area, nobody.PassRate));

        var open = PowerMeasures.Of([new(never, [new Score(SearchStatus.Timeout, 0, 2)])], IntervalMethod.Delta);
        Assert.AreEqual((null, 1, SearchStatus.Timeout), (open.HitRate, open.PassRate, open.Status));

        var cutShort = Distribution(false, 1, 0, 95);
        cutShort.Add(ScoreClass.Of(Score.Between(1, null, StopReason.Timeout)), 4);
        Assert.AreEqual((0.01, null), (cutShort.Area, cutShort.Cutoff));
    }

    [TestMethod]
    [DataRow("5", 1)]
    [DataRow("5:2,4,5", 6)]
    [DataRow("4", 300)]
    [DataRow("3", 100_000)]
    public void TheRepresentativeIsTheGreatestImage(string text, int most)
    {
        var domain = Design.Parse(text).Domain;
        var random = new SplitMix(7, most);
        foreach (var _ in Enumerable.Range(0, 100))
        {
            // Two values alone make many ties among the leading cells.
            var profile = new Profile(domain, [.. domain.AllCells().Select(_ => random.Below(8) == 0 ? 0 : most)]);
            var representative = Symmetry.Represent(profile).Representative;
            foreach (var map in Symmetry.Of(domain).Maps)
                Assert.IsLessThanOrEqualTo(0, profile.Before(map).Counts.SequenceCompareTo(representative.Counts));
        }
    }

    internal static IEnumerable<Subject> EverySubject(Design design) =>
        design
            .Showings()
            .Aggregate(
                (IEnumerable<Observation[]>)
                    [
                        [],
                    ],
                (partial, menu) =>
                    partial.SelectMany(
                        _ => menu.Menu.ToArray(),
                        (rows, item) => (Observation[])[.. rows, new(menu.Menu, item)]
                    )
            )
            .Select(rows => new Subject("", design.Alternatives, [.. rows]));

    private static Score Exactly(int score) => new(SearchStatus.Complete, score, score);

    private static ScoreDistribution Distribution(bool exact, params int[] counts)
    {
        var random = new ScoreDistribution(exact);
        foreach (var (score, count) in counts.Index())
            random.Add(ScoreClass.Of(Exactly(score)), count);
        return random;
    }

    private static double Margin(Estimate estimate) => estimate.High - estimate.Value;
}
