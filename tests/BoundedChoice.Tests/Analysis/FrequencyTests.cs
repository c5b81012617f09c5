using BoundedChoice.Analysis.Stochastic;
using BoundedChoice.Reading;
using Google.OrTools.LinearSolver;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class FrequencyTests : IDisposable
{
    private const string Decoy =
        "menu,choice,count\nab,a,70\nab,b,30\nac,a,80\nac,c,20\nbc,b,95\nbc,c,5\nabc,a,35\nabc,b,62\nabc,c,3\n";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    /// <summary>
    /// The full list comes from scoring every subject. GLOP solves the linear program, and coordinate descent the
    /// squares.
    /// </summary>
    [TestMethod]
    [DataRow("3", "rc rs-order cla oc cla@essence oc@complete second-best expansion+weak-warp")]
    [DataRow("ab,ac,bc,cd,abc,bcd,abcd", "rc rs-acyc rs-asym@essence cla oc list-rational")]
    [DataRow("4:2,4", "rc rs-order two-stage")]
    public void GeneratedColumnsGiveWhatTheFullListDoes(string menus, string names)
    {
        using var pool = Subjects.Pool();
        var design = char.IsDigit(menus[0]) ? Design.Parse(menus) : MenuList.Parse(menus);
        var (domain, outside) = (design.Domain, 0);
        var everyone = domain
            .Menus.Aggregate(
                (IEnumerable<Observation[]>)
                    [
                        [],
                    ],
                (some, menu) =>
                    from rows in some
                    from item in menu.ToArray()
                    select (Observation[])[.. rows, new(menu, item)]
            )
            .ToList();
        foreach (var (seed, model) in names.Split(' ').Select(name => ModelCatalog.Parse(name)).Index())
        {
            var all = everyone
                .Where(rows => pool.First.Open(design.AnsweredBy("", rows)).Fits(model).Value)
                .Select(rows => rows.Select((row, menu) => domain.Cell(menu, row.Choice)).ToArray())
                .ToList();
            foreach (var random in Enumerable.Range(0, 4).Select(stream => new SplitMix(seed, stream)))
            {
                var data = Frequencies.Of([
                    design.AnsweredBy(
                        "",
                        [
                            .. domain.Menus.SelectMany(menu =>
                                Enumerable
                                    .Range(0, 3 + random.Below(6))
                                    .Select(_ => new Observation(
                                        menu,
                                        menu.ToArray()[random.Below(1 + random.Below(menu.Count))]
                                    ))
                            ),
                            .. everyone[random.Below(everyone.Count)],
                        ]
                    ),
                ])!;
                var (share, statistic) = (Share(all, data), Statistic(all, data));
                foreach (var listed in (List<int[]>?[])[null, ChoiceFunctions.List(pool.First, model, design)])
                {
                    var test = new MixtureTest(
                        data,
                        new ChoiceFunctions(model, domain, listed, pool.First.NewDeadline()),
                        random
                    );
                    test.FindStatistic();
                    test.FindShare();
                    Assert.AreEqual(statistic, test.Statistic, 1e-4, model.Name);
                    Assert.AreEqual(share, test.Share, 1e-5, model.Name);
                }
                outside += statistic > 1e-3 ? 1 : 0;
            }
        }
        Assert.IsGreaterThan(2, outside);
    }

    [TestMethod]
    public void TheSearchOfOrdersAgreesWithTheirList()
    {
        var (design, revealing) = (Design.Parse("5:2,3,5"), 0);
        foreach (
            var (seed, model) in Enumerable
                .Range(0, 4)
                .SelectMany(_ => AttentionModel.All, (seed, model) => (seed, model))
        )
        {
            var random = new SplitMix(seed, 0);
            var rows = design.Domain.Menus.SelectMany(
                menu => Enumerable.Repeat(menu, 40),
                (_, menu) =>
                    new Observation(
                        menu,
                        menu.ToArray()[random.Below(menu.Count == 3 && seed > 0 ? 1 + random.Below(3) : menu.Count)]
                    )
            );
            var search = new RandomAttention(Frequencies.Of([design.AnsweredBy("", rows)])!, model, random, _ => { });
            var all = search.Orders().ToList();
            search.FindBest();
            Assert.HasCount(120, all);
            Assert.AreEqual(all.Min(order => order.Statistic), search.Statistic);
            Assert.AreEqual(all.Max(order => order.P), search.Best!.P, 0.0021);
            var open = Pairs(all.Where(order => order.P >= RandomAttention.Level));
            Subjects.AreSameSet(open, Pairs(search.Witnesses()));
            revealing += open.Count < 20 ? 1 : 0;
        }
        Assert.IsGreaterThan(0, revealing);

        static List<(int, int)> Pairs(IEnumerable<TestedOrder> orders) =>
            [
                .. orders
                    .SelectMany(order =>
                        order.Items.SelectMany((_, place) => order.Items.Skip(place + 1), (x, y) => (x, y))
                    )
                    .Distinct(),
            ];
    }

    [TestMethod]
    public void ADecoyIsRejectedAndLocated()
    {
        var file = workspace.Write("decoy.csv", Decoy);
        var run = Run("stochastic", file, "--models", "rc,cla,ram")
            .Expect(0, "rc: rejected", "Item b is chosen more often from {a,b,c} (62%) than from its part {a,b} (30%)");
        Assert.AreEqual(("0.68 1 ", "0.001 1 1"), (run.Column("share"), run.Column("p_value")));

        // Only someone who prefers b to the decoy can choose it more often when that is added.
        Run("stochastic", file, "--preferences", "--models", "ram").Expect(0, "revealed at 5%: b>c.");
        Run(
                "stochastic",
                workspace.Write("sure.csv", "menu,choice,count\nab,a,40\nabc,b,40\n"),
                "--count-column",
                "count",
                "--preferences",
                "--models",
                "ram"
            )
            .Expect(0, "b>c");
    }

    [TestMethod]
    public void PeopleWhoRepeatAnAnswerAddNoEvidenceAboutAttention()
    {
        // Of 40 people on each menu, b is taken by 12 from the pair and by 28 from the triple.
        Assert.AreEqual(Statistic(times: 1), Statistic(times: 5), 0.1);
        Assert.IsGreaterThan(3, Statistic(times: 1));

        double Statistic(int times)
        {
            var rows =
                from menu in (string[])["ab", "abc"]
                from person in Enumerable.Range(0, 40)
                let choice = person < 28 == (menu == "ab") ? "a" : "b"
                from _ in Enumerable.Range(0, times)
                select $"{menu}{person},{menu},{choice}\n";
            var file = workspace.Write("repeats.csv", $"subject,menu,choice\n{string.Concat(rows)}");
            var orders = Run("stochastic", file, "--preferences", "--models", "ram").Expect(0).Rows;
            return orders.Max(order => double.Parse(order["statistic"]));
        }
    }

    [TestMethod]
    public void WhatCannotBeTestedIsSaidAndNeverRejected()
    {
        Assert.AreEqual(
            "untestable",
            Test("menu,choice,count\nab,a,70\nab,b,30\ncd,c,50\n").Expect(0, "overlap too little").Column("status")
        );
        var once = Test("menu,choice\nab,a\nbc,b\nac,c\n").Expect(0, "too seldom", "shown only once");
        Assert.AreEqual(("too few", "", "0"), (once.Column("status"), once.Column("p_value"), once.Column("share")));
        var large = File.ReadAllText(workspace.Simulate("large.csv", "7:2,3", 10, "--model", "uniform"));
        var cut = Test(large, "--effort", "0.001").Expect(0, "--effort all").Rows.Single();
        Assert.AreEqual(("limit", ""), (cut["status"], cut["p_value"]));
        Assert.IsGreaterThanOrEqualTo(
            double.Parse(Test(large).Column("statistic")),
            double.Parse(cut["statistic_high"])
        );
        Run("stochastic", workspace["a.csv"], "--models", "outside").Expect(2, "choose one item");

        Outcome Test(string table, params string[] options) =>
            Run(["stochastic", workspace.Write("a.csv", table), "--models", "rc", .. options]);
    }

    [TestMethod]
    public void TheTestOfMemoryHasTheMomentsOfShuffling()
    {
        var (design, random) = (Design.Parse("3"), new SplitMix(1, 0));
        Observation[] rows =
        [
            .. design.Domain.Menus.SelectMany(menu =>
                Enumerable.Range(0, 30).Select(row => new Observation(menu, menu.ToArray()[row * row / 7 % menu.Count]))
            ),
        ];
        var shuffled = Enumerable.Range(0, 2000).Select(_ => Memory(random.Shuffled(rows))).ToList();
        Assert.AreEqual(0.042, shuffled.Count(p => p < 0.05) / 2000.0, 0.015);
        Assert.IsLessThan(0.001, Memory([.. rows.OrderBy(row => row.Choice)]));

        double Memory(Observation[] own) => Frequencies.Of([design.AnsweredBy("", own)])!.Memory()!.Value;
    }

    [TestMethod]
    public void ARunOpensWithTheFrequenciesWherePeopleCannotBeJudged()
    {
        var people =
            from row in Decoy.Split('\n')[1..^1].Select(line => line.Split(','))
            from _ in Enumerable.Range(0, int.Parse(row[2]))
            select (Menu: row[0], Choice: row[1]);
        var lines = people.SelectMany(
            (each, number) =>
                (string[])
                    [
                        $"p{number},decoy,{each.Menu},{each.Choice}",
                        $"q{number},plain,{each.Menu},{each.Menu[number % each.Menu.Length]}",
                    ]
        );
        var file = workspace.Write("a.csv", $"subject,site,menu,choice\n{string.Join('\n', lines)}\n");
        Run("run", file, "--by", "site", "--models", "rc,cla", "--out", workspace["out"]).Expect(0);
        var page = File.ReadAllText(workspace["out/report.html"]);
        Assert.Contains("In 1 of the 2 groups, the choice frequencies are not those of rational people", page);
        Assert.Contains("Mixtures of people who follow limited attention are not", page);
        Assert.DoesNotContain("<h2>People</h2>", page);
        var rows = workspace.Csv("out/tables/frequencies.csv");
        Assert.AreEqual(("0.001", "0.002"), (rows[0]["p_value"], rows[0]["p_corrected"]));
        Assert.HasCount(2, Directory.GetFiles(workspace["out/figures"], "*frequencies.pdf"));

        Run("run", workspace.Write("counts.csv", Decoy), "--models", "rc", "--out", workspace["counts"]).Expect(0);
        Assert.Contains("are taken as counts", File.ReadAllText(workspace["counts/report.html"]));
        Run(
                "run",
                workspace.Simulate("often.csv", "3", 4, "--repeats", "8"),
                "--models",
                "rc",
                "--out",
                workspace["often"]
            )
            .Expect(0);
        Assert.HasCount(4, workspace.Csv("often/tables/frequencies-by-subject.csv"));
        Assert.Contains("remembers their answers", File.ReadAllText(workspace["often/report.html"]));
    }

    private static double Share(List<int[]> columns, Frequencies data)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var cells = Array.ConvertAll(data.Shares, share => solver.MakeConstraint(0, share));
        foreach (var column in columns)
        {
            var amount = solver.MakeNumVar(0, 1, "");
            solver.Objective().SetCoefficient(amount, -1);
            Array.ForEach(column, cell => cells[cell].SetCoefficient(amount, 1));
        }
        Assert.AreEqual(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return -solver.Objective().Value();
    }

    private static double Statistic(List<int[]> columns, Frequencies data)
    {
        var (amounts, left) = (new double[columns.Count], data.Shares.ToArray());
        for (var moved = 1.0; moved > 1e-7; )
        {
            moved = 0;
            for (var place = 0; place < amounts.Length; place++)
            {
                var pull = 0.0;
                for (var menu = 0; menu < data.Showings.Length; menu++)
                    pull += data.Showings[menu] * left[columns[place][menu]];
                var step = Math.Max(-amounts[place], pull / data.Choices);
                amounts[place] += step;
                moved += Math.Abs(step);
                foreach (var cell in columns[place])
                    left[cell] -= step;
            }
        }
        return left.Select((gap, cell) => data.Showings[data.MenuOf[cell]] * gap * gap).Sum();
    }
}
