using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

/// <summary>Synthetic files in the shapes of real ones. Each has a clean twin, or says what it must be told.</summary>
[TestClass]
public sealed class FieldTests : IDisposable
{
    private const string Phases =
        "subject,phase,menu,choice/1,practice,ab,b/1,main,ab,a/1,,bc,b/1,\"x,y\",ac,c/2,MAIN,ab,b";

    private readonly Workspace workspace = new();

    public static string Folder { get; } = Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures", "field");

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("animal-id", "--subject-column dog_id", "--subject-column dog_id")]
    [DataRow("trial-number-id", "subject 'bird'", "--subject-column bird")]
    [DataRow("place-of-item", "position_A", "--layout availability ")]
    [DataRow(
        "hint-wrong-choice",
        "'took_more' holds '1', '0'",
        "--subject-column pup_id --menu-column fewer,more --choice-column took_more --choice-values 0,1"
    )]
    [DataRow("flag-means-first", "--choice-values", "--choice-column chose_left --choice-values 1,0")]
    [DataRow("response-keys", "('f', 'j')", "--choice-values F,J")]
    [DataRow("signed-sides", "--choice-values", "--choice-values -1,1")]
    [DataRow("pair-signs", "--choice-values", "--choice-values 1,-1")]
    [DataRow("pair-counts", "line 2: chose y over x", "")]
    [DataRow("filler-rows", "18 rows with no menu passed over", "--where phase=pick")]
    [DataRow("best-worst-long", "--chosen-value", "--choice-column value --chosen-value 1")]
    [DataRow(
        "long-taken-for-wide",
        "'Clicked' holds",
        "--menu-column g1,g2,g3 --choice-column Clicked --padding none.bmp --ignore-columns Block,Set1.Cycle,Set2.Cycle"
    )]
    [DataRow("id-numbers-pair", "subject 'worker'", "")]
    [DataRow("numbered-pairs", "--menu-separator s", "--header-prefix s --menu-separator s --choice-values 1,0")]
    [DataRow("menu-twice", "--menu-column Image1,Image2,Image3", "--menu-column Image1,Image2,Image3")]
    [DataRow("chosen-and-not", "choice 'sample_chosen'", "")]
    [DataRow("set-numbers-trial", "add: --menu-column thing1,", "--menu-column thing1,thing2,thing3,thing4")]
    [DataRow(
        "one-row-a-person",
        "--subject-column shopper",
        "--subject-column shopper --menu-column looked_at --choice-column bought"
    )]
    [DataRow("attribute-rows", "--alternative-column cost,speed", "--alternative-column cost,speed")]
    [DataRow("no-header", "not like a header", "--header-line 0 --menu-column V1 --choice-column V2")]
    [DataRow("ties-kept", "--tie-values tie", "--tie-values tie")]
    public void TheOptionsGiveTheCleanTwinWithNoWarning(string name, string saidWithout, string options)
    {
        var file = Path.Combine(Folder, $"{name}.csv");
        Assert.Contains(saidWithout, Run("score", file, "--models", "rc").Messages);

        var told = Run([
                "revealed",
                file,
                "--models",
                "rc",
                "--quiet",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ])
            .Expect(0);
        var clean = Run("revealed", Path.Combine(Folder, $"{name}.clean.csv"), "--models", "rc");
        Assert.AreEqual("", told.Messages);
        Assert.AreEqual((clean.Column("first"), clean.Column("second")), (told.Column("first"), told.Column("second")));
    }

    [TestMethod]
    [DataRow("named-subject-pools.csv", "--subject-column booklet", 0, "--by domain")]
    [DataRow("domain-once.csv", "", 0, "--by domain")]
    [DataRow("role-labels.csv", "", 0, "--by screen")]
    [DataRow(
        "hint-wrong-choice.csv",
        "--menu-column pair --choice-column fewer",
        0,
        "'fewer', every choice is the item in place 1"
    )]
    [DataRow("side-not-place.csv", "--menu-column pair", 0, "'many_side' may say which item stood where")]
    [DataRow("menu-twice.csv", "--menu-column Image_left,Image_middle,Image_right", 0, "--choice-column chosenImage")]
    [DataRow("qualtrics-grid.csv", "", 2, "are a Qualtrics grid")]
    [DataRow("subject-ref-error.csv", "", 2, "line 4: the subject '#REF!'")]
    [DataRow("zero-formula.xlsx", "", 2, "formula")]
    [DataRow("renamed-strings.xlsx", "", 0, "line 4: chose c over a")]
    [DataRow("renamed-workbook.xlsx", "", 0, "line 4: chose c over a")]
    public void NoneIsMisreadInSilence(string name, string options, int code, string said) =>
        Run([
                "score",
                Path.Combine(Folder, name),
                "--models",
                "rc",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ])
            .Expect(code, said);

    [TestMethod]
    [DataRow("phase=main", "1 = ab:a; 2 = ab:b", 3)]
    [DataRow("phase==main,", "1 = ab:a bc:b; 2 = ab:b", 2)]
    [DataRow("phase=x,y", "1 = ac:c", 4)]
    [DataRow("phase=", "1 = bc:b", 4)]
    [DataRow("phase!=practice&phase!=&subject=1.0", "1 = ab:a ac:c", 3)]
    public void WhereKeepsSomeRowsAndCountsTheRest(string conditions, string subjects, int leftOut)
    {
        var dataset = Dataset.Read(
            Write($"A title/{Phases}"),
            new() { Where = conditions.Split('&'), IgnoredColumns = ["phase"] }
        );
        Assert.AreEqual(subjects, Readings.Show(dataset));
        Assert.EndsWith($"{leftOut} rows left out by --where", dataset.Description);
        Assert.IsEmpty(dataset.Warnings);
    }

    [TestMethod]
    [DataRow("--where phase", 2, "COLUMN=A,B")]
    [DataRow("--where subject>=1", 2, "COLUMN=A,B")]
    [DataRow("--where phse=main", 2, "Did you mean 'phase'?")]
    [DataRow("--where phase=none", 2, "--where leaves no rows. 'phase' holds 'practice', 'main'")]
    [DataRow("--where phase!=practise", 0, "Did you mean 'practice'?")]
    [DataRow("--choice-values a,A", 2, "different codes")]
    [DataRow("--choice-values a,b", 2, "line 5: the choice 'c', read by --choice-values")]
    [DataRow("--chosen-value 1", 2, "With a row for each alternative")]
    public void AnOptionThatCannotBeMetIsNotIgnored(string options, int code, string said) =>
        Run(["score", Write(Phases), "--quiet", .. options.Split(' ')]).Expect(code, said);

    [TestMethod]
    public void TheSettingsFileAndTheCommandLineMakeOneRun()
    {
        workspace.Write(
            "in/a.csv",
            "subject,phase,left,right,key,choice\n1,a,x,y,,f\n1,b,x,y,,j\n1,c,y,x,,j\n2,c,y,x,,f"
        );
        string[] quick = ["--models", "rc", "--no-power", "--no-noise"];
        Run([
                "run",
                workspace["in"],
                "--out",
                workspace["flags"],
                "--where",
                "subject=1",
                "--where",
                "phase!=b",
                "--choice-values",
                "f,j",
                .. quick,
            ])
            .Expect(0, "line 4: chose x over y (subject 1)");
        workspace.Write(
            "in/boundedchoice.json",
            """{"where": ["phase!=b", "subject=1"], "choice-values": ["f", "j"]}"""
        );
        Run(["run", workspace["in"], "--out", workspace["file"], .. quick]).Expect(0);

        workspace.AssertSameResults("flags", "file");
        Assert.AreEqual(
            ("2", "0"),
            (workspace.Csv("file/scores.csv").Single()["observations"], workspace.Csv("file/scores.csv")[0]["score"])
        );
        Assert.Contains("line 2: chose x over y", File.ReadAllText(workspace["file/report.html"]));
    }

    [TestMethod]
    [DataRow("id,a>b,b>a,a>c/1,1,2,3", "'a>c' has no column for the opposite choice")]
    [DataRow("id,a>b,b>a/1,0.25,0.75", "line 2: the count '0.25'")]
    [DataRow("id,a>b,a>c,b>c/1,1,0,1/2,0,0,1", "--choice-values")]
    [DataRow("who,shown,took", "no rows of choices below the header")]
    [DataRow("participant.code,session.config.a_b,session.config.a_c/p,a,c/q,a,c", "it is not clear which columns")]
    public void WhatIsNoTableOfChoicesIsRefused(string table, string cause) =>
        Run("score", Write(table)).Expect(2, cause);

    [TestMethod]
    public void ChoicesThatNeverVaryAndALabelThatOccursOnceAreDoubted()
    {
        var people = Enumerable
            .Range(1, 8)
            .Select(person => $"{person},plum fig,fig/{person},fig kiwi,fig/{person},kiwi plum,kiwi");
        var same = $"subject,menu,choice/{string.Join('/', people)}";
        Run("score", Write(same)).Expect(0, "all the subjects make the same choices");

        var slip = Write($"{same}/9,plum fig,plum/9,fig plun,fig");
        Assert.StartsWith("'plun' occurs only on line 27", Dataset.Read(slip).Warnings.Single());
        Assert.IsEmpty(Dataset.Read(slip, new() { CaseSensitive = true }).Warnings);

        foreach (var marked in (string[])["**plum**", "<b>plum<b>"])
        {
            var warnings = Dataset.Read(Write($"{same}/9,plum fig,plum/9,fig {marked},fig")).Warnings;
            Assert.StartsWith($"'{marked}' occurs only on line 27", warnings.Single());
        }
    }

    [TestMethod]
    public void TimesAreNoPeopleAndATimetableHoldsNoCounts()
    {
        var random = new Random(1);
        var timed = Enumerable
            .Range(0, 600)
            .Select(row =>
                $"{(row % 2 == 0 ? "ab" : "bc")},{(random.Next(2) == 0 ? "b" : row % 2 == 0 ? "a" : "c")},{Slow()},{Slow() / 10.0},{random.Next(1, 4)}"
            );
        Assert.IsEmpty(Dataset.Read(Write($"menu,choice,msec,wait,decision_time/{string.Join('/', timed)}")).Warnings);

        var trips = Enumerable
            .Range(0, 60)
            .Select(row =>
                $"{row / 6},{row / 2},{(row % 2 == 0 ? "train" : "car")},{(row + row / 2 % 3) % 2},{(row % 2 == 0 ? random.Next(2, 9) : 0)}"
            );
        var dataset = Dataset.Read(Write($"id,case,alt,choice,freq/{string.Join('/', trips)}"));
        Assert.DoesNotContain("freq", string.Concat(dataset.Warnings));
        Assert.AreEqual(30, dataset.Subjects.Sum(subject => subject.Observations.Length));

        int Slow() => (int)(5 * Math.Exp(2 * random.NextDouble() * random.NextDouble()));
    }

    [TestMethod]
    [DataRow("a.rds", "saveRDS(lists, 'a.rds')", "a.csv")]
    [DataRow("a.RData", "f <- sum; save(f, lists, file = 'a.RData')", "a-lists.csv")]
    [DataRow("a.dta", "haven::write_dta(coded, 'a.dta')", "a.csv")]
    [DataRow("a.sav", "haven::write_sav(coded, 'a.sav')", "a.csv")]
    public void TheLineThatConvertsAForeignFileWorks(string name, string save, string converted)
    {
        InR(
            "lists <- data.frame(subject = 7, choice = factor(c('fig', 'kiwi')));"
                + "lists$menu <- list(c('fig', 'plum'), c('fig', 'kiwi'));"
                + "coded <- data.frame(subject = 7, menu = c('fig;plum', 'fig;kiwi'), choice = lists$choice);"
                + save
        );
        var advice = Run("score", workspace[name]).Expect(2).Messages;
        InR(advice.Split("from its folder: ")[1]);
        Assert.AreEqual("7 = figplum:fig figkiwi:kiwi", Readings.Show(Dataset.Read(workspace[converted])));

        void InR(string code) =>
            Wait(Start(Need("Rscript"), [workspace.Write("code.R", $"setwd('{workspace[""]}')\n{code}")])).Expect(0);
    }

    private string Write(string table) => workspace.Write("a.csv", table.Replace('/', '\n'));

    [TestMethod]
    [DataRow("choice,position_A,position_B/A,left,right/A,right,left", "", 0, "pass --layout availability")]
    [DataRow(
        "choice,fig_position,plum_position/1,2,1/1,1,2",
        "--layout availability --choice-as position",
        0,
        "line 2: chose plum over fig"
    )]
    [DataRow(
        "id,listener,menu,choice/T1,p,ab,a/T1,q,bc,c/T1,r,ab,b/T2,p,bc,b/T2,q,ab,b/T2,r,ac,c/T3,p,ac,a/T3,q,ac,a/T3,r,bc,b",
        "",
        0,
        "--subject-column listener"
    )]
    [DataRow("subject,food,menu,choice/1,1,ab,a/1,2,ab,b/2,1,ab,b/2,2,ab,b/3,1,ab,a/3,2,abc,c", "", 0, "--by food")]
    [DataRow("subject,menu,choice/1,ab,a/Err:502,ab,b", "", 2, "a spreadsheet's error")]
    [DataRow("left,right,choice/a,b,a/a,#REF!,a", "", 2, "a spreadsheet's error")]
    [DataRow("one,two,cheaper,second/a,b,a,1/b,a,a,0/c,b,b,0/b,c,b,1/a,c,a,1", "", 2, "Say what they mean")]
    public void OtherFormsOfEachKindAreNoticed(string table, string options, int code, string said) =>
        Run(["score", Write(table), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Expect(code, said);
}
