using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

[TestClass]
public sealed class PlanningTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow(8)]
    [DataRow(9)]
    public void OnFourItemsThePlanIsTheBestOfAll(int menus)
    {
        var all = Enumerable.Range(1, 15).Where(menu => int.PopCount(menu) > 1).ToArray();
        var designs = Enumerable
            .Range(0, 1 << all.Length)
            .Where(bits => int.PopCount(bits) == menus)
            .Select(bits => all.Where((_, place) => (bits >> place & 1) == 1).ToArray())
            .Where(design =>
                all.Where(pair => int.PopCount(pair) == 2).All(pair => design.Any(menu => (pair & ~menu) == 0))
            );
        // Every choice function of limited attention, from its definition.
        var functions = (
            from order in Orders([0, 1, 2, 3])
            from filter in BruteForce.EveryFilter(4, competition: false)
            select all.Aggregate(0, (code, menu) =>
                code | order.First(item => (filter[menu] >> item & 1) == 1) << Shift(menu)
            )
        ).ToHashSet();

        var plan = Run("plan", "--items", "4", "--menus", $"{menus}", "--models", "cla@complete")
            .Expect(0, "all were tried");
        int[] found = [.. plan.Rows.Select(row => row["menu"].Where(char.IsLetter).Sum(letter => 1 << (letter - 'a')))];

        Assert.HasCount(menus, found.Distinct());
        Assert.AreEqual(designs.Min(Area), Area(found), 1e-12);
        Assert.IsLessThan(designs.Max(Area), Area(found));

        int Shift(int menu) => 2 * Array.IndexOf(all, menu);

        double Area(int[] design)
        {
            var mask = design.Sum(menu => 3 << Shift(menu));
            return functions.DistinctBy(code => code & mask).Count()
                / design.Aggregate(1.0, (product, menu) => product * int.PopCount(menu));
        }
    }

    [TestMethod]
    public void APlanKeepsItsLimitsAndServesAsADesign()
    {
        string[] plan =
        [
            "plan",
            "--items",
            "tea,milk,ale,rum,gin",
            "--menus",
            "6",
            "--sizes",
            "3,4",
            "--include",
            "tea|milk",
            "--models",
            "rc",
        ];
        Run([.. plan, "--output", workspace["menus.csv"], "--threads", "1"]).Expect(0, "at random");
        Assert.AreEqual(File.ReadAllText(workspace["menus.csv"]), Run([.. plan, "--threads", "2"]).Output);

        var shown = Dataset.Read(workspace.Simulate("one.csv", workspace["menus.csv"], 1)).Subjects.Single();
        var menus = shown.Observations.Select(row => row.Menu).ToList();
        Assert.HasCount(6, menus.Distinct());
        Assert.AreEqual(
            "milk tea",
            string.Join(
                ' ',
                menus
                    .Single(menu => menu.Count is not (3 or 4))
                    .ToArray()
                    .Select(item => shown.Alternatives[item])
                    .Order()
            )
        );
        Assert.IsTrue(Design.Parse("5:2").Domain.Menus.All(pair => menus.Exists(pair.IsSubsetOf)));
    }

    [TestMethod]
    [DataRow("5", "2", 10)]
    [DataRow("7", "2,3", 7)]
    [DataRow("6", "3", 6)]
    public void TooFewMenusAreRefusedWithTheLeastThatCan(string items, string sizes, int least) =>
        Run("plan", "--items", items, "--sizes", sizes, "--menus", $"{least - 1}")
            .Expect(2, $"The least that can is {least}.");

    [TestMethod]
    public void PowerGrowsWithTheSubjectsAndIsNilWhereAModelFitsAnyone()
    {
        var powers = Run("plan", "--design", "4", "--models", "rs-order", "--subjects", "10,40,400")
            .Expect(0, "needs about")
            .Rows.ConvertAll(row => double.Parse(row["power"]));
        Assert.IsTrue(powers[0] < powers[1] && powers[1] < powers[2] && powers[2] > 0.95, string.Join(' ', powers));

        var pairs = Run("plan", "--design", "4:2", "--models", "cla", "--subjects", "1000")
            .Expect(0, "cannot be tested here");
        Assert.AreEqual(("1", "0"), (pairs.Column("area"), pairs.Column("power")));
    }

    [TestMethod]
    [DataRow("ab,ac,bc,abc", null)]
    [DataRow("x|y,x|z,y|z,x|y|z", null)]
    [DataRow(null, "My design\n\nmenu\na|b\na|c\nb|c\na|b|c\n")]
    [DataRow(null, "menu\na b\na c\nb c\na b c\n")]
    [DataRow(null, "Menu\r\na,b\r\na,c\r\nb,c\r\na,b,c\r\n")]
    [DataRow(null, "trial,menu,choice\n1,a|b,\n2,a|c,\n3,b|c,\n4,a|b|c,\n")]
    public void ADesignNeedsNoChoices(string? list, string? file) =>
        Assert.AreEqual(
            Run("area", "--design", "3").Output,
            Run("area", "--design", list ?? workspace.Write("menus.csv", file!)).Expect(0).Output
        );

    [TestMethod]
    public void AnUnclearListIsRefused() => Run("area", "--design", "ab,aa").Expect(2, "two or more distinct items");

    [TestMethod]
    public void RationalPredictionsAreThoseOfTheBestOrders()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var rows = Subjects
                .Show(Subjects.Random(seed, 4, 7 + seed % 4, untidy: seed % 2 == 1))
                .Split(' ')
                .Select(row => (Menu: row.Split(':')[0], Choice: row[^1]))
                .Where(row => row.Menu.Length > 1)
                .ToList();
            var file = workspace.Write(
                "one.csv",
                "subject,menu,choice\n"
                    + string.Concat(rows.Select(row => $"s,{string.Join('|', row.Menu.ToArray())},{row.Choice}\n"))
            );

            var byMenu = Run("predict", file, "--models", "rc", "--design", "4").Expect(0).Rows;
            Assert.HasCount(11, byMenu);
            foreach (var row in byMenu)
                Assert.AreEqual(Predicted(Letters(row["menu"])), Letters(row["predicted"]), $"seed {seed}");
            var accuracy = rows.Average(row =>
                Predicted(row.Menu).Contains(row.Choice) ? 1.0 / Predicted(row.Menu).Length : 0
            );
            Assert.AreEqual(
                accuracy,
                double.Parse(Run("predict", file, "--models", "rc").Column("accuracy")),
                1e-5,
                $"seed {seed}"
            );

            string Predicted(string menu) =>
                string.Concat(
                    Orders([.. "abcd".Select(letter => (int)letter)])
                        .GroupBy(order => rows.Count(row => row.Menu != menu && Best(order, row.Menu) != row.Choice))
                        .MinBy(alike => alike.Key)!
                        .Select(order => Best(order, menu))
                        .Distinct()
                        .Order()
                );
        }

        static char Best(int[] order, string menu) => (char)order.First(item => menu.Contains((char)item));

        static string Letters(string cell) => string.Concat(cell.Where(char.IsLetter));
    }

    [TestMethod]
    public void ARunHasTheCommandsPredictionsAndCanGainThemLater()
    {
        var file = workspace.Simulate("choices.csv", "4", 12, "--model", "rc", "--noise", "0.3");
        string[] run = ["run", file, "--models", "rc,cla", "--no-noise", "--out"];
        Run([.. run, workspace["later"], "--no-predict"]).Expect(0);
        Assert.IsFalse(File.Exists(workspace["later/predict.csv"]));
        Run([.. run, workspace["later"]]).Expect(0, "already done");
        Run([.. run, workspace["fresh"]]).Expect(0);
        workspace.AssertSameResults("fresh", "later");

        var expected = Run("predict", file, "--models", "rc,cla").Column("accuracy");
        Assert.AreEqual(expected, string.Join(' ', workspace.Csv("fresh/predict.csv").Select(row => row["accuracy"])));
        Assert.AreEqual(
            expected,
            string.Join(
                ' ',
                workspace.Csv("fresh/subjects.csv").Select(row => $"{row["rc_accuracy"]} {row["cla_accuracy"]}")
            )
        );
    }

    private static IEnumerable<int[]> Orders(int[] items) =>
        items is []
            ?
            [
                [],
            ]
            : items.SelectMany(first => Orders([.. items.Except([first])]), (first, rest) => (int[])[first, .. rest]);
}
