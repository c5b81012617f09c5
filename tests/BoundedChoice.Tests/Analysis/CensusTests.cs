using BoundedChoice.Analysis;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class CensusTests : IDisposable
{
    private readonly WorkerPool pool = new(() => new TunedBackend(), 2, null, default);
    private readonly ChoiceModel[] models = [ModelCatalog.Parse("rs-order"), ModelCatalog.Parse("oc")];

    public void Dispose() => pool.Dispose();

    [TestMethod]
    [DataRow("4", 1)]
    [DataRow("4:2", 3)]
    [DataRow("3", 4)]
    public void ASubjectIsFoundInItsOwnClass(string text, int repeats)
    {
        var design = Design.Parse(text).Repeated(repeats);
        var classes = new SubjectClasses(design, default);
        foreach (var draw in Enumerable.Range(0, 200))
        {
            var profile = Simulation.Uniform(design, new SplitMix(5, draw));
            var images = design.Symmetries.Select(profile.Before).ToList();
            CollectionAssert.Contains(images, classes[classes.IndexOf(profile)].Profile);
        }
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

    [TestMethod]
    public void TwinsScoreAlikeWithTheAreasCensusAndWithNone()
    {
        var subjects = Enumerable
            .Range(0, 20)
            .Select(number =>
                Simulation.DrawMaximiser("", Design.Parse("4"), NoiseKind.Logit, 0.4, new SplitMix(3, number))
            )
            .ToList();
        var designs = new DesignIndex(subjects, models);
        var study = new Study(SubjectScores.Of(pool, subjects, designs, models), Population.All);
        var censuses = new Censuses();
        var census = censuses.Take(designs.Designs[0], default);
        var areas = new Areas(pool, AreaPlan.Exact(designs.Designs[0]), models, Slice.Whole, census);
        areas.Measure([new IndexRange(0, areas.Subjects)], (_, _) => { });

        Assert.IsTrue(Enumerable.Range(0, census.Classes.Count).All(index => census.ScoresOf(index) is not null));
        foreach (var kind in NoiseTest.Kinds)
        {
            var alone = Weights(kind, new Censuses());
            Assert.IsNotEmpty(alone);
            CollectionAssert.AreEqual(alone, Weights(kind, censuses));
        }

        List<double> Weights(NoiseKind kind, Censuses known) =>
            [
                .. new TwinFinder(pool, models, new Sampling(Exact: false, null, Seed: 1)) { Censuses = known }
                    .Find(study, kind, designs)
                    .Strata.SelectMany(stratum => stratum.Models)
                    .SelectMany(model => model.Weights),
            ];
    }

    [TestMethod]
    public void BoundsAreNotRememberedAsScores()
    {
        var census = new Censuses().Take(Design.Parse("3"), default);
        census.Remember(0, [Score.Exactly(1), Score.Between(0, 2, StopReason.Timeout)]);
        Assert.IsNull(census.ScoresOf(0));
    }
}
