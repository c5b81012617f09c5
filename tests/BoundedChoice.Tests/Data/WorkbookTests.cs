using System.IO.Compression;
using static BoundedChoice.Tests.Support.Readings;

namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class WorkbookTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void WorkbooksAreReadBySheet()
    {
        var path = workspace.Write(
            "a.xlsx",
            Workbook(
                (
                    "Notes",
                    [
                        ["Read me", "", ""],
                    ]
                ),
                (
                    "Wave 1",
                    [
                        ["Title", "", ""],
                        ["subject", "menu", "choice"],
                        [7, "1,2", 2.0],
                        [7, "1,3", ""],
                    ]
                )
            )
        );
        Assert.AreEqual("7 = 12:2 (1 dropped)", Show(Dataset.Read(path)));

        workspace.Write(
            "a.xlsx",
            Workbook(
                (
                    "One",
                    [
                        ["AB", "AC"],
                        ["a", "c"],
                    ]
                ),
                (
                    "Two",
                    [
                        ["menu", "choice"],
                        ["ab", "a"],
                        ["", ""],
                        ["ab", "#REF!"],
                    ]
                )
            )
        );
        Assert.Contains("--sheet", Assert.ThrowsExactly<InputException>(() => Dataset.Read(path)).Cause);
        Assert.AreEqual("1 = AB:A AC:C", Show(Dataset.Read(path, new() { Sheet = "one" })));
        Assert.AreEqual(4, Assert.ThrowsExactly<InputException>(() => Dataset.Read(path, new() { Sheet = "2" })).Line);
        Assert.Contains(
            "One, Two",
            Assert.ThrowsExactly<InputException>(() => Dataset.Read(path, new() { Sheet = "3" })).Cause
        );
    }

    [TestMethod]
    public void CellsOutsideASheetsDeclaredRangeKeepTheirColumns()
    {
        var path = workspace.Write(
            "a.xlsx",
            Workbook(
                (
                    "Data",
                    [
                        ["x"],
                    ]
                )
            )
        );
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Update))
        {
            zip.GetEntry("xl/worksheets/sheet1.xml")!.Delete();
            using var sheet = new StreamWriter(zip.CreateEntry("xl/worksheets/sheet1.xml").Open());
            var rows = ((string[])["A=AB B=AC C=BC", "A=a C=c", "A=b B=c"]).Select(
                (row, line) =>
                    "<row "
                    + $"r='{line + 1}'>{string.Concat(row.Split(' ').Select(cell => $"<c r='{cell[0]}{line + 1}' t='inlineStr'><is><t>{cell[2..]}</t></is></c>"))}</row>"
            );
            sheet.Write(
                "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><dimension "
                    + $"ref='A1'/><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
            );
        }
        Assert.AreEqual("1 = AB:A BC:C (1 dropped); 2 = AB:B AC:C (1 dropped)", Show(Dataset.Read(path)));
    }
}
