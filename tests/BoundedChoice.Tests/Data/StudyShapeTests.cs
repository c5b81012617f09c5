using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

/// <summary>One synthetic study in shapes that could be misread. Each is warned of, and its option reads it rightly.</summary>
[TestClass]
public sealed class StudyShapeTests : IDisposable
{
    private static readonly string[] Items = ["fig", "kiwi", "lime", "pear", "plum"];
    private static readonly Trial[] Trials = Study();

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void WorstPicksAreNoChoices() =>
        Settles(
            "id,asked,menu,choice",
            trial => [$"{trial.Id},best,{trial.Menu},{trial.Chosen}", $"{trial.Id},worst,{trial.Menu},{trial.Other}"],
            "--where \"asked!=worst\""
        );

    [TestMethod]
    public void TheMomentsOfATrialAreOneChoice() =>
        Settles(
            "id,trial,look,menu,choice",
            trial =>
                Enumerable
                    .Range(1, 2 + trial.Number % 2)
                    .Select(look => $"{trial.Id},{trial.Number},{look},{trial.Menu},{trial.Chosen}"),
            "--where look=1",
            "they repeat 48"
        );

    [TestMethod]
    [DataRow("1", "0", "0", "--where \"seen!=0\"")]
    [DataRow("2.5", "", "0", "--where \"seen!=\"")]
    [DataRow("x", "x", "NA", "--where \"choice!=NA\"")]
    public void ItemsThatWereNotShownAreInNoMenu(string shown, string unshown, string flag, string option) =>
        Settles(
            "id,task,alt,seen,choice",
            trial =>
                Items.Select(item =>
                    $"{trial.Id},{trial.Number},{item},"
                    + (trial.Shown.Contains(item) ? $"{shown},{(item == trial.Chosen ? 1 : 0)}" : $"{unshown},{flag}")
                ),
            option
        );

    [TestMethod]
    [DataRow("option3", "-", "--padding -")]
    [DataRow("option3", "blank.png", "--padding blank.png")]
    [DataRow("decoy", "", "--menu-column option1,option2,decoy")]
    public void PairsAndTriplesKeepTheirSizes(string third, string filler, string option) =>
        Settles(
            $"id,option1,option2,{third},choice",
            trial =>
                [
                    $"{trial.Id},{trial.Shown[0]},{trial.Shown[1]},{trial.Shown.ElementAtOrDefault(2) ?? filler},{trial.Chosen}",
                ],
            option
        );

    [TestMethod]
    public void CodesCountThePlacesInAnOrderThatTheUserConfirms() =>
        Settles(
            "id,option2,option1,option3,choice",
            trial =>
                [
                    $"{trial.Id},{trial.Shown[0]},{trial.Shown[1]},{trial.Shown.ElementAtOrDefault(2)},{(trial.Chosen == trial.Shown[0] ? "f" : "j")}",
                ],
            "--menu-column option2,option1,option3",
            given: ["--choice-values", "f,j,k"]
        );

    [TestMethod]
    public void ATableWithNoHeaderKeepsItsSubjectsOutOfTheMenus()
    {
        const string Options = "--subject-column V1 --menu-column V2,V3 --choice-column V4";
        var file = Write(null, trial => [$"{trial.Id},{trial.Shown[0]},{trial.Shown[1]},{trial.Chosen}"]);
        Run("score", file).Expect(2, $"add: --header-line 0 {Options}");
        Run("score", file, "--header-line", "0").Expect(2, $"add: {Options}");
    }

    [TestMethod]
    public void ColumnsThatTheUserNamesAreNotPassedOverForAWideReading()
    {
        var file = Write("id,model_a,model_b,winner_model_a,winner_model_b", trial =>
            [$"{trial.Id},{trial.Shown[0]},{trial.Shown[1]},{(trial.Chosen == trial.Shown[0] ? "1,0" : "0,1")}"]
        );
        var read = Dataset.Read(
            file,
            new()
            {
                MenuColumn = "model_a,model_b",
                ChoiceColumn = "winner_model_a",
                ChoiceValues = ["1", "0"],
            }
        );
        Assert.AreEqual(4, read.Subjects.Count);
        CollectionAssert.AreEqual(Items, read.Subjects[0].Alternatives.ToArray());
    }

    [TestMethod]
    [DataRow(
        "id,task,alt,cost,size,choice/1,1,A,3,1,1/1,1,B,4,2,0/1,2,A,5,2,0/1,2,B,3,1,1",
        "--alternative-column cost,size"
    )]
    [DataRow("id,av_1,av_2,cost_1,cost_2,choice/1,1,1,3,4,1/1,1,1,5,3,2", "may only name the places")]
    [DataRow("id,winner,loser,draw/1,fig,plum,0/1,kiwi,fig,1/1,plum,kiwi,0", "may mark ties")]
    [DataRow("id,item1,item2,order,choice/1,p,q,AB,1/1,q,r,BA,1/1,p,r,AB,2/1,r,q,BA,2", "which item stood where")]
    [DataRow("id,p12,p13,p23,p11/1,1,3,2,1/2,2,1,3,1", "'p11' is named and filled like the menus")]
    public void WhatNoOptionMendsIsStillToldOf(string table, string warning) =>
        Run("inspect", workspace.Write("a.csv", table.Replace('/', '\n'))).Expect(0, "warning: ", warning);

    /// <summary>Four people answer pairs and triples, and never take the third item.</summary>
    private static Trial[] Study()
    {
        var random = new Random(1);
        return
        [
            .. from id in Enumerable.Range(1, 4)
            from number in Enumerable.Range(1, 12)
            let shown = Items.OrderBy(_ => random.Next()).Take(2 + number % 2).ToArray()
            select new Trial($"p{id}", number, shown, shown[random.Next(2)]),
        ];
    }

    private void Settles(
        string header,
        Func<Trial, IEnumerable<string>> rows,
        string option,
        string? warning = null,
        string[]? given = null
    )
    {
        string[] plain = ["score", Write("id,menu,choice", trial => [$"{trial.Id},{trial.Menu},{trial.Chosen}"])];
        var expected = Run([.. plain, "--quiet"]).Expect(0);

        string[] command = ["score", Write(header, rows), "--quiet", .. given ?? []];
        Run(command).Expect(0, "warning: ", warning ?? option);
        var settled = Run([.. command, .. option.Split(' ').Select(word => word.Trim('"'))]).Expect(0);
        Assert.AreEqual((expected.Output, ""), (settled.Output, settled.Messages));
    }

    private string Write(string? header, Func<Trial, IEnumerable<string>> rows) =>
        workspace.Write("a.csv", string.Join('\n', Trials.SelectMany(rows).Prepend(header).OfType<string>()));

    private sealed record Trial(string Id, int Number, string[] Shown, string Chosen)
    {
        public string Menu => string.Join('|', Shown);

        public string Other => Shown.First(item => item != Chosen);
    }
}
