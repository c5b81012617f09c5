using System.Text;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

/// <summary>Ties, bundles, JSON, stacked sheets, unused columns and places. In a table here, / ends a row.</summary>
[TestClass]
public sealed class FileShapeTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("""{"subject":7,"menu":["a, x","b"],"choice":"a, x"}/{"choice":"c","menu":["b","c"],"subject":7}""")]
    [DataRow(
        """[/ {"who":{"id":1},"subject":"7","menu":["a, x","b"],"choice":["a, x"]},/ {"subject":7,"menu":["b","c",null],"choice":"c"},/]"""
    )]
    [DataRow(
        """[{"screen":"hello"},{"subject":7,"left":"a, x","right":"b","choice":"left"},{"subject":7,"left":"b","right":"c","choice":"right"}]"""
    )]
    public void JsonNeedsNoOptions(string json)
    {
        foreach (var encoding in (Encoding[])[new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode])
        {
            var file = workspace.Write(
                "a.json",
                [.. encoding.Preamble, .. encoding.GetBytes(json.Replace("/", "\r\n"))]
            );
            Assert.AreEqual("7 = a, xb:a, x bc:c", Readings.Show(Dataset.Read(file)));
        }
    }

    [TestMethod]
    [DataRow("""{"menu":"ab","choice":"a"}/{"menu":"ab","choice":NaN}""", "line 2: the JSON is broken")]
    [DataRow("""{"menu":"ab","choice":"a"}//{"menu":"ab","choi""", "line 3: the JSON is broken")]
    [DataRow("""{"menu":"ab","choice":"a"}/7""", "line 2: a row must be a JSON object")]
    [DataRow("""{"menu":"ab","choice":"a","choice":"b"}""", "'choice' twice")]
    [DataRow("""{"menu":"ab","choice":"\ud800"}""", "half of a character")]
    [DataRow(
        """[{"menu":"ab","choice":"a"},{"menu":"ab","choice":"a"},{"menu":"ab","choice":"c"}]""",
        "line 3: in the JSON, whose rows are counted as lines"
    )]
    public void BadJsonNamesItsLine(string json, string cause) => Run("score", Write(json, "a.jsonl")).Expect(2, cause);

    [TestMethod]
    public void JsonPastALimitIsRefused()
    {
        Run("score", Write($"{{\"a\":{new string('[', 100_000)}", "a.json")).Expect(2, "32 levels");
        var keys = Enumerable.Range(0, 6000).Select(key => $"\"k{key}\":1");
        Run("score", Write($"{{{string.Join(',', keys)}}}", "a.json")).Expect(2, "5000 keys");
    }

    [TestMethod]
    public void AFolderTakesOnlyTheJsonThatHoldsChoices()
    {
        Write("""{"menu":"ab","choice":"a"}""", "in/a.jsonl");
        Write("""{"name":"study", // notes""", "in/package.json");
        Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc").Expect(0);
        Assert.AreEqual("a.jsonl", workspace.Csv("out/scores.csv").Single()["dataset"]);
    }

    [TestMethod]
    [DataRow("menu,choice/ab,a/bc,Draw/ac,c")]
    [DataRow("model_a,model_b,text_a,text_b,winner/a,b,x,y,model_a/b,c,y,z,draw/c,a,x,z,model_a")]
    [DataRow("ab,bc,ac/a,draw,c")]
    [DataRow("task,alt,choice/1,a,1/1,b,0/2,b,draw/2,c,draw/3,a,0/3,c,1/")]
    public void ATieIsAChoiceOfTheWholeMenu(string table)
    {
        var rows = Dataset.Read(Write(table), new() { TieValues = ["tie", "draw"] }).Subjects.Single().Observations;
        Assert.AreEqual("1 6 4", string.Join(' ', rows.Select(row => row.Chosen.Bits)));
    }

    [TestMethod]
    public void BundlesAreCountedPastTheLimitAndNeverConfused()
    {
        var rows = Enumerable.Range(0, 400).Select(row => $"1,{row / 2},{row % 2},{row % 20},{row / 20}");
        string[] bundles = ["--alternative-column", "cost,speed"];
        Run(["inspect", Write($"id,task,choice,cost,speed/{string.Join('/', rows)}"), .. bundles])
            .Expect(0, "400 bundles");
        Run(["inspect", Write("id,choice,cost,speed/1,1,a_b,c/1,0,a,b_c"), .. bundles])
            .Expect(2, "two different bundles");
        var twice = Dataset.Read(
            Write("id,choice,cost,speed/1,0,1,2.5/1,1,1.0,2.50/1,0,2,2"),
            new() { AlternativeColumn = "cost,speed" }
        );
        Assert.AreEqual("1 = 1_2.52_2:1_2.5", Readings.Show(twice));
        Assert.Contains("twice in 1 of the menus", twice.Description);
    }

    [TestMethod]
    [DataRow("1,1,5,/1,0,6,/2,1,5,/2,0,5,", 2, "'speed' has no value in any row")]
    [DataRow("1,1,5,NA/1,0,6,NA/2,1,5,NA/2,0,5,NA", 2, "'speed' has no value in any row")]
    [DataRow("1,1,5,2/1,0,6,/2,1,5,2/2,0,6,2", 0, "'speed' is empty on line 3")]
    [DataRow("1,1,5,2/1,0,6,ca. 2/2,1,5,2/2,0,6,2", 0, "'speed' holds 'ca. 2' on line 3")]
    [DataRow("1,1,5,slow/1,0,6,#REF!/2,1,5,slow/2,0,6,#REF!", 0, "'speed' holds '#REF!' on line 3")]
    public void AFaultInAnAttributeMakesNoOtherBundleInSilence(string rows, int code, string said) =>
        Run("inspect", Write($"id,choice,cost,speed/{rows}"), "--alternative-column", "cost,speed").Expect(code, said);

    [TestMethod]
    public void EachSheetIsASubjectWhateverTheOrderOfItsColumns()
    {
        (string, object[][]) first = (
            "p",
            [
                ["menu", "choice"],
                ["ab", "a"],
            ]
        );
        var file = workspace.Write(
            "a.xlsx",
            Readings.Workbook(
                first,
                (
                    "q",
                    [
                        ["Title", ""],
                        ["Choice", "Menu"],
                        ["c", "bc"],
                    ]
                ),
                (
                    "Notes",
                    [
                        ["hello"],
                    ]
                )
            )
        );
        var dataset = Dataset.Read(file, new() { Sheet = "all" });
        Assert.AreEqual("p = ab:a; q = bc:c", Readings.Show(dataset));
        Assert.Contains("'Notes'", dataset.Warnings.Single());
        Run("score", file).Expect(2, "--sheet all");

        workspace.Write(
            "a.xlsx",
            Readings.Workbook(
                first,
                (
                    "q",
                    [
                        ["menu", "choice"],
                        ["bc", "b"],
                        ["bc", "a"],
                    ]
                )
            )
        );
        Run("score", file, "--sheet", "all").Expect(2, "line 3: in sheet 'q', the choice 'a'");
        workspace.Write(
            "a.xlsx",
            Readings.Workbook(
                (
                    "x",
                    [
                        ["subject", "menu", "choice"],
                        [1, "ab", "a"],
                    ]
                ),
                (
                    "y",
                    [
                        ["subject", "menu", "choice"],
                        [1, "bc", "b"],
                    ]
                )
            )
        );
        Assert.AreEqual("1 = ab:a bc:b", Readings.Show(Dataset.Read(file, new() { Sheet = "all" })));
        Assert.AreEqual("x y", Run("score", file, "--sheet", "all", "--by", "sheet", "--models", "rc").Column("group"));
    }

    [TestMethod]
    [DataRow("menu,choice/ab,a", "options,choice/ab,a", "menu")]
    [DataRow("menu,choice/ab,a", "menu,picked/ab,a", "choice")]
    [DataRow("option1,option2,option3,choice/a,b,c,a", "option1,option 2,option3,choice/a,b,c,a", "option2")]
    public void ASheetWithOtherHeadersIsToldWhatItLacks(string first, string second, string lacking) =>
        Run("score", WriteSheets(first, second), "--sheet", "all")
            .Expect(2, $"in sheet 'q', there is no column '{lacking}'");

    [TestMethod]
    [DataRow(
        "id,AB,BC,AB/1,A,B,B/2,B,C,B",
        "id,BC,AB,AB/3,C,B,A",
        "1 = AB:A BC:B AB:B; 2 = AB:B BC:C AB:B; 3 = AB:B BC:C AB:A"
    )]
    [DataRow(",AB,BC/x,A,B/y,B,C", ",AB,BC/z,B,B", "x = AB:A BC:B; y = AB:B BC:C; z = AB:B BC:B")]
    [DataRow("id,AB,BC/1,A,B/2,B,C", "id,AB,AC/3,A,C", "1 = AB:A BC:B; 2 = AB:B BC:C; 3 = AB:A AC:C")]
    [DataRow("option1,option2,choice/a,b,a", "option1,option2,option3,choice/a,b,c,c", "p = ab:a; q = abc:c")]
    public void SheetsAreReadTogetherAsEachIsAlone(string first, string second, string expected)
    {
        var dataset = Dataset.Read(WriteSheets(first, second), new() { Sheet = "all", Missing = MissingChoice.Keep });
        Assert.AreEqual(expected, Readings.Show(dataset));
    }

    [TestMethod]
    [DataRow("All", "menu,choice/ab,a/bc,b", "only that is read")]
    [DataRow("p (2)", "menu,choice/ab,a/bc,b", "may repeat the rows of others")]
    [DataRow("q", "round,AB,BC/1,A,B/2,A,C", "each row of each sheet is read as a subject")]
    public void SheetsThatMayNotBeOnePersonEachAreDoubted(string name, string table, string said) =>
        Run("inspect", WriteSheets(table, table, name), "--sheet", "all").Expect(0, said);

    private string WriteSheets(string first, string second, string name = "q")
    {
        return workspace.Write("a.xlsx", Readings.Workbook(("p", Cells(first)), (name, Cells(second))));

        static object[][] Cells(string table) => [.. table.Split('/').Select(row => row.Split(',').ToArray<object>())];
    }

    [TestMethod]
    [DataRow("menu,shown,choice/a;b,b;a,1/a;c,a;c,2/b;c,c;b,1", "--menu-column shown")]
    [DataRow("menu,left,right,choice/a;b,b,a,1/a;c,a,c,2/b;c,c,b,1", "--menu-column left,right")]
    [DataRow("menu,choice,final_answer/ab,a,a/bc,b,c/ac,c,c", "--choice-column final_answer")]
    [DataRow("item1,item2,swapped,choice/a,b,0,1/b,c,1,1/a,c,1,2/c,b,0,2", "'swapped' may say which item stood where")]
    [DataRow("winner,loser,tie/a,b,0/a,c,1/b,c,0", "'tie' may mark ties")]
    [DataRow("winner,loser,winner_tie/a,b,0/a,c,1/b,c,0", "'winner_tie' may mark ties")]
    [DataRow("winner,loser,outcome/a,b,win/a,c,draw/b,c,win", "'outcome' may mark ties")]
    [DataRow("subject,a>b,b>a,a=b/1,2,1,1/2,0,3,1", "'a=b' may mark ties")]
    [DataRow(
        "subject,rater,menu,choice/1,p,ab,a/1,q,ab,b/2,p,bc,b/2,q,bc,c/3,p,ac,a/3,q,ac,a",
        "--subject-column rater"
    )]
    public void AnUnusedColumnThatWouldDoAsWellIsNamed(string table, string said) =>
        Run("inspect", Write(table)).Expect(0, said);

    [TestMethod]
    [DataRow("menu,choice,correct_choice,unchosen/ab,a,b,b/bc,b,b,c/ac,c,a,a")]
    [DataRow("left,right,choice,best_side/a,b,left,L/b,c,left,R/c,a,right,L")]
    [DataRow("menu,choice,choice_place/2 1,2,1/1 2,2,2/2 1,1,2/1 2,1,1/5 1 2,5,1")]
    [DataRow("menu,choice,ranking/ab,a,abc/bc,b,abc/ac,c,cab")]
    public void AnUnusedColumnThatIsAccountedForIsNot(string table) =>
        Assert.IsEmpty(Dataset.Read(Write(table)).Warnings);

    [TestMethod]
    public void ALastDigitMakesNoBundleAndAForgottenAttributeIsNamed()
    {
        ReadOptions options = new() { AlternativeColumn = "p,x" };
        var rounded = Dataset.Read(
            Write("id,task,choice,p,x/1,1,1,0.30000000000000004,2/1,1,0,1,1/1,2,0,0.3,2/1,2,1,1,1"),
            options
        );
        Assert.AreEqual("0.3_2 1_1", string.Join(' ', rounded.Subjects.Single().Alternatives));
        var merged = Dataset.Read(Write("id,choice,p,x,brand/1,1,5,2,u/1,0,5,2,v/1,0,6,1,u"), options);
        Assert.Contains("If 'brand' can tell the two apart", merged.Warnings.Single());
    }

    [TestMethod]
    public void NoPlaceIsGuessedWhereAListHasAGapOrEitherCodeMayBeATie()
    {
        Run("inspect", Write("""{"menu":["a",null,"c"],"choice":1}""", "a.jsonl")).Expect(2, "null before an item");
        var coded = Run("inspect", Write("left,right,choice/a,b,0/a,c,1/b,c,2/c,a,2/b,a,1/c,b,0"));
        coded.Expect(2, "name it with --tie-values, and list the codes");
    }

    [TestMethod]
    public void ABlankPlaceKeepsItsNumberAndAColumnOfPlacesOverrulesTheRows()
    {
        var random = new SplitMix(5, 0);
        var trials = Enumerable.Range(0, 60).Select(_ => random.Shuffled(["a", "b", ""])).ToList();
        var columns = trials.Select(shown =>
            $"1,{string.Join(',', shown)},{(shown[2] is "" ? shown[random.Below(2)] : shown[2])}"
        );
        Assert.AreEqual("3", Favoured(columns, "subject,option1,option2,option3,choice").Single());

        var rows =
            from trial in Enumerable.Range(0, 30)
            let places = random.Permutation(3)
            from item in Enumerable.Range(0, 3)
            select $"1,{trial},{"abc"[item]},{places[item] + 1},{places[item] == 1}";
        Assert.AreEqual("2", Favoured(rows, "subject,trial,alt,position,chosen").Single());
    }

    [TestMethod]
    public void AHabitOfPlaceIsNotCalledRationalInItsUsualAnswers()
    {
        var rows =
            from subject in Enumerable.Range(0, 4)
            from left in "abcde"
            from right in "abcde".Except([left])
            select $"{subject},{left}{right},{left}";
        Favoured(rows);
        var page = File.ReadAllText(workspace["out/report.html"]);
        Assert.Contains("Most subjects favoured one place", page);
        Assert.DoesNotContain("in their usual answer", page);
    }

    [TestMethod]
    public void TheOrdersOfRowsAndOfMenusAreKept()
    {
        var shown = Dataset.Read(Write("left,right,choice/c,b,b/a,b,a/b,a,a")).Subjects.Single().Presentation;
        Assert.AreEqual(
            (true, "10 01 10"),
            (shown.IsInSequence, string.Join(' ', shown.Orders!.Select(order => string.Concat(order))))
        );
        Assert.AreEqual(
            new Presentation(true, false, null),
            Dataset.Read(Write("winner,loser/b,a/a,c")).Subjects[0].Presentation
        );
        Assert.AreEqual(new Presentation(false, true, null), Dataset.Read(Write("ab,bc/a,c")).Subjects[0].Presentation);
    }

    /// <summary>
    /// Birds prefer the earlier letter, and most pairs show it first, so a plain count of sides would blame all.
    /// </summary>
    [TestMethod]
    public void OnlyTheBirdsThatTakeOneSideAreNamed()
    {
        var random = new Random(3);
        var rows = (
            from bird in Enumerable.Range(0, 200)
            from pair in (string[])["ab", "ac", "ad", "bc", "bd", "cd"]
            from _ in Enumerable.Range(0, 10)
            let shown = random.Next(4) > 0 ? pair : $"{pair[1]}{pair[0]}"
            let choice = bird < 20 && random.Next(10) > 0 ? shown[1] : pair[random.Next(5) > 0 ? 0 : 1]
            select (Bird: bird, Shown: shown, Pair: pair, Choice: choice)
        ).ToList();
        var named = Favoured(rows.Select(row => $"{row.Bird},{row.Shown},{row.Choice}"));
        Assert.IsTrue(named[..20].TrueForAll("2".Equals));
        Assert.IsLessThanOrEqualTo(9, named[20..].Count(place => place != ""));
        Assert.Contains("favoured one place", File.ReadAllText(workspace["out/report.html"]));

        Assert.IsTrue(Favoured(rows.Select(row => $"{row.Bird},{row.Pair},{row.Choice}")).TrueForAll("".Equals));
        Assert.DoesNotContain("favoured one place", File.ReadAllText(workspace["out/report.html"]));
    }

    private List<string> Favoured(IEnumerable<string> rows, string header = "subject,menu,choice")
    {
        var file = Write($"{header}/{string.Join('/', rows)}");
        Run(
                "run",
                file,
                "--out",
                workspace["out"],
                "--overwrite",
                "--models",
                "rc",
                "--no-power",
                "--no-noise",
                "--no-predict"
            )
            .Expect(0);
        return workspace.Csv("out/subjects.csv").ConvertAll(row => row["favoured_place"]);
    }

    private string Write(string table, string name = "a.csv") => workspace.Write(name, table.Replace('/', '\n'));
}
