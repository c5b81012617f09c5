using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Analysis.Types;
using BoundedChoice.Dev;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class TypeTests
{
    [TestMethod]
    public void WhoCanBeInconsistentEqualsBruteForce()
    {
        var random = new SplitMix(3, 0);
        var all = Design.Parse("5:2,3").Domain.Menus;
        var orders = Symmetry.Permutations(5).ToList();
        var outcomes = new HashSet<bool>();
        for (var trial = 0; trial < 60; trial++)
        {
            var menus = Enumerable.Range(0, 1 + random.Below(4)).Select(_ => all[random.Below(all.Length)]).ToList();
            var subjects = menus.Aggregate(
                (List<Observation[]>)
                    [
                        [],
                    ],
                (some, menu) =>
                    [.. some.SelectMany(_ => menu.ToArray(), (rows, item) => (Observation[])[.. rows, new(menu, item)])]
            );
            var areRational = subjects.ConvertAll(rows =>
                orders.Exists(order => rows.All(row => Array.Find(order, row.Menu.Contains) == row.Choice))
            );
            CollectionAssert.AreEqual(areRational, subjects.ConvertAll(rows => Consistency.IsRational(5, rows)));
            Assert.AreEqual(areRational.Contains(false), Consistency.CanFail(menus));
            outcomes.Add(areRational.Contains(false));
        }
        Assert.HasCount(2, outcomes);
    }

    [TestMethod]
    [DataRow("cla", AnswerKinds.OneItem)]
    [DataRow("rs-order", AnswerKinds.OneItem)]
    [DataRow("sequential", AnswerKinds.OneItem)]
    [DataRow("weak-warp", AnswerKinds.OneItem)]
    [DataRow("outside", AnswerKinds.Deferral)]
    [DataRow("rc:ties", AnswerKinds.Sets)]
    public void AFollowerFitsTheModelAndIsNotRational(string name, AnswerKinds answers)
    {
        var (model, design) = (ModelCatalog.Parse(name), Design.Parse("4").Allowing(answers));
        using var pool = Subjects.Pool();
        using var source = new FollowerSource(model, design, pool.First.NewDeadline());
        var random = new SplitMix(1, 0);
        var means = ((double[])[0.1, 1])
            .Select(strength =>
                Enumerable
                    .Range(0, 80)
                    .Average(_ =>
                    {
                        var person = pool.First.Open(
                            Profile.Of(design.Domain, source.Next(strength, random, attempts: 1000))
                        );
                        Assert.AreEqual(0, person.Score(model).Value);
                        var rational = person.Score(ModelCatalog.Parse("rc")).Lower;
                        Assert.IsGreaterThan(0, rational);
                        return rational;
                    })
            )
            .ToList();
        Assert.IsLessThanOrEqualTo(means[1] + 0.2, means[0]);
    }

    [TestMethod]
    public void AUsualAnswerIsTheMostFrequentAndTiesGoBothWays()
    {
        string[] menu = ["a", "b", "c"];
        var subjects = Enumerable
            .Range(0, 10)
            .Select(number =>
                Subject.Create($"{number}", [(menu, "b"), (menu, "a"), (menu, "b"), (menu[..2], "a"), (menu[..2], "b")])
            );
        var usual = new UsualAnswers(new DesignIndex([.. subjects], []), [], seed: 1);
        var choices = usual.Versions.Subjects.Select(version =>
            string.Concat(version.Observations.Select(row => menu[row.Choice]))
        );
        Subjects.AreSameSet(["ab", "bb"], choices.Distinct());
        Assert.HasCount(5, usual.Rounds);
        Assert.IsFalse(usual.Versions.Designs.Single().HasRepeats);
    }

    [TestMethod]
    public void FollowersAreNamedWithTheirShareAndRationalPeopleAreNot()
    {
        using var lab = new Laboratory(Design.Parse("4"));
        Person[] rational =
        [
            lab.People.Varied(null),
            lab.People.Luce(2.5),
            lab.People.IdealPoint(),
            lab.People.Overlooking(0.2),
        ];
        Assert.IsLessThanOrEqualTo(
            1,
            rational.SelectMany(person => lab.Types(person, 200, 3)).Count(result => result.Named() is not [])
        );

        foreach (var model in (string[])["rs-order", "oc"])
        {
            var result = lab.Types(lab.WithFollowers(model, 60, strength: 0.7, 0.05), 200, 1)[0];
            var named = result.Named().Single();
            Assert.Contains(lab.PlaceOf(model), named.Models);
            Assert.IsTrue(named.Share is { Low: < 0.3 and > 0.1, High: > 0.3 and < 0.55 }, $"{named.Share}");
            var right = Enumerable
                .Range(0, 200)
                .Count(subject => (result.LabelOf(subject)!.Value.Type == named) == (subject < 60));
            Assert.IsGreaterThan(165, right);
        }
    }

    [TestMethod]
    public void ATreatmentWithOtherMenusNeitherMakesNorHidesFollowers()
    {
        using var lab = new Laboratory(Design.Parse("4"));
        var pairs = new People(Design.Parse("4:2")).Noisy(NoiseKind.Tremble, 0.8);
        var careful = People.Alternating(lab.People.Noisy(NoiseKind.Tremble, 0.02), pairs);
        Assert.IsTrue(lab.Types(careful, 300, 3).TrueForAll(result => result.Named() is []));

        var half = People.Alternating(lab.WithFollowers("oc", 300, strength: 1, 0.02), pairs);
        var named = lab.Types(half, 300, 1)[0].Named().Single();
        Assert.IsTrue(named is { Share: { Low: < 0.5 and > 0.3, High: > 0.5 }, Untestable: 150 }, $"{named}");
    }

    [TestMethod]
    public void SlipsThatAllMakeInTheSameMenusAreNoModel()
    {
        var design = Design.Parse("4");
        using var lab = new Laboratory(design);
        var results = lab.Types(study => lab.People.Leaning(new SplitMix(1, study)), 200, 10);
        Assert.IsTrue(results.TrueForAll(result => result.Named() is []));
    }

    [TestMethod]
    public void OnlyUnlikeDesignsThatManySawAreParted()
    {
        var (whole, pairs) = (Design.Parse("5"), Design.Parse("5:2"));
        var lacking = whole.WithMenus([.. whole.Domain.Menus.Skip(2)]);
        int[] subjects = [.. Enumerable.Range(0, 100)];
        Assert.HasCount(1, Strata.Of(subjects, subject => subject < 40 ? lacking : whole));
        Assert.HasCount(1, Strata.Of(subjects, subject => subject < 4 ? pairs : whole));
        var parts = Strata.Of(subjects, subject => subject < 10 ? pairs : (subject < 40 ? lacking : whole));
        CollectionAssert.AreEqual(subjects[..10], parts[0]);
        Assert.HasCount(2, parts);
    }

    [TestMethod]
    [DataRow(false, false)]
    [DataRow(true, false)]
    [DataRow(false, true)]
    public void AnOrderIsShuffledOnlyIfItDiffersBetweenSubjects(bool ofTrials, bool ofPlaces)
    {
        var random = new SplitMix(2, 0);
        string[] menus = ["ba", "cb", "ac", "cab"];
        var rows =
            from subject in Enumerable.Range(0, 30)
            from menu in ofTrials ? random.Shuffled(menus) : menus
            select $"{subject},{(ofPlaces ? string.Concat(random.Shuffled([.. menu])) : menu)},{menu[0]}";
        using var space = new Workspace();
        var dataset = Dataset.Read(space.Write("a.csv", string.Join('\n', rows.Prepend("subject,menu,choice"))));
        Assert.AreEqual(new Shuffling(ofTrials, ofPlaces), Shuffling.Of([.. dataset.Subjects]));
    }

    [TestMethod]
    public void TwoSharesAreComparedAsNormalEstimates()
    {
        TypeShare[] groups = [new([1], new(0.2, 0, 1), 0.06), new([1], new(0.396, 0, 1), 0.08)];
        Assert.AreEqual(0.05, TypeContrast.PValue(groups), 1e-4);
    }
}
