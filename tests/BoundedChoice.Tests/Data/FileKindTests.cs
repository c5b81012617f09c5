using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using BoundedChoice.Reading;

namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class FileKindTests : IDisposable
{
    private const string Header = "<row r='1'>[A1 subject][B1 menu][C1 choice]</row>";
    private const string First = "<row r='2'>[A2 p][B2 a,b][C2 a]</row>";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    [DataRow(
        $"{First}<row r='3'>[B3 b,c]</row></sheetData><mergeCells><mergeCell ref='A2:A3'/></mergeCells><sheetData>",
        "p 1+1"
    )]
    [DataRow(
        $"{First}<row r='3'>[A3 p][B3 a,c]</row></sheetData><mergeCells><mergeCell "
            + "ref='C2:C3'/></mergeCells><sheetData>",
        "p 2+0"
    )]
    [DataRow($"{First}<row r='1048576'><c r='XFD1048576' s='1'/></row>", "p 1+0")]
    [DataRow(
        "<row><c s='1'><v>46083.375</v></c>[B2 a,b][C2 a]</row><row><c s='1'><v>46083.5</v></c>[B3 a,b][C3 b]</row>",
        "2026-03-02 09:00:00 1+0, 2026-03-02 12:00:00 1+0"
    )]
    [DataRow(
        "<row r='2'>[A2 p][B2 a,b]<c r='C2' t='str'><f>\"\"</f><v></v></c><c r='D2'><f>1+1</f></c></row>",
        "p 0+1"
    )]
    public void ASheetIsReadAsItIsShown(string rows, string subjects) =>
        Assert.AreEqual(subjects, Show(Dataset.Read(Xlsx(Header + rows))));

    [TestMethod]
    [DataRow("<row r='2'>[A2 p][B2 a,b]<c r='C2'><f>B9</f><v/></c></row>", "formula")]
    [DataRow("<row r='2'>[A2 p]<c r='B2' s='1'><v>46024</v></c>[C2 1]</row>", "is a date")]
    public void ACellThatHidesItsMeaningIsRefusedWithItsSheet(string rows, string cause)
    {
        var error = Assert.ThrowsExactly<InputException>(() => Dataset.Read(Xlsx(Header + rows)));
        Assert.AreEqual(2, error.Line);
        Assert.MatchesRegex($"^in sheet 'Data', .*{cause}", error.Cause);
    }

    [TestMethod]
    public void AnOldWorkbookIsReadWithItsMergedCellsAndWithoutItsHiddenSheet()
    {
        var path = Path.Combine(
            Workspace.Root,
            "tests",
            "BoundedChoice.Tests",
            "Fixtures",
            "workbooks",
            "synthetic.xls"
        );
        var dataset = Dataset.Read(path);
        Assert.AreEqual(("1 2+0, 2 1+0", "bcafé:café bccafé:c"), (Show(dataset), Subjects.Show(dataset.Subjects[0])));
        Assert.AreEqual("9 1+0", Show(Dataset.Read(path, new() { Sheet = "old" })));
    }

    [TestMethod]
    public void TheParserAgreesWithALibrary()
    {
        string[] pieces =
        [
            "a",
            "b c",
            " ",
            ",",
            ",",
            ",",
            "\n",
            "\r\n",
            "\r",
            "\"x,y\"",
            "\"\"",
            "é",
            "\t",
            new('z', 9000),
        ];
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var text = string.Concat(
                random.GetItems<string>(seed % 3 == 0 ? [.. pieces, "\""] : pieces, random.Next(25))
            );
            var file = new TextFile(Encoding.UTF8.GetBytes(text), null);
            Assert.AreEqual(
                Lines(ByLibrary(text)),
                Lines(DelimitedText.Grids(file, ',').Single().Rows),
                $"seed {seed}: {JsonSerializer.Serialize(text.Replace(pieces[^1], "z..."))}"
            );
        }

        // Nothing past a cell with bad quotes is read.
        static string Lines(IEnumerable<Row> rows) =>
            string.Join(
                '\n',
                rows.TakeWhile(row => !row.HasBadQuotes).Select(row => $"{row.Line} {string.Join('|', row.Cells)}")
            );

        static IEnumerable<Row> ByLibrary(string text)
        {
            const string Cell = """(?> *"(?>(?:[^"]|"")*)" *| *(?![ "])[^,\r\n]*)""";
            var settings = new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture)
            {
                IgnoreBlankLines = false,
                TrimOptions = CsvHelper.Configuration.TrimOptions.Trim,
                BadDataFound = null,
            };
            using var parser = new CsvHelper.CsvParser(new StringReader(text), settings);
            for (var line = 1; parser.Read(); line = 1 + parser.RawRow)
            {
                var cells = Array.ConvertAll(parser.Record!, Labels.Clean);
                var isBad = !Regex.IsMatch(parser.RawRecord, $@"\A{Cell}(,{Cell})*[\r\n]*\z");
                if (isBad || cells.Any(cell => cell is not ""))
                    yield return new Row(line, cells, isBad);
            }
        }
    }

    [TestMethod]
    public void AGzipFileIsReadWholeOrNotAtAll()
    {
        var packed = Gzip(
            "subject,menu,choice\n"
                + string.Concat(
                    Enumerable.Range(0, 3000).Select(row => $"{row % 2},ab,{(row * row % 7 < 2 ? 'a' : 'b')}\n")
                ),
            1
        );
        workspace.Write("in/a.csv.gz", packed);
        Assert.AreEqual(
            "2",
            Workspace
                .Run("run", workspace["in"], "--out", workspace["out"], "--models", "rc", "--no-power", "--no-noise")
                .Expect(0)
                .Column("subjects")
        );
        Assert.AreEqual(
            "0 1501+0, 1 1500+0",
            Show(Dataset.Read(workspace.Write("b.gz", [.. packed, .. Gzip("0,ab,a\n", 1)])))
        );
        Assert.Contains("cut short", Refusal("c.gz", packed[..^12]));
        Assert.Contains(
            "larger than 1 GB",
            Refusal("d.gz", [.. Enumerable.Repeat(Gzip(new string('a', 1 << 20), 8), 129).SelectMany(member => member)])
        );
    }

    [TestMethod]
    [DataRow("a.dta", "\u0072\u0002", "export delimited")]
    [DataRow("a.csv", "<stata_dta><header>", "haven::read_dta")]
    [DataRow("a.sav", "$FL2@(#)", "haven::read_sav(\"a.sav\")")]
    [DataRow("a.rda", "BZh", "load(\"a.rda\")")]
    [DataRow("a.ods", "PK", "soffice --headless")]
    public void AnotherProgramsFileGetsTheLineThatConvertsIt(string name, string start, string advice) =>
        Assert.Contains(advice, Refusal(name, Encoding.UTF8.GetBytes(start)));

    private static string Show(Dataset dataset) =>
        string.Join(
            ", ",
            dataset.Subjects.Select(subject => $"{subject.Id} {subject.Observations.Length}+{subject.Dropped}")
        );

    private static byte[] Gzip(string text, int times)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            for (var time = 0; time < times; time++)
                gzip.Write(Encoding.UTF8.GetBytes(text));
        }
        return packed.ToArray();
    }

    private string Refusal(string name, byte[] bytes) =>
        Assert.ThrowsExactly<InputException>(() => Dataset.Read(workspace.Write(name, bytes))).Cause;

    /// <summary>
    /// A chart sheet, a hidden copy, and the sheet itself. [A1 x] is a cell of text, and style 1 is a date.
    /// </summary>
    private string Xlsx(string rows)
    {
        static string Sheet(string rows) =>
            $"<worksheet><sheetData>{System.Text.RegularExpressions.Regex.Replace(rows, @"\[(\w+) (.*?)\]", "<c r='$1' t='inlineStr'><is><t>$2</t></is></c>")}</sheetData></worksheet>";
        var parts = new Dictionary<string, string>
        {
            ["workbook.xml"] =
                "<workbook><sheet name='Chart' id='c'/><sheet name='old' state='hidden' id='o'/><sheet name='Data' "
                + "id='d'/></workbook>",
            ["_rels/workbook.xml.rels"] =
                "<r><Relationship Id='c' Target='c.xml'/><Relationship Id='o' Target='o.xml'/><Relationship Id='d' "
                + "Target='/xl/d.xml'/></r>",
            ["styles.xml"] = "<styles><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styles>",
            ["c.xml"] = "<chartsheet/>",
            ["o.xml"] = Sheet(Header + First),
            ["d.xml"] = Sheet(rows),
        };
        using var zip = ZipFile.Open(workspace["a.xlsx"], ZipArchiveMode.Create);
        foreach (var (name, text) in parts)
        {
            using var writer = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
            writer.Write(text);
        }
        return workspace["a.xlsx"];
    }
}
