using System.IO.Compression;
using System.Text;
using static BoundedChoice.Tests.Support.Readings;

namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class ReaderTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("subject,menu,choice\n7,\"a,b\",a\n7,\"a,b,c\",c\n")]
    [DataRow("Chosen;Trial;OPTIONS;Participant\r\na;1;a,b;7\r\nc;2;c,a,b;7")]
    [DataRow("id\tset\tresponse\r7\ta;b\ta\r7\ta;b;c\tc\r")]
    [DataRow("subject,menu,choice\n7,a|b,a\n7, a | b | c ,c\n")]
    [DataRow("subject,menu,choice\n7,a b,a\n7,a  b c,c\n")]
    [DataRow("subject,menu,choice\n7,ab,a\n7,abc,C\n")]
    [DataRow("subject,menu,choice\n7,\"{a,b}\",{a}\n7,\"{a, b, c}\",c\n")]
    [DataRow("subject,menu,choice\n7,\"['a', 'b']\",['a']\n7,\"['a','b','c']\",c\n")]
    [DataRow(
        "\"\",\"subject\",\"menu\",\"choice\"\n\"1\",7,\"c(\"\"a\"\", \"\"b\"\")\",\"a\"\n\"2\",7,\"c(\"\"a\"\", "
            + "\"\"b\"\", \"\"c\"\")\",\"c\"\n"
    )]
    [DataRow(
        "sep=;\nMy experiment;;\n\nsubject;menu;choice\n;;\n7;\"a;b\";a\n\nsubject;menu;choice\n7;\"a;b;c\";c;;\n"
    )]
    [DataRow("subject, menu, choice\n7, \"a,b\", a\n7, \"a,b,c\", c\n")]
    [DataRow("subject,option_1,option_2,option_3,choice\n7,a,b,,a\n7,c,a,b,c\n")]
    [DataRow("subject,set,Item 1,Item 2,Item 3,choice\n7,1,a,b,NA,a\n7,2,c,a,b,c\n")]
    [DataRow("subject,menu,choice\n7.0,ab,a\n７,abc,c\n")]
    [DataRow("Subject Nr,option_a,option_b,option_c,choice\n7,a,b,,a\nNA,NA,NA,NA,NA\n7,a,b,c,c\n")]
    [DataRow("subject,menu,choice\n7,a or b,a\n7,a or b or c,c\n")]
    [DataRow("subject,menu,choice\n7,a/b,a\n7,a/b/c,c\n")]
    [DataRow("id,a_vs_b,a_vs_b_vs_c\n7,a,c\n")]
    [DataRow("id,age,ab,abc\n7,31,A,C\n")]
    [DataRow("Wave 2\nsubject;a,b;{a,b,c}\n7;a;c\n")]
    [DataRow("subject,a.b,a.b.c\n7,a,c\n")]
    public void EverySpellingGivesTheSameSubject(string text) => Assert.AreEqual("7 = ab:a abc:c", Show(Read(text)));

    [TestMethod]
    [DataRow("utf-8", true)]
    [DataRow("utf-16", true)]
    [DataRow("utf-16", false)]
    [DataRow("utf-16BE", true)]
    [DataRow("utf-16BE", false)]
    [DataRow("utf-32", true)]
    [DataRow("windows-1252", false)]
    public void EveryEncodingGivesTheSameLabels(string name, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var path = workspace.Write(
            "a.csv",
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("subject,menu,choice\nZoë,café|€5,café\n")]
        );
        Assert.AreEqual("Zoë = café€5:café", Show(Dataset.Read(path)));
    }

    [TestMethod]
    [DataRow("menu,choice\nred wine|tea,red wine\nred wine,red wine\n", "1 = red winetea:red wine red wine:red wine")]
    [DataRow("menu,choice\ncafe\u0301|Tea\u00A0,CAFÉ\n", "1 = Teacafé:café")]
    [DataRow("menu,choice\na|A,A\na|B,b\n", "1 = Aa:A Ba:B")]
    [DataRow("menu,choice\n1|2|10,10.0\n1|2,\n1|2,NA\n", "1 = 1210:10 (2 dropped)")]
    [DataRow("menu,choice\nNa|K,Na\n", "1 = KNa:Na")]
    [DataRow("menu,choice\n\"['a, b','c']\",\"a, b\"\n", "1 = a, bc:a, b")]
    [DataRow("subject,menu,choice\n1,ab,a\n2,ab,b\n1,bc,c\n", "1 = ab:a bc:c; 2 = ab:b")]
    [DataRow("AB,AC,AB.1\na,c,b\nb,,b\n", "1 = AB:A AC:C AB:B; 2 = AB:B AB:B (1 dropped)")]
    [DataRow("Q1,X12,X123,X12.1\n1,1,3,2\n", "1 = 12:1 123:3 12:2")]
    [DataRow("X1.2,X1.2.3\n1,3\n", "1 = 12:1 123:3")]
    [DataRow("AB1,AB2,A\na,b,a\n", "1 = AB:A AB:B A:A")]
    [DataRow(",AB,AC,BC\np,a,c,\n", "p = AB:A AC:C (1 dropped)")]
    [DataRow("subject,menu,choice\n'=1+1,\"{=x,y}\",'=x\n", "=1+1 = =xy:=x")]
    public void LabelsAndGapsAreUnderstood(string text, string expected) => Assert.AreEqual(expected, Show(Read(text)));

    [TestMethod]
    [DataRow("subject,menu,choice\n1,ab,a\n\n1,ab,c\n", 4, "not in the menu")]
    [DataRow("subject,menu,choice\n1,\"a,b\",\"a,c\"\n", 2, "lists 'c'")]
    [DataRow("subject,menu,choice\n1,a,b,a\n", 2, "4 cells")]
    [DataRow("subject,menu,choice\n1,ab\n", 2, "2 cells")]
    [DataRow("subject,menu,choice,note\n1,ab,a,\"open\n1,ac,a,x\n", 2, "quote")]
    [DataRow("subject,menu,choice\n,ab,a\n", 2, "subject cell is empty")]
    [DataRow("subject,menu,choice\nNaN,ab,a\n", 2, "looks like a missing value")]
    [DataRow("subject,menu,choice\n1,,a\n", 2, "menu is empty")]
    [DataRow("subject,menu,choice\n1,a|a,a\n", 2, "twice")]
    [DataRow("subject,menu,choice\n1,a||b,a\n", 2, "gap")]
    [DataRow("subject,menu,choice\n1,\"1,5;2,5\",x\n", 2, "--menu-separator")]
    [DataRow("subject,menu,choice\n1,NA|EU,NA\n", 2, "--missing-values")]
    [DataRow("id,participant,menu,choice\n1,1,ab,a\n", 1, "--subject-column")]
    [DataRow("subject,menu,choice\n7,a|b,a\n7,a b c,c\n", 3, "read as one item")]
    [DataRow("subject,menu,choice\n", 1, "no rows")]
    [DataRow("AB,AC,BC\na,c,b\na,b,b\n", 3, "not in the menu")]
    [DataRow("AB,AC,BC\na,c,x\n", 2, "not in the menu")]
    [DataRow("id,AB,AC\n1,a,c\n1,a,c\n", 3, "already has a row")]
    [DataRow("form,AB,AC,BC\nf,a,c,b\nm,a,c,b\n", 1, "--ignore-columns")]
    [DataRow("AB,AC,BC,race\na,a,b,C\n", 1, "--ignore-columns")]
    [DataRow("ab,ac,bc,race\na,a,b,C\n", 1, "--ignore-columns")]
    [DataRow("ab,ac,male/female\na,a,male\n", 1, "--ignore-columns")]
    [DataRow("age,AE,AG,EG\n20,a,a,e\n", 2, "--ignore-columns")]
    [DataRow("AB,AC,third\na,c,b\n", 1, "--ignore-columns")]
    [DataRow("just,some,words\n1,2,3\n", null, "'some' holds '2'")]
    [DataRow("", null, "no header")]
    [DataRow("abc\0\0\0", null, "not a text file")]
    public void AFaultIsNamedWithItsLine(string text, int? line, string cause)
    {
        var error = Refusal(text);
        Assert.AreEqual((workspace["a.csv"], line), (error.File, error.Line));
        Assert.Contains(cause, error.Cause);
    }

    [TestMethod]
    public void OptionsSettleEachGuess()
    {
        Assert.AreEqual("1 = 1,52,5:1,5", Show(Read("menu\tchoice\n1,5;2,5\t1,5\n", new() { MenuSeparator = ";" })));
        Assert.AreEqual(
            "1 = EUNA:NA (1 dropped)",
            Show(Read("menu,choice\nNA|EU,NA\nNA|EU,-99\n", new() { MissingValues = ["-99"] }))
        );
        Assert.AreEqual(
            "1 = ab:a (1 dropped)",
            Show(Read("item1,item2,item3,choice\na,b,NA,a\na,b,c,-99\n", new() { MissingValues = ["-99"] }))
        );
        Assert.AreEqual(
            "p = ab:a",
            Show(
                Read(
                    "who:from:took\np:ab:a\n",
                    new()
                    {
                        Delimiter = ':',
                        SubjectColumn = "who",
                        MenuColumn = "from",
                        ChoiceColumn = "took",
                    }
                )
            )
        );
        Assert.AreEqual("1 = AB:A AC:C", Show(Read("form,AB,AC\nf,a,c\n", new() { IgnoredColumns = ["form"] })));
        Assert.AreEqual("1 = AB:B", Show(Read("menu,choice\nAB\nb\n", new() { Layout = Layout.Wide, HeaderLine = 2 })));
        Assert.AreEqual("1 = ab:a Ab:A", Show(Read("menu,choice\nab,a\nAb,A\n", new() { CaseSensitive = true })));
        Assert.AreEqual(
            "2 = ab:a",
            Show(Read("id,menu,choice\n1,ab,a\n1,ac,\n2,ab,a\n", new() { Missing = MissingChoice.SkipSubject }))
        );
        Assert.AreEqual(2, Refusal("menu,choice\nab,\n", new() { Missing = MissingChoice.Error }).Line);
        Assert.AreEqual(
            "1 = bč:č",
            Show(
                Dataset.Read(
                    workspace.Write("b.csv", [.. "menu,choice\nb|"u8, 0xE8, (byte)',', 0xE8]),
                    new() { Encoding = "windows-1250" }
                )
            )
        );
        Assert.AreEqual(
            2,
            Assert
                .ThrowsExactly<InputException>(() =>
                    Dataset.Read(workspace.Write("c.csv", [.. "menu,choice\né|b,b\n"u8, 0xE9, .. "|b,b"u8]))
                )
                .Line
        );
    }

    [TestMethod]
    public void ParameterFilesAreSubjects()
    {
        workspace.Write(
            "p/10.param",
            "language Essence 1.3\n$ letting dataset be nothing\nletting n be 3\nletting dataset be sequence(\n "
                + "({2,1}, 1), $ first\n tuple({1,2,3},3),\n)\n"
        );
        workspace.Write("p/9.param", "letting dataset be sequence(({1,2},2))");
        Assert.AreEqual("9 = 12:2; 10 = 12:1 123:3", Show(Dataset.Read(workspace["p"])));
        var error = Assert.ThrowsExactly<InputException>(() =>
            Dataset.Read(workspace.Write("bad.param", "letting dataset be sequence(\n({1,2} 2))"))
        );
        Assert.AreEqual((2, true), (error.Line, error.Cause.Contains("expected ','", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void WhatIsPastALimitIsRefused()
    {
        Assert.Contains(
            "64 alternatives",
            Refusal(
                "menu,choice\n" + string.Concat(Enumerable.Range(0, 64).Select(item => $"{item}|{item + 1},{item}\n"))
            ).Cause
        );
        Assert.AreEqual(100_002, Refusal("menu,choice\n" + string.Concat(Enumerable.Repeat("ab,a\n", 100_001))).Line);
        Assert.Contains("100000 menus", Assert.ThrowsExactly<InputException>(() => Design.Parse("40")).Cause);

        using (var zip = ZipFile.Open(workspace["bomb.xlsx"], ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var written = 0; written < 520; written++)
                entry.Write(megabyte);
        }
        Assert.Contains(
            "unpacks to more than",
            Assert.ThrowsExactly<InputException>(() => Dataset.Read(workspace["bomb.xlsx"])).Cause
        );
    }

    private Dataset Read(string text, ReadOptions? options = null) =>
        Dataset.Read(workspace.Write("a.csv", text), options);

    private InputException Refusal(string text, ReadOptions? options = null) =>
        Assert.ThrowsExactly<InputException>(() => Read(text, options));
}
