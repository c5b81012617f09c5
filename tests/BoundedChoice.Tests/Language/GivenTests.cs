using System.Text.RegularExpressions;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Language;

/// <summary>Models that are given attributes or the order shown, through the commands.</summary>
[TestClass]
public sealed class GivenTests : IDisposable
{
    private const string Cheap = """
        given price : number
        find better : linear order
        let dear(A) = {x in A : size(A) > 2 and forall y in A : price(y) <= price(x)}
        choose(A) = max(better, A - dear(A))
        preference better
        """;

    private const string First =
        "given earlier : order shown find good : set choose(A) = max(earlier, if A & good = {} then A else A & good)";
    private const string Prices = "item,price,note\na,1.5,x\nb,2,\nc,2.25,\nd,10,\ne,11,\n";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("item,price/a,1/b,2", "item 'c' has no row, so its 'price' is missing")]
    [DataRow("item,price/a,1/b,cheap/c,3", "line 3: the 'price' of item 'b' is 'cheap'")]
    [DataRow("item,price/a,1/b,/c,3", "the 'price' of item 'b' is empty")]
    [DataRow("item;price/a;1/b;1,250/c;3", "is '1,250', but must be a number")]
    [DataRow("item,price/a,1/b,2,5/c,3", "line 3: the row does not match the header")]
    [DataRow("item,cost/a,1", "given 'price', but the columns are 'item', 'cost'")]
    [DataRow("item,price/a,1/a,2", "item 'a' has a row already")]
    [DataRow("name,price/a,1", "expected a column 'item'")]
    public void ABadTableIsRefusedWithItsPlace(string table, string cause) =>
        Run(
                "score",
                workspace.Write("data.csv", "menu,choice\nabc,a\nab,b\n"),
                "--models",
                workspace.Write("cheap.choice", Cheap),
                "--attributes",
                workspace.Write("prices.csv", table.Replace('/', '\n'))
            )
            .Expect(2, "prices.csv", cause);

    [TestMethod]
    [DataRow("given price : number choose(A) = {x in A : price(x) / 2 > 1}", "no division")]
    [DataRow("given price : number choose(A) = max(price, A)", "let above(x, y)")]
    [DataRow("find u : number from 0 to 3 choose(A) = {x in A : u(x) * u(x) > 1}", "no product of two unknowns")]
    [DataRow("find u : real choose(A) = A", "number from 0 to 9")]
    [DataRow("find R : relation choose(A) = min(R, A)", "max(below, A)")]
    [DataRow("choose(A) = {x in A : x == x}", "Write = for")]
    [DataRow("choose(A) = {\"tea\"}", "no names of items")]
    [DataRow("require exists R : relation choose(A) = A", "'helper'")]
    [DataRow("require |X| > 1 choose(A) = A", "size(S)")]
    [DataRow("given e : order shown require forall x in X : e(x, x) choose(A) = A", "only in 'choose'")]
    [DataRow("given price : number choose(A) = A", "Pass --attributes FILE")]
    public void WhatTheLanguageLacksIsSaid(string text, string advice) =>
        Run("score", Example, "--models", workspace.Write("a.choice", text)).Expect(2, advice);

    [TestMethod]
    public void OneMenuInTwoOrdersIsTwoQuestions()
    {
        var model = workspace.Write("first.choice", First);
        var data = workspace.Write("a.csv", "left,right,choice\na,b,a\nb,a,b\nc,a,a\n");
        Assert.AreEqual("1 0", Run("score", data, "--models", $"rc,{model}").Expect(0).Column("score"));
        Assert.Contains(
            "b from {b,a}",
            Run("explain", workspace.Write("b.csv", "left,right,choice\nb,a,b\nb,a,a\n"), "--models", model).Output
        );
        Run("score", workspace.Write("c.csv", "winner,loser\nb,a\na,c\n"), "--models", model)
            .Expect(2, "c.csv", "does not hold");
        Run("score", Example, "--models", model).Expect(0, "listed in sorted order");
    }

    [TestMethod]
    public void EveryCommandWithDataTakesThemAndNoOtherModelChanges()
    {
        string[] given = ["--attributes", workspace.Write("prices.csv", Prices)];
        var models = $"{workspace.Write("cheap.choice", Cheap)},{workspace.Write("first.choice", First)}";
        var data = Shuffled(
            workspace.Simulate(
                "data.csv",
                "4",
                3,
                ["--model", workspace["cheap.choice"], "--noise", "0.2", "--repeats", "2", .. given]
            )
        );
        foreach (var command in (string[])["score", "enumerate", "revealed", "predict", "explain", "welfare"])
        {
            string[] line = [command, data, "--subject", "s1"];
            var all = Run([.. line, "--models", $"cla,{models}", .. given]).Expect(0).Output;
            Assert.Contains("cheap", all);
            if (command is "score" or "enumerate" or "revealed")
            {
                Subjects.AreSameSet(
                    Run([.. line, "--models", "cla"]).Output.Split('\n').Where(IsOfCla).Select(Bare),
                    all.Split('\n').Where(IsOfCla).Select(Bare)
                );
            }
        }
        Assert.AreEqual(
            "0 0 0 0",
            Run(["compare", data, "--models", models, .. given]).Expect(0).Column("disagreements")
        );
        Run(["export", data, "--models", models, "--to", "minizinc", "--out", workspace["out"], .. given]).Expect(0);

        static string Bare(string row) => row.TrimEnd(',');

        static bool IsOfCla(string row) => row.Contains(",cla,", StringComparison.Ordinal);
    }

    [TestMethod]
    public void ARunNamesTheModelThatIsFollowedAndChecksTheAttributes()
    {
        var (cheap, prices) = (workspace.Write("cheap.choice", Cheap), workspace.Write("in/prices.csv", Prices));
        Shuffled(
            workspace.Simulate(
                "in/data.csv",
                "4",
                40,
                "--model",
                cheap,
                "--strength",
                "1",
                "--noise",
                "0.03",
                "--attributes",
                prices
            )
        );
        string[] run =
        [
            "run",
            workspace["in"],
            "--out",
            workspace["out"],
            "--models",
            $"rc,{cheap},{workspace.Write("first.choice", First)}",
            "--attributes",
            prices,
            "--effort",
            "0.3",
            "--no-lists",
            "--no-power",
            "--verify",
            "none",
        ];
        Run(run).Expect(0);
        Assert.AreEqual("cheap", workspace.Csv("out/types.csv").Single(row => row["named"] == "yes")["type"]);
        Assert.IsTrue(workspace.Csv("out/noise.csv").Exists(row => row["model"] == "first" && row["p_value"] != ""));

        File.WriteAllText(prices, Prices.Replace(",x", ",y"));
        File.AppendAllText(cheap, "\n# A remark changes no result.\n");
        Run(run).Expect(0);
        File.WriteAllText(prices, Prices.Replace("2.25", "2.5"));
        workspace.AssertUntouched("out", () => Run(run).Expect(2, "another text of --attributes"));
        File.Delete(prices);
        Run("report", workspace["out"]).Expect(0);
    }

    private static string Shuffled(string file)
    {
        var random = new SplitMix(1, 0);
        File.WriteAllText(
            file,
            Regex.Replace(File.ReadAllText(file), "(?<=\")[a-e,]{3,}(?=\")", menu =>
                string.Join(',', random.Shuffled(menu.Value.Split(',')))
            )
        );
        return file;
    }
}
