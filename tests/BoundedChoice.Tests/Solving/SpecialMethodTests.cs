using System.Numerics;
using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Tests.Solving;

/// <summary>Each method that stands in for a search, against the plain back end or a listing.</summary>
[TestClass]
public sealed class SpecialMethodTests
{
    private static readonly Deadline Never = new(null, default);

    [TestMethod]
    [DataRow(4, 9)]
    [DataRow(9, 25)]
    [DataRow(13, 30)]
    public void TheSumOverSubsetsGivesTheScoreAndABestOrder(int items, int menus)
    {
        using var plain = Subjects.Pool("z3-optimize");
        for (var seed = 0; seed < 4; seed++)
        {
            var subject = Subjects.Random(seed, items, menus, untidy: true);
            foreach (var model in Models("rc swaps"))
            {
                var problem = new Problem(Profile.Of(subject), model);
                var (subsets, rows) = (new RationalSubsets(problem.Domain.Items), Wins.Of(problem.Demands));
                var score = plain.First.Open(subject).Score(model).Value;
                Assert.AreEqual(score, subsets.Score(rows), subject.Id);
                Assert.AreEqual(score, problem.Mistakes(new RationalPrimitive(subsets.Order(rows))), subject.Id);
            }
        }
    }

    [TestMethod]
    [DataRow(Semantics.Definition)]
    [DataRow(Semantics.Complete)]
    public void LeanEncodingsAndAnnealingReachThePlainScore(Semantics semantics)
    {
        using var tuned = Subjects.Pool();
        using var plain = Subjects.Pool("z3-optimize");
        for (var seed = 0; seed < 6; seed++)
        {
            var subject = Subjects.Random(seed, 6, 28, untidy: true);
            foreach (var model in ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name, semantics)))
            {
                var score = plain.First.Open(subject).Score(model);
                var profile = Profile.Of(subject);
                Assert.AreEqual(
                    score,
                    new SubjectSolver(tuned.First, profile, shared: null).Score(model),
                    $"{subject.Id} {model.Name}"
                );

                // Annealing keeps the second rationale linear, which costs nothing unless it may have cycles.
                var search = new ScoreSearch(new Problem(profile, model), Never);
                if (model.Name == "rs-asym" || Annealing.For(search.Problem) is not { } annealing)
                    continue;
                annealing.Advance(4_000_000, search);
                Assert.AreEqual(score.Value, search.Upper, $"{subject.Id} {model.Name}");
            }
        }
    }

    [TestMethod]
    public void FewerPairsRevealWhatTheFullEncodingDoes()
    {
        using var pool = Subjects.Pool();
        var facts = 0;
        foreach (var seed in Enumerable.Range(0, 40))
        {
            var opened = pool.First.Open(Subjects.Random(seed, 7 + seed % 3, 6 + seed % 12));
            foreach (var model in Models("rs-order rs-acyc rs-asym"))
            {
                var score = opened.Score(model);
                var full = opened
                    .Examine(model, score, new Inquiry { Reveals = true, Limit = 0 })
                    .Revealed!.Value.Value;
                CollectionAssert.AreEqual(full, opened.Reveal(model, score).Value, $"seed {seed}, {model.Name}");
                facts += full.Length;
            }
        }
        Assert.IsGreaterThan(50, facts);
    }

    [TestMethod]
    public void RankingOnlySomePairsGivesThePlainScore()
    {
        using var tuned = Subjects.Pool();
        using var plain = Subjects.Pool("z3-optimize");
        for (var seed = 0; seed < 12; seed++)
        {
            // Small menus round a ring leave long cycles with no shortcut.
            var random = new Random(seed);
            var menus = Enumerable
                .Range(0, 40)
                .Select(row =>
                    new[] { 0, 1, 2 + seed % 3 }
                        .Take(random.Next(2, 4))
                        .Select(step => $"{(row + step) % 17}")
                        .ToArray()
                );
            var subject = Subject.Create(
                $"seed {seed}",
                menus.Select(menu => (menu, menu[random.Next(2) * random.Next(menu.Length)]))
            );
            Assert.IsFalse(Profile.Of(subject).Domain.Pairs.IsComplete);
            foreach (var model in Models("rc swaps rs-order rs-acyc rs-asym cla oc", Subjects.EverySemantics[seed % 3]))
            {
                Assert.AreEqual(
                    plain.First.Open(subject).Score(model),
                    tuned.First.Open(subject).Score(model),
                    $"{subject.Id} {model.Name}"
                );
            }
        }
    }

    [TestMethod]
    [DataRow(4, Semantics.Complete)]
    [DataRow(5, Semantics.Definition)]
    public void ATableGivesThePlainScore(int items, Semantics semantics)
    {
        using var plain = Subjects.Pool("z3-optimize");
        foreach (var model in Models("rs-order rs-acyc rs-asym maximal:ties", semantics).Where(model => model.HasTable))
        {
            var table = new TableSource(items, model).Make();
            for (var seed = 0; seed < 15; seed++)
            {
                var subject = Subjects.Random(seed, items, 26 - seed, untidy: seed % 2 == 0);
                var search = new ScoreSearch(new Problem(Profile.Of(subject), model), Never);
                table.Close(search);
                Assert.AreEqual(
                    plain.First.Open(subject).Score(model),
                    search.Result(default),
                    $"{subject.Id} {model.Name}"
                );
            }
        }
    }

    /// <summary>The count comes from a search through all 5^10 ways for two rationales to share ten pairs.</summary>
    [TestMethod]
    public void TheTableOfShortlistsHasEveryGreatestSetOfChoices() =>
        Assert.AreEqual(26_348, new TableSource(5, ModelCatalog.Parse("rs-asym")).Make().Count);

    [TestMethod]
    [DataRow(4, 9)]
    [DataRow(11, 25)]
    public void EachLaneHasItsOwnRationalScore(int items, int menus)
    {
        var design = Design.Of(Subjects.Random(1, items, menus, untidy: true)).Keeping(false, false);

        var profiles = Enumerable
            .Range(0, 35)
            .Select(lane => Simulation.Uniform(design, new SplitMix(1, lane)))
            .ToList();
        var scores = new RationalLanes(design.Domain).Scores(profiles.Select(profile => profile.Counts.ToArray()));

        foreach (var (lane, profile) in profiles.Index())
        {
            Assert.AreEqual(
                new RationalSubsets(design.Domain.Items).Score(Wins.Of(profile.SingleChoices)),
                scores[lane]
            );
        }
    }

    [TestMethod]
    public void CountsAreThoseOfListing()
    {
        using var pool = Subjects.Pool();
        for (var seed = 0; seed < 12; seed++)
        {
            var general = GeneralBruteForce.Subject(seed, 4);
            foreach (var model in Models(string.Join(' ', GeneralBruteForce.Names)))
                AssertCounted(pool, general, model);
            var subject = Subjects.Random(seed, seed % 4 == 0 ? 5 : 4, seed % 4 == 0 ? 22 : 9, untidy: seed % 2 == 1);
            foreach (
                var model in Models(
                    "rc rs-order rs-acyc rs-asym cla oc cla:floor=2 oc:wide=3",
                    Subjects.EverySemantics[seed % 3]
                )
            )
            {
                AssertCounted(pool, subject, model);
            }
        }
    }

    [TestMethod]
    public void ALargeFormulaIsCountedAsItIsListed()
    {
        using var pool = Subjects.Pool();
        var subject = Simulation.Draw(
            "s",
            Design.Parse("7:2,3,4"),
            ModelCatalog.Parse("rs-order"),
            0.05,
            new SplitMix(1, 1),
            Never
        );
        foreach (var model in Models("rs-order rs-acyc rs-asym oc"))
            AssertCounted(pool, subject, model);
    }

    [TestMethod]
    public void OrdersAreCountedWithoutVisitingEach()
    {
        // Six separate pairs. Under cla each has 3 ways; under overload any threshold from 2 will do.
        using var pool = Subjects.Pool();
        var opened = pool.First.Open(Subjects.Parse("ab:a cd:c ef:e gh:g ij:i kl:k"));
        const long Orders = 479_001_600 / 64;
        foreach (var (model, count) in Models("cla oc overload").Zip([Orders * 729, Orders * 729, Orders * 11]))
        {
            Assert.AreEqual(
                count,
                opened.Enumerate(model, opened.Score(model), Selection.All, long.MaxValue, null).Count
            );
        }
    }

    [TestMethod]
    public void ACountMayPassAnyMachineWord()
    {
        // 15 separate pairs leave 30! / 2^15 orders. Under shortlisting a shown pair has 4 ways, and any other 9.
        using var space = new Workspace();
        var file = space.Write(
            "in/a.csv",
            "menu,choice\n" + string.Concat(Enumerable.Range(0, 15).Select(pair => $"a{pair} b{pair},a{pair}\n"))
        );
        var orders = Enumerable.Range(1, 30).Aggregate(BigInteger.One, (product, factor) => product * factor) >> 15;
        Assert.AreEqual(
            $"{orders}",
            Workspace.Run("enumerate", file, "--count", "--models", "rc").Column("primitives")
        );
        var relations = BigInteger.Pow(3, 2 * (435 - 15)) * BigInteger.Pow(4, 15);
        Assert.AreEqual(
            $"{relations}",
            Workspace.Run("enumerate", file, "--count", "--all", "--models", "rs-asym").Column("primitives")
        );
        var limited = Workspace.Run(
            "enumerate",
            file,
            "--count",
            "--all",
            "--limit",
            "77",
            "--models",
            "rc,rs-asym,cla"
        );
        Assert.AreEqual(("77 77 77", "limit limit limit"), (limited.Column("primitives"), limited.Column("status")));

        Workspace
            .Run(
                "run",
                file,
                "--out",
                space["out"],
                "--models",
                "rc",
                "--limit",
                $"{long.MaxValue}",
                "--no-primitives",
                "--no-power",
                "--population",
                "all"
            )
            .Expect(0);
        Assert.AreEqual($"{orders}", space.Csv("out/subjects.csv").Single()["rc_undominated"]);
    }

    [TestMethod]
    public void ASubjectInsideTheCutoffsRangeHasNoVerdict()
    {
        var random = new ScoreDistribution(isExact: false);
        random.Add(ScoreClass.Of(Score.Between(4, 7, StopReason.Limit)), 100);
        var outside = PowerMeasures.Of(
            [new Cohort(random, [Score.Exactly(3), Score.Exactly(7)])],
            IntervalMethod.Wilson
        );
        Assert.AreEqual(
            (0.5, new CutoffRange(4, 7), null, SearchStatus.Limit),
            (outside.PassRate, outside.Cutoffs, outside.Cutoff, outside.Status)
        );
        foreach (var inside in (int[])[4, 6])
        {
            Assert.IsNull(
                PowerMeasures.Of([new Cohort(random, [Score.Exactly(inside)])], IntervalMethod.Wilson).PassRate
            );
        }
    }

    [TestMethod]
    public void AModelNeverScoresAboveOneThatItExtends()
    {
        using var plain = Subjects.Pool("z3-optimize");
        var models = Subjects
            .EverySemantics.SelectMany(semantics => Models("rc rs-order rs-acyc rs-asym cla oc oc:floor=2", semantics))
            .ToList();
        for (var seed = 0; seed < 8; seed++)
        {
            var opened = plain.First.Open(Subjects.Random(seed, 5, 20, untidy: seed % 2 == 0));
            foreach (var outer in models)
            {
                foreach (var inner in models.Where(outer.Extends))
                {
                    Assert.IsFalse(
                        opened.Score(outer).Value > opened.Score(inner).Value,
                        $"seed {seed} {outer.Name} {inner.Name}"
                    );
                }
            }
        }
    }

    private static ChoiceModel[] Models(string names, Semantics semantics = default) =>
        Array.ConvertAll(names.Split(' '), name => ModelCatalog.Parse(name, semantics));

    private static void AssertCounted(WorkerPool pool, Subject subject, ChoiceModel model)
    {
        const int Most = 30_000;
        var opened = new SubjectSolver(pool.First, Profile.Of(subject), shared: null);
        var score = opened.Score(model);
        Assert.AreEqual(
            opened.Enumerate(model, score, Selection.All, Most, _ => { }),
            opened.Enumerate(model, score, Selection.All, Most, null),
            $"{subject.Id} {model.Name}"
        );
    }
}
