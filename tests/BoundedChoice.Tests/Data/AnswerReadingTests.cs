namespace BoundedChoice.Tests.Data;

/// <summary>Sets, deferrals and defaults, through every layout.</summary>
[TestClass]
public sealed class AnswerReadingTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    [DataRow("menu,default,choice\n\"a,b,c\",b,\"a,c\"\n\"a,b\",,\n\"b,c\",c,b")]
    [DataRow("menu,default,choice\nabc,b,ac\nab,NA,NA\nbc,c,b")]
    [DataRow("menu,Default,choice\na b c,b,c a\na b,none,\nb c,c,b")]
    [DataRow("menu;default;choice\n{a,b,c};{b};{a,c}\n{a,b};{};{}\n{b,c};{c};{b}")]
    [DataRow("option1,option2,option3,default,choice\na,b,c,b,a|c\na,b,,,\nb,c,,c,b")]
    [DataRow("option1,option2,option3,default,choice\na,b,c,2,1|3\na,b,,,\nb,c,,2,1")]
    [DataRow("av_a,av_b,av_c,default,choice\n1,1,1,b,a c\n1,1,0,,\n0,1,1,c,b")]
    [DataRow("menu_a,menu_b,menu_c,choice_a,choice_b,choice_c,default\n1,1,1,1,0,1,b\n1,1,0,0,0,0,\n0,1,1,0,1,0,c")]
    [DataRow("task,alt,chosen,default\n1,a,1,0\n1,b,0,1\n1,c,1,0\n2,a,0,0\n2,b,0,0\n3,b,1,0\n3,c,0,1")]
    [DataRow("task,alt,chosen,default\n1,a,1,b\n1,b,0,b\n1,c,1,b\n2,a,0,\n2,b,0,\n3,b,1,c\n3,c,0,c")]
    public void EveryLayoutHoldsThem(string text) => Assert.AreEqual("{a,b,c}/b:{a,c};{a,b}:{};{b,c}/c:b", Read(text));

    [TestMethod]
    [DataRow("subject,abc,ab,bc,ac\ns,ac,,b,a")]
    [DataRow("subject,a_b_c,a_b,b_c,a_c\ns,\"a,c\",,b,a")]
    public void AWideTableHoldsSets(string text) =>
        Assert.AreEqual("{a,b,c}:{a,c};{a,b}:{};{b,c}:b;{a,c}:a", Read(text));

    [TestMethod]
    [DataRow("menu,default,choice\na b,a,a\na b,z,a", "the default 'z'")]
    [DataRow("menu,default,choice\na b,,a\na b,f,a", "the default 'f'")]
    [DataRow("menu,default,choice\nb c,c,b\na b,c,", "the default 'c'")]
    [DataRow("menu,choice\na b c,a\na b,a c", "lists 'c', which is not in the menu")]
    [DataRow("menu,choice\na b c,a\na b,a a", "lists an item twice")]
    [DataRow("menu_a,menu_b,menu_c,choice_a,choice_b,choice_c\n1,1,1,1,0,0\n1,1,0,1,0,1", "lists 'c'")]
    public void WhatIsOutsideItsMenuIsAnErrorWithItsLine(string text, string phrase)
    {
        var error = Assert.ThrowsExactly<InputException>(() => Read(text));
        Assert.AreEqual(3, error.Line);
        Assert.Contains(phrase, error.Message);
    }

    [TestMethod]
    public void ATreatmentCalledDefaultIsIgnoredWithAWarning()
    {
        var file = space.Write("a.csv", "menu,default,choice\na b,1,a\nb c,0,b");
        Assert.AreEqual(
            "0",
            Workspace
                .Run("score", file, "--models", "rc", "--quiet")
                .Expect(0, "--ignore-columns default")
                .Column("score")
        );
        Workspace.Run("score", file, "--default-column", "default").Expect(2, "the default '1'");
    }

    [TestMethod]
    public void WhatAFileHoldsDecidesItsModels()
    {
        const string General = "rc rc:ties outside overload dominant:ties maximal:ties partial";
        var deferring = space.Write("a.csv", "menu,choice\na b,a\nb c,");
        Assert.AreEqual(
            "rc rs-order rs-acyc rs-asym cla oc",
            Workspace.Run("score", deferring).Expect(0, "--missing keep").Column("model")
        );
        Assert.AreEqual(General, Workspace.Run("score", deferring, "--missing", "keep").Column("model"));
        var sets = space.Write("b.csv", "menu,choice,default\na b,a b,a");
        Assert.AreEqual(
            $"{General} status-quo",
            Workspace.Run("score", sets, "--quiet").Expect(0, "warning", "sets", "maximal:ties").Column("model")
        );
        Assert.AreEqual(
            "1 1 1 1 1 1",
            Workspace.Run("score", sets, "--models", "paper").Expect(0, "a mistake under rc").Column("score")
        );
    }

    private string Read(string text)
    {
        var subject = Dataset
            .Read(space.Write("a.csv", text), new ReadOptions { Missing = MissingChoice.Keep })
            .Subjects.Single();
        return PrimitiveText.Choices(subject.Observations, subject);
    }
}
