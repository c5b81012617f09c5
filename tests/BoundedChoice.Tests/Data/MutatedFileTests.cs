using System.Text;
using static BoundedChoice.Tests.Support.Readings;

namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class MutatedFileTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [Timeout(120_000, CooperativeCancellation = false)]
    [DataRow("a.csv", "subject,menu,choice\n1,\"a,b\",a\n2,\"['é','c']\",c\n2,{a;c},NA\n")]
    [DataRow("a.csv", "subject;option_1;option_2;choice\n1;a;b;a\n2;a;;a\n")]
    [DataRow("a.csv", "Title\nid\tAB\ta|c\tABC.1\n1\ta\tc\tb\n2\tb\t\tc\n")]
    [DataRow("a.param", "$ note\nletting dataset be sequence(({1,2}, 1), ({1,2,3}, 3))\n")]
    [DataRow("a.xlsx", null)]
    public void AMutatedFileGivesAResultOrAClearError(string name, string? text)
    {
        var valid = text is null
            ? Workbook(
                (
                    "Data",
                    [
                        ["subject", "menu", "choice"],
                        [1, "a,b", "a"],
                    ]
                )
            )
            : Encoding.UTF8.GetBytes(text);
        var (read, refused) = (0, 0);
        for (var seed = 0; seed < (text is null ? 400 : 1000); seed++)
        {
            var (random, bytes) = (new Random(seed), valid.ToList());
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var place = random.Next(bytes.Count);
                bytes.RemoveRange(place, text is null ? 1 : Math.Min(random.Next(3), bytes.Count - place));
                if (text is null || random.Next(4) > 0)
                {
                    bytes.Insert(
                        place,
                        random.Next(5) == 0
                            ? (byte)random.Next(256)
                            : random.GetItems("\"',;|\t\r\n {}[]()$.aA1"u8, 1)[0]
                    );
                }
            }
            try
            {
                var subjects = Dataset.Read(workspace.Write(name, [.. bytes])).Subjects;
                Assert.IsTrue(
                    subjects.All(subject =>
                        subject.Observations.All(row =>
                            !row.Chosen.IsEmpty
                            && row.Chosen.IsSubsetOf(row.Menu)
                            && row.Menu.IsSubsetOf(ItemSet.All(subject.Alternatives.Length))
                        )
                    )
                );
                read++;
            }
            catch (Exception error)
            {
                Assert.AreEqual(workspace[name], (error as InputException)?.File, $"seed {seed}: {error}");
                refused++;
            }
        }
        Assert.IsGreaterThan(0, Math.Min(read, refused));
    }
}
