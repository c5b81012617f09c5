using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Groups;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Dev;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class NoiseTests : IDisposable
{
    private readonly WorkerPool pool = new(() => new TunedBackend(), 2, null, default);
    private readonly ChoiceModel[] models = [ModelCatalog.Parse("rs-order"), ModelCatalog.Parse("cla")];

    public void Dispose() => pool.Dispose();

    [TestMethod]
    public void SimulatedTwinsAgreeWithExactOnes()
    {
        var random = new SplitMix(3, 0);
        var subjects = Enumerable
            .Range(0, 80)
            .Select(_ => Simulation.DrawMaximiser("", Design.Parse("4"), NoiseKind.Logit, 0.3, random))
            .ToList();
        var (exact, simulated) = (Test(subjects, null), Test(subjects, 20_000));
        foreach (var model in exact.Models)
        {
            foreach (var kind in (NoiseKind[])[NoiseKind.Tremble, NoiseKind.Logit])
            {
                var (known, drawn) = (exact[model, kind], simulated[model, kind]);
                Assert.AreEqual(("exact", "simulated"), (known.Method, drawn.Method));
                Assert.AreEqual(known.ExpectedHitRate!.Value, drawn.ExpectedHitRate!.Value, 0.012);
                Assert.AreEqual(known.ExpectedMeanScore!.Value, drawn.ExpectedMeanScore!.Value, 0.02);
                Assert.AreEqual(known.P!.Value, drawn.P!.Value, 0.06);
            }
        }
    }

    [TestMethod]
    public void NoiseIsSeldomCalledAModelAndFollowersAreFound()
    {
        using var study = new Laboratory(Design.Parse("4"));
        Assert.IsLessThanOrEqualTo(
            1,
            study
                .Tests(study.People.Varied(null), 10)
                .Count(test => test.Models.Exists(model => test.IsBeyondNoise(model) == true))
        );
        Assert.IsTrue(
            study
                .Tests(study.WithFollowers("rs-order", 37, strength: 1, 0.02), 3)
                .TrueForAll(test => test.IsBeyondNoise(study.PlaceOf("rs-order")) == true)
        );
    }

    [TestMethod]
    public void MemoryAndVaryingTastesAreNoFindingButFollowersWithMemoryAre()
    {
        using var study = new Laboratory(Design.Parse("4").Repeated(4));
        List<NoiseTest> tests =
        [
            .. study.Tests(People.Remembering(study.People.Noisy(NoiseKind.Tremble, 0.4), 0.6), 2),
            .. study.Tests(study.People.Orders(2), 1),
        ];
        Assert.DoesNotContain(NoiseVerdict.Finding, tests.SelectMany(test => test.Models.Select(test.VerdictOn)));
        var followers = People.Remembering(study.WithFollowers("rs-order", 37, strength: 1, 0.1), 0.6);
        Assert.AreEqual(NoiseVerdict.Finding, study.Tests(followers, 1)[0].VerdictOn(study.PlaceOf("rs-order")));
    }

    [TestMethod]
    public void TheStatedPowerIsHighWhereFollowersAreFoundAndLowWhereTheyAreNot()
    {
        using var study = new Laboratory(Design.Parse("4"));
        var stated = study.Test(study.People.Noisy(NoiseKind.Tremble, 0.35), 0, statesPower: true);
        var powers = ((string[])["cla", "rs-asym"])
            .Select(name =>
            {
                var model = study.PlaceOf(name);
                var level = stated.DesignPower!.Samples.Single(sample => sample.Model == model).Level;
                var found = study
                    .Tests(study.WithFollowers(name, 37, strength: 1, level), 4)
                    .Count(test => test.IsBeyondNoise(model) == true);
                return (Stated: stated.PowerFor(model)!.Value.Value, Found: found);
            })
            .ToList();
        Assert.IsTrue(powers is [(< 0.35, <= 1), (> 0.7, >= 3)], string.Join(' ', powers));
    }

    [TestMethod]
    public void CopiesOfAMeasureCostNoCorrection()
    {
        double[] scores = [.. Enumerable.Range(0, 20).Select(place => place % 7 + place % 2 * 2.0)];
        double[] other = [.. Enumerable.Range(0, 20).Select(place => place / 2 % 3 * 1.0)];
        var comparison = new GroupComparison(
            [
                .. scores.Select(
                    (_, place) => new SubjectResult($"{place}", [], 0, default!, []) { Group = $"{place % 2}" }
                ),
            ],
            1
        );
        var copied = comparison.PValues([scores, scores, scores])[0];
        Assert.AreEqual(copied.Alone, copied.Corrected);
        Assert.IsGreaterThan(copied.Alone, comparison.PValues([scores, other])[0].Corrected);
    }

    [TestMethod]
    public void TheSumOverSubsetsGivesTheRationalScore()
    {
        using var plain = Support.Subjects.Pool("z3-optimize");
        for (var seed = 0; seed < 40; seed++)
        {
            var profile = Simulation.Uniform(
                Design.Of(Support.Subjects.Random(seed, 3 + seed % 4, 4 + seed % 4)).Repeated(1 + seed % 3),
                new SplitMix(seed, 0)
            );
            Assert.AreEqual(
                plain.First.Open(profile).Score(ModelCatalog.Parse("rc")).Value,
                new RationalSubsets(profile.Domain.Items).Score(Wins.Of(profile.SingleChoices))
            );
        }
    }

    [TestMethod]
    public void WilsonsIntervalsAreNewcombes()
    {
        // Newcombe (1998), Table II, example (a): 56 of 70 against 48 of 80.
        var (difference, ratio) = Selten.Recovered(Estimate.Wilson(56 / 70.0, 70), Estimate.Wilson(48 / 80.0, 80));
        Assert.AreEqual(0.0524, difference.Low, 5e-5);
        Assert.AreEqual(0.3339, difference.High, 5e-5);
        Assert.IsTrue(ratio is { Low: > 1 and < 1.2, High: > 1.5 and < 1.8 });
        Assert.AreEqual(0.1611, Estimate.Wilson(0, 20).High, 5e-5);
        Assert.IsTrue(
            double.IsInfinity(Selten.Recovered(Estimate.Wilson(0.5, 20), Estimate.Wilson(0, 100)).Ratio!.Value.High)
        );
    }

    [TestMethod]
    public void GroupsArePairedWherePeopleAreInBoth()
    {
        // Everyone scores one more in the second group, which the wide spread between people hides unless they are
        // paired.
        double[] scores = [.. Enumerable.Range(0, 16).Select(place => 10.0 * (place / 2) + place % 2)];
        Assert.AreEqual(2 / 256.0, Compare(place => $"{place / 2}").PValues([scores])[0].Alone, 0.003);
        Assert.IsGreaterThan(0.5, Compare(place => $"{place}").PValues([scores])[0].Alone);

        static GroupComparison Compare(Func<int, string> idOf) =>
            new(
                [
                    .. Enumerable
                        .Range(0, 16)
                        .Select(place => new SubjectResult(idOf(place), [], 0, default!, [])
                        {
                            Group = $"{place % 2}",
                        }),
                ],
                1
            );
    }

    private NoiseTest Test(List<Subject> subjects, int? draws)
    {
        var designs = new DesignIndex(subjects, []);
        var results = SubjectScores.Of(pool, designs, models);
        var finder = new TwinFinder(
            new Sampler(pool, models, new SamplingOptions(Exact: false, draws, Seed: 1)),
            designs
        );
        return new NoiseTest(
            results,
            models,
            NoiseTest.Kinds.Select(kind => finder.Find(new Study(results, Population.All), kind))
        );
    }
}
