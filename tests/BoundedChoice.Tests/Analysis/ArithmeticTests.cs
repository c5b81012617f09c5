using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Statistics;
using MathNet.Numerics.Distributions;

namespace BoundedChoice.Tests.Analysis;

/// <summary>
/// The arithmetic of p-values and intervals, against printed tables and sums that can be done by hand.
/// </summary>
[TestClass]
public sealed class ArithmeticTests
{
    [TestMethod]
    [DataRow(1, 12.7062)]
    [DataRow(2, 4.3027)]
    [DataRow(3, 3.1824)]
    [DataRow(10, 2.2281)]
    [DataRow(120, 1.9799)]
    public void StudentsMarginIsThatOfTheTables(int freedom, double point) =>
        Assert.AreEqual(point, Estimate.OfStudent(0, 1, freedom).High, 5e-5);

    /// <summary>The differences in Student's (1908) data on sleep.</summary>
    [TestMethod]
    public void AMeanHasStudentsInterval()
    {
        var (mean, low, high) = Estimate.OfMean([1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4])!.Value;
        Assert.AreEqual(1.58, mean, 1e-12);
        Assert.AreEqual(0.7001142, low, 1e-6);
        Assert.AreEqual(2.4598858, high, 1e-6);
        Assert.IsNull(Estimate.OfMean([1]));
    }

    [TestMethod]
    public void AShareOfEqualWholesIsTheMeanOfTheShares()
    {
        var (share, mean) = (
            Estimate.OfShare([5, 6, 7, 6], [10, 10, 10, 10]),
            Estimate.OfMean([0.5, 0.6, 0.7, 0.6])!.Value
        );
        Assert.AreEqual(mean.Low, share.Low, 1e-12);
        Assert.AreEqual(mean.High, share.High, 1e-12);
        Assert.AreEqual(new Estimate(0.5, 0.5, 0.5), Estimate.OfShare([1, 5], [2, 10]));
    }

    /// <summary>Newcombe (1998), "Two-sided confidence intervals for the single proportion", Table II.</summary>
    [TestMethod]
    [DataRow(81, 263, 0.2553, 0.3662)]
    [DataRow(15, 148, 0.0624, 0.1605)]
    [DataRow(1, 29, 0.0061, 0.1718)]
    public void WilsonsIntervalIsThePublishedOne(int yes, int all, double low, double high)
    {
        var interval = Estimate.Wilson(yes / (double)all, all);
        Assert.AreEqual(low, interval.Low, 5e-5);
        Assert.AreEqual(high, interval.High, 5e-5);
    }

    [TestMethod]
    public void HolmsCorrectionStepsDownAndCountsMissingTests()
    {
        CollectionAssert.AreEqual(
            new double?[] { 0.03, 0.06, 0.06, 0.02 },
            Rounded(Holm.Adjusted([0.01, 0.04, 0.03, 0.005]))
        );
        CollectionAssert.AreEqual(new double?[] { 0.04, null }, Rounded(Holm.Adjusted([0.02, null])));

        static double?[] Rounded(double?[] all) =>
            Array.ConvertAll(all, p => p is { } known ? Math.Round(known, 12) : p);
    }

    [TestMethod]
    public void IndependentScoresSumToTheBinomial()
    {
        var total = TotalScore.OfIndependent([0.5, 0.5], 10);
        Assert.AreEqual(56 / 1024.0, total.ChanceOfAtMost(2), 1e-15);
        Assert.AreEqual(2.5, total.Variance, 1e-12);
        Assert.AreEqual(TotalScore.LeastP, total.ChanceOfAtMost(-1));
    }

    /// <summary>
    /// With scores of 0 and 1 it is Fisher's exact test, and with the scores 0 to 9 Wilcoxon's rank sum.
    /// </summary>
    [TestMethod]
    public void DrawnScoresGiveTheExactTests()
    {
        Assert.AreEqual(17 / 70.0, TotalScore.OfDrawn([4, 4], 4).ChanceOfAtMost(1), 1e-14);
        Assert.AreEqual(7 / 252.0, TotalScore.OfDrawn([.. Enumerable.Repeat(1, 10)], 5).ChanceOfAtMost(13), 1e-14);
    }

    [TestMethod]
    [DataRow(300, 1e-9)]
    [DataRow(400, 2e-3)]
    public void ManyDrawnScoresAreNearTheHypergeometric(int subjects, double slack)
    {
        var total = (int)(0.3 * subjects) - 12;
        Assert.AreEqual(
            Hypergeometric.CDF(1000, 300, subjects, total),
            TotalScore.OfDrawn([700, 300], subjects).ChanceOfAtMost(total),
            slack
        );
    }
}
