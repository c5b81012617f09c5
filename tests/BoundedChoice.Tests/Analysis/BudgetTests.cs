using System.Text;
using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class BudgetTests
{
    private static readonly ChoiceModel[] Models =
    [
        ModelCatalog.Parse("rc"),
        ModelCatalog.Parse("rs-acyc"),
        ModelCatalog.Parse("oc"),
    ];

    [TestMethod]
    [DataRow(1)]
    [DataRow(4)]
    public void SpendingEndsWhereOneThreadWould(int threads)
    {
        using var pool = Subjects.Pool(threads: threads);
        var allowance = new Allowance(100);
        var done = pool.Spend<int>(1000, allowance, (_, job) =>
        {
            Thread.Sleep(job % 3);
            return new(job, job);
        });

        CollectionAssert.AreEqual(Enumerable.Range(0, 15).ToList(), done);
        Assert.AreEqual(-5, allowance.Left);
        Assert.HasCount(8, pool.Spend<int>(1000, new Allowance(100), (_, job) => new(job, 0) { IsLast = job >= 7 }));
    }

    [TestMethod]
    public void TheCacheKeepsToItsCapAndKeepsWhatIsUsed()
    {
        var cache = new ResultCache(1000);
        foreach (var key in Enumerable.Range(0, 100))
        {
            cache.Put(key, $"{key}", 100);
            Assert.IsTrue(cache.TryGet<string>(0, out _));
        }

        Assert.IsInRange(2, 10, Enumerable.Range(0, 100).Count(key => cache.TryGet<string>(key, out _)));
    }

    /// <summary>A cache that holds nothing, on one thread, against a warm one on three.</summary>
    [TestMethod]
    [DataRow(4, 9, 0.0)]
    [DataRow(7, 30, 0.1)]
    public void NoAnalysisDependsOnTheCacheOrTheThreads(int items, int menus, double missed)
    {
        var subjects = Study(items, menus, subjects: 12, missed);
        var given = new Dictionary<string, string> { ["effort"] = "0.01", ["models"] = "rc,rs-acyc+weak-warp,oc" };
        var options = new AnalysisOptions(new Settings(given.GetValueOrDefault));
        using var forgetful = new WorkerPool(() => new TunedBackend(), 1, null, default, cacheBytes: 1);
        using var warm = Subjects.Pool(threads: 3);
        AnalysisInput.Analyse(AreaAnalysis.Instance, subjects, options, warm, _ => { });

        foreach (var analysis in AllAnalyses.InOrder.Where(each => each.Output is not null))
        {
            var rows = Rows(analysis, forgetful);
            Assert.IsNotEmpty(rows);
            Assert.AreEqual(rows, Rows(analysis, warm), analysis.Name);
        }

        string Rows(DatasetAnalysis analysis, WorkerPool pool)
        {
            var rows = new RowBuffer();
            analysis.AddRows(rows, AnalysisInput.Analyse(analysis, subjects, options, pool, _ => { }));
            return Encoding.UTF8.GetString(rows.Bytes);
        }
    }

    [TestMethod]
    public void BoundsHoldTheCutoffOfTheSameDrawsScoredInFull()
    {
        var dataset = new DesignIndex([Subjects.Random(1, 8, 40)], Models);
        var bounded = Areas(dataset, new(Exact: false, null, 1) { Budget = new(0.04) });
        var full = Areas(dataset, new(Exact: false, (int)bounded[0, 0].Total, 1));

        Assert.IsTrue(bounded.IsCut);
        Assert.AreEqual(StopReason.Limit, bounded[0, 1].Stop);
        for (var model = 0; model < Models.Length; model++)
        {
            Assert.AreEqual(full[0, model].Area, bounded[0, model].Area);
            Assert.IsInRange(
                bounded[0, model].LeastCutoff!.Value,
                bounded[0, model].GreatestCutoff!.Value,
                full[0, model].Cutoff!.Value
            );
        }
    }

    [TestMethod]
    public void DesignsWithMissedTrialsShareTheDrawsOfTheWhole()
    {
        var dataset = new DesignIndex(Study(7, 40, subjects: 40, missed: 0.04), Models);
        var shared = Areas(dataset, new(Exact: false, null, 1) { Budget = new(0.1) });

        Assert.IsGreaterThan(25, dataset.Parts.Count);
        Assert.HasCount(1, dataset.Parts.Values.DistinctBy(part => part.Whole));
        foreach (var (design, (whole, _)) in dataset.Parts.Take(6))
        {
            // The whole design's draws, with this design's missed trials left out, scored in full.
            using var pool = Subjects.Pool();
            var (own, plan) = (dataset.Designs[design].Domain, new AreaPlan(whole, null, 1));
            var full = new ScoreDistribution(isExact: false);
            foreach (var draw in Enumerable.Range(0, (int)shared[design, 0].Total))
            {
                Observation[] kept =
                [
                    .. plan.Draw(draw)
                        .Tallies.Select(tally => tally.Observation)
                        .Where(row => own.IndexOf(row.Menu) >= 0),
                ];
                full.Add(ScoreClass.Of(pool.First.Open(Profile.Of(own, kept)).Score(Models[0])), 1);
            }

            Assert.IsGreaterThanOrEqualTo(40, (int)full.Total);
            Assert.IsInRange(
                shared[design, 0].LeastCutoff!.Value,
                shared[design, 0].GreatestCutoff!.Value,
                full.Cutoff!.Value
            );
        }
    }

    [TestMethod]
    public void VeryManyDesignsGetAFewDrawsEachAndMoreWithMoreEffort()
    {
        var dataset = new DesignIndex(
            [.. Enumerable.Range(0, 100).Select(seed => Subjects.Random(seed, 10, 30))],
            Models
        );
        var draws = Array.ConvertAll([0.02, 0.1], effort =>
        {
            var areas = Areas(dataset, new(Exact: false, null, 1) { Budget = new(effort) });
            Assert.IsTrue(areas[99, 2] is { IsThinned: true, Area: not null, Cutoff: null });
            return (int)areas[0, 0].Total;
        });

        Assert.IsGreaterThan(draws[0], draws[1]);
    }

    [TestMethod]
    public void TheSmallestBudgetCutsNothingThatIsExact()
    {
        using var space = new Workspace();
        var file = space.Simulate("a.csv", "4", 12, "--model", "rc", "--noise", "0.3");
        foreach (var (folder, effort) in ((string, string)[])[("usual", "1"), ("least", "0.001")])
            Workspace.Run("run", file, "--out", space[folder], "--effort", effort).Expect(0);

        foreach (var table in (string[])["scores", "counts", "revealed", "power", "predict"])
        {
            Assert.AreEqual(
                File.ReadAllText(space[$"usual/{table}.csv"]),
                File.ReadAllText(space[$"least/{table}.csv"])
            );
        }
        CollectionAssert.AreEqual(ExactTwins("usual"), ExactTwins("least"));
        Assert.HasCount(10, ExactTwins("least"));

        List<string> ExactTwins(string folder) =>
            [.. space.Csv($"{folder}/noise.csv").Where(row => row["method"] == "exact").Select(row => row["p_value"])];
    }

    [TestMethod]
    public void WhatIsLeftOutIsNamedAndMoreEffortMakesIt()
    {
        using var space = new Workspace();
        string[] command =
        [
            "run",
            space.Simulate("a.csv", "7:2,3", 3, "--model", "rc", "--noise", "0.2"),
            "--out",
            space["out"],
            "--models",
            "rc,oc",
            "--no-lists",
        ];
        string[] parts = ["random choosers than usual", "twins", "sample of the choices"];

        Workspace.Run([.. command, "--effort", "0.002"]).Expect(0);
        foreach (var part in parts)
        {
            Assert.MatchesRegex(
                $"{part}[^<]*to save time[^<]*--effort all",
                File.ReadAllText(space["out/report.html"])
            );
        }
        Workspace.Run([.. command, "--effort", "all"]).Expect(0, "1 of 1 datasets are already done");
        Assert.DoesNotContain("to save time", File.ReadAllText(space["out/report.html"]));
        Assert.IsTrue(space.Csv("out/predict.csv").TrueForAll(row => row["status"] == "complete"));
        Workspace.Run([.. command, "--effort", "0"]).Expect(2, "all, or a number");
    }

    [TestMethod]
    public void TheStatedPowerCountsOnlySubjectsWithTwins()
    {
        using var pool = Subjects.Pool();
        var dataset = new DesignIndex(Study(4, 11, subjects: 120, missed: 0), Models);
        var study = new Study(SubjectScores.Of(pool, dataset, Models), Population.All);
        var sampler = new Sampler(pool, Models, new SamplingOptions(Exact: false, null, 1));
        var twins = Array.ConvertAll(NoiseTest.Kinds, kind => new TwinFinder(sampler, dataset).Find(study, kind));
        var power = new DesignPowerFinder(sampler, dataset.Designs).Find(study);
        var fewer = twins.Select(set => set with { Strata = set.Strata[^1..] });

        Assert.IsLessThan(PowerWith(twins) - 0.2, PowerWith(fewer));

        double PowerWith(IEnumerable<TwinSet> sets) =>
            new NoiseTest(study.Subjects, Models, sets) { DesignPower = power }
                .PowerFor(1)!
                .Value.Value;
    }

    private static AreaTable Areas(DesignIndex dataset, SamplingOptions options)
    {
        using var pool = Subjects.Pool(threads: 2);
        return new RandomChoosers(new Sampler(pool, Models, options)).Measure(
            dataset,
            [.. Enumerable.Range(0, dataset.Designs.Count)]
        );
    }

    /// <summary>Rational people who tremble, on one design, and who each miss a share of its trials.</summary>
    private static List<Subject> Study(int items, int menus, int subjects, double missed)
    {
        var random = new SplitMix(items, menus);
        var all = Design.Parse($"{items}");
        var design = all.WithMenus(random.Shuffled([.. all.Domain.Menus.Where(menu => menu.Count <= 4)])[..menus]);
        return
        [
            .. Enumerable
                .Range(0, subjects)
                .Select(number => Simulation.DrawMaximiser($"s{number}", design, NoiseKind.Tremble, 0.2, random))
                .Select(subject => subject.Restrict([.. subject.Observations.Where(_ => random.Fraction() >= missed)])),
        ];
    }
}
