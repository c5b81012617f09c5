using BoundedChoice.Batch.Text;
using BoundedChoice.Report.Tables;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Cli;

/// <summary>A user's names and files come to no harm, and do none.</summary>
[TestClass]
public sealed class UsersTextTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow("--witnesses", "one line of notes")]
    [DataRow("--witnesses", "subject,menu,choice\ndid-not-finish,\"a,b\",a\n")]
    [DataRow("--witnesses", "subject,menu,choice,note\nonly-left,\"a,b\",a,checked\n")]
    [DataRow("--dot", "digraph mine { a -> b }\n")]
    [DataRow("--dot", "digraph inclusions {\n  rankdir=BT;\n  node [shape=box];\n  g0 [label=\"My label\"];\n}\n")]
    public void EquivReplacesNoUsersFile(string flag, string text)
    {
        var file = workspace.Write("mine", text);
        Run("equiv", "rc", "oc", "--design", "3", flag, file).Expect(2, "left as it is");
        Assert.AreEqual(text, File.ReadAllText(file));
    }

    [TestMethod]
    public void EquivReplacesItsOwnOutputButNotItsInput()
    {
        string[] files = ["--witnesses", workspace["w.csv"], "--dot", workspace["d.dot"]];
        Run(["equiv", "--design", "3", .. files]).Expect(0);
        Run(["equiv", "rc", "cla", "oc", "--design", "5", "--timeout", "0.000001", .. files]).Expect(1);
        Run(["equiv", "cla", "oc", "--design", "3", .. files]).Expect(0);
        Run(["equiv", "rc", "oc", "--design", "3", .. files]).Expect(0);
        workspace.AssertUntouched("", () =>
            Run(["equiv", "cla", "oc", "--design", workspace["w.csv"], .. files]).Expect(2, "gives the design")
        );
    }

    [TestMethod]
    public void NamesThatASpreadsheetWouldConfuseStayApart()
    {
        workspace.Simulate("in/=a.csv", "3", 2);
        workspace.Simulate("in/'=a.csv", "3", 3);
        var summary = Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc").Expect(0);
        Assert.AreEqual(("''=a.csv '=a.csv", "3 2"), (summary.Column("dataset"), summary.Column("subjects")));
        Assert.AreEqual(
            "'=x",
            Dataset.Read(workspace.Write("b.csv", "subject,menu,choice\n''=x,ab,a\n")).Subjects[0].Id
        );
    }

    [TestMethod]
    public void FileNamesKeepTheirScriptAndAvoidDevices()
    {
        var names = new FileNames();
        string[] given = ["Łódź", "ŁÓDŹ", "実験.csv", "हिंदी", "COM1", "lpt1", "a/b", "a:b", "a_b_2", "a?b"];
        Assert.AreEqual(
            "Łódź ŁÓDŹ_2 実験_csv हिंदी COM1_2 lpt1_2 a_b a_b_2 a_b_2_2 a_b_3",
            string.Join(' ', given.Select(names.Take))
        );
        Assert.IsLessThanOrEqualTo(160, Utf8.Text.GetByteCount(names.Take(new string('験', 200))));

        // Trying each number from 2 again would take this test hours.
        Assert.AreEqual("__300000", Enumerable.Range(0, 300_000).Select(_ => names.Take("?")).ToList()[^1]);
    }

    [TestMethod]
    public void EveryScriptCompilesInLatex()
    {
        Assert.AreEqual(@"Łódź \glyphs{041C}{Москва}{Moskva}", Latex.Escape("Łódź Москва"));
        var letters = Enumerable.Range(0xA0, 0x500).Select(code => $"{(char)code}").Append("実験 😀 ´");
        var table = new ReportTable("Title", string.Join(' ', letters), [new("a", "A")], []);
        var paper = workspace.Write(
            "paper.tex",
            $@"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}\listoftables{Latex.Of(table, "Опыт ą", "tab:test")}\end{{document}}"
        );
        for (var pass = 0; pass < 2; pass++)
        {
            var log = Wait(
                Start(
                    Need("pdflatex"),
                    ["-interaction=nonstopmode", "-halt-on-error", $"-output-directory={workspace[""]}", paper]
                )
            );
            Assert.AreEqual(0, log.Code, log.Output);
        }
    }

    [TestMethod]
    public void ALabelCannotSteerTheTerminal()
    {
        var file = workspace.Write("a.csv", "subject,menu,choice\n\u001B[2Js,a\u001B]0x\u0007a|\u009Bb,\u009Bb\n");
        Outcome[] shown =
        [
            Run("explain", file),
            Run(["revealed", file, "--format", "csv"], onScreen: true, default),
            Run("score", file, "--subject", "x"),
            Run("enumerate", file, "--format", "table"),
        ];
        foreach (var text in shown.Select(outcome => outcome.Output + outcome.Messages))
        {
            Assert.DoesNotContain(letter => char.IsControl(letter) && letter != '\n', text);
            Assert.Contains(@"\u001B[2Js", text);
        }
        Assert.Contains("\u001B[2Js", Run("score", file).Output);
    }
}
