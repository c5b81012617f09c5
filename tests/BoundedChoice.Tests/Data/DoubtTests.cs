using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

/// <summary>
/// What could be misread is read rightly, or gets a warning whose option settles it. In a table here, / ends a row.
/// </summary>
[TestClass]
public sealed class DoubtTests : IDisposable
{
    private const string Twice = "session,subject,menu,choice/1,1,ab,a/1,1,bc,b/2,1,ab,b/2,1,bc,c";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("workerId,menu,choice/p,ab,a/p,bc,b/q,ab,b/q,bc,c", "p 2, q 2")]
    [DataRow("id,respondent,menu,choice/1,p,ab,a/2,p,bc,b/3,q,ab,b/4,q,bc,c", "p 2, q 2")]
    [DataRow("workerId,menu,choice/p,ab,a/p,bc,b/p,ac,a/p,abc,c", "1 4")]
    [DataRow("workerId,ab,bc/p,a,b/q,b,c", "1 2, 2 2")]
    [DataRow("subject,block,menu,choice/1,1,ab,a/1,1,bc,b/1,2,ab,b/1,2,bc,c", "1 4")]
    [DataRow("subject,menu,choice,count/1,ab,a,0/1,ab,b,3/1,bc,b,2/1,bc,c,1", "1 6")]
    [DataRow("subject,menu,choice,count/1,ab,a,1/1,ab,b,2/1,bc,b,3/1,bc,c,4", "1 4")]
    [DataRow("subject,menu,choice,n/1,ab,a,2/1,ab,b,2/1,abc,b,3", "1 3")]
    [DataRow("subject,menu,choice,count/1,ab,a,0e0/1,ab,b,3e0/1,bc,b,2e1/1,bc,c,1e0", "1 24")]
    [DataRow(
        "id,av_a,av_b,av_c,choice/7.0,1.0,1.0,0.0,a/7.0,1.0,0.0,1.0,c/7.0,0.0,1.0,1.0,b/7.0,1.0,1.0,1.0,a/7.0,1.0,1.0,0.0,b",
        "7 5"
    )]
    [DataRow("menu,choice/0 0 1 2,1/0 1 2 3,3", "1 2")]
    [DataRow("bus,car,rail,choice/1,1,0,bus/0,1,1,rail/1,1,1,car", "1 3")]
    [DataRow("id,alt,choice/1,a,1/2,a,0/1,b,0/2,b,1", "1 1, 2 1")]
    [DataRow("participant.code,player.menu,player.choice/k,ab,a/k,,/m,,", "k 1")]
    public void ClearEvidenceNeedsNoWarning(string table, string subjects)
    {
        var run = Score(table).Expect(0);
        Assert.AreEqual((subjects, ""), (Counted(run), run.Messages));
    }

    [TestMethod]
    [DataRow("who,menu,choice/p,ab,a/p,bc,b/q,ab,b/q,bc,c", "'who'", "--subject-column who", "p 2, q 2")]
    [DataRow("id,menu,choice/1,ab,a/2,bc,b/3,ab,b/4,bc,c", "'id'", "--ignore-columns id", "1 4")]
    [DataRow(
        "id,who,menu,choice/1,p,ab,a/2,p,bc,b/3,q,ab,b/4,q,bc,c",
        "row number",
        "--subject-column who",
        "p 2, q 2"
    )]
    [DataRow(Twice, "'session'", "--subject-column session,subject", "1/1 2, 2/1 2")]
    [DataRow(Twice, "'session'", "--by session", "1 2, 1 2")]
    [DataRow(Twice, "'session'", "--ignore-columns session", "1 4")]
    [DataRow(
        "subject,menu,choice,count/1,ab,a,/1,ab,b,/1,bc,b,/1,bc,c,/1,ac,a,/1,ac,c,",
        "'count'",
        "--ignore-columns count",
        "1 6"
    )]
    [DataRow("subject,menu,choice,freq/1,ab,a,4/1,bc,c,2", "'freq'", "--count-column freq", "1 6")]
    [DataRow("ab,bc,count/a,b,2/b,c,0/a,c,1", "'count'", "--count-column count", "1/1 2, 1/2 2, 3/1 2")]
    [DataRow("subject,menu,choice/01,ab,a/1,ab,b", "'01' and '1'", "--subject-ids loose", "01 2")]
    [DataRow("subject,menu,choice/1,ab,a/1.0,ab,b", "'1' and '1.0'", "--subject-ids exact", "1 1, 1.0 1")]
    [DataRow("item1,item2,item3,choice/EU,NA,,EU/EU,NA,AS,NA", "'NA'", "--missing-values \"\"", "1 2")]
    [DataRow("item1,item2,item3,choice/3,1,2,1/2,3,1,3", "places", "--choice-as position", "1 2")]
    [DataRow("left,right,choice/a,b,0/b,c,1", "line 2: chose a over b", "--choice-as position0", "1 2")]
    [DataRow("0 1 2,0 1 3,0 2 3,1 2 3/1,3,2,1", "'0'", "--padding 0", "1 4")]
    [DataRow("id,a>b,b>a/1,1,2/2,0,3/Total,1,5", "'Total'", "--where \"id!=Total\"", "1 3, 2 3")]
    [DataRow("a_b_zed,a_c_zed/a,c", "'_zed'", "--header-suffix \"_zed\"", "1 2")]
    public void ADoubtNamesTheOptionThatSettlesIt(string table, string doubt, string option, string subjects)
    {
        Score(table).Expect(0, "warning: ", doubt, option);
        var settled = Score(table, [.. option.Split(' ').Select(word => word.Trim('"'))]).Expect(0);
        Assert.AreEqual((subjects, ""), (Counted(settled), settled.Messages));
    }

    [TestMethod]
    public void PooledRoundsCanBeLeftOutByAValueThatTheWarningNames()
    {
        Score(Twice).Expect(0, "--where \"session=VALUE\" (it holds '1', '2')");
        var settled = Score(Twice, "--where", "session=2").Expect(0);
        Assert.AreEqual(("1 2", ""), (Counted(settled), settled.Messages));
    }

    [TestMethod]
    [DataRow(
        "who,round,shown,took/7,1,12,1/7,2,13,3/8,1,12,2/8,2,23,3",
        "--subject-column who --menu-column shown --choice-column took"
    )]
    [DataRow("menu,choice/02-Jan,1", "is a date")]
    [DataRow("subject,menu,choice,count/1,ab,a,1/1,ab,b,2.5/1,bc,b,0", "line 3: the count '2.5'")]
    [DataRow("subject,menu,choice,count/1,ab,a,99999/1,ab,b,2/1,bc,b,0", "100000 observations")]
    [DataRow(
        "id,task,alt,choice,avail/1,1,a,1,1/1,1,b,0,1/1,2,a,1,0/1,2,b,0,1",
        "line 4: 'a' is chosen, but is not available"
    )]
    [DataRow("av_a,av_b,av_c,choice/1,1,0,1/1,0,1,2/0,1,1,3", "--menu-column")]
    [DataRow("left_image,right_image,left_name,right_name,choice/a,b,c,d,left", "--menu-column left_image,right_image")]
    public void WhatCannotBeRightIsRefused(string table, string cause) => Score(table).Expect(2, cause);

    [TestMethod]
    public void ListedFlagsAreCountedInTheOrderGiven()
    {
        var file = workspace.Write("a.csv", "TRAIN_AV,CAR_AV,SM_AV,CHOICE\n1,0,1,2\n1,1,0,3\n");
        var subject = Dataset
            .Read(file, new() { MenuColumn = "TRAIN_AV,SM_AV,CAR_AV", ChoiceAs = ChoiceAs.Position })
            .Subjects.Single();
        Assert.AreEqual("SMTRAIN:SM CARTRAIN:CAR", Subjects.Show(subject));
    }

    [TestMethod]
    public void ARunShowsItsDoubtsAtTheTopOfTheReportAndEachTime()
    {
        var file = workspace.Write("a.csv", Twice.Replace('/', '\n'));
        for (var time = 0; time < 2; time++)
            Run("run", file, "--out", workspace["out"], "--quiet").Expect(0, "warning: ", "--by session");
        var afterTitle = File.ReadAllText(workspace["out/report.html"]).Split("<section id=\"d0-0\">\n")[1];
        Assert.StartsWith("<ul class=\"doubts\"><li>Check how a.csv was read: the same subject", afterTitle);
    }

    [TestMethod]
    public void GroupsAreALastColumn()
    {
        var file = workspace.Write("a.csv", $"{Twice}/,2,ab,a".Replace('/', '\n'));
        Run("run", file, "--out", workspace["out"], "--by", "session", "--models", "rc").Expect(0);
        foreach (var table in (string[])["scores", "counts", "primitives", "revealed"])
        {
            Assert.EndsWith(",group", File.ReadLines(workspace[$"out/{table}.csv"]).First());
            Assert.AreEqual(
                "1 2 NA",
                string.Join(' ', workspace.Csv($"out/{table}.csv").Select(row => row["group"]).Distinct())
            );
        }
        Assert.AreEqual(
            "1-1.param 1-2.param 2-NA.param",
            Run("export", file, "--by", "session", "--to", "param", "--out", workspace["p"]).Column("file")
        );
    }

    [TestMethod]
    public void InspectShowsRolesCountsAndTheFirstSubject()
    {
        var shown = Run(
                "inspect",
                workspace.Write("a.csv", "rt,subject,menu,choice\n5,1,ab,a\n6,1,ba,b\n7,1,bc,\n8,2,ac,c\n")
            )
            .Expect(0)
            .Output;
        foreach (
            var line in (string[])
                [
                    "rt +ignored",
                    "subject +subject",
                    "subjects +2",
                    "menus +2 ",
                    "repeats +1 ",
                    "deferrals +1",
                    @"b from \{a,b\}",
                ]
        )
        {
            Assert.MatchesRegex($"(?m)^  {line}", shown);
        }
    }

    /// <summary>The fixture's release pooled the two workers, and that result must not outlive its mending.</summary>
    [TestMethod]
    public void StoredWorkOnAMisreadFileIsDoneAgain()
    {
        workspace.Copy(Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures", "format-1-misread"), "");
        Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc")
            .Expect(0, "reads workers.csv otherwise", "1 of 2", "--by session");
        Run("run", workspace["in"], "--out", workspace["fresh"], "--models", "rc", "--intervals", "delta").Expect(0);
        workspace.AssertSameResults("fresh", "out", "welfare", "report.html", "manifest.json");
    }

    private static string Counted(Outcome run) =>
        string.Join(", ", run.Rows.Select(row => $"{row["subject"]} {row["observations"]}"));

    private Outcome Score(string table, params string[] options) =>
        Run(["score", workspace.Write("a.csv", table.Replace('/', '\n')), "--models", "rc", "--quiet", .. options]);
}
