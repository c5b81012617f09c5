using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace BoundedChoice.Reading;

/// <summary>
/// An .xlsx workbook, read from its XML. The libraries give a formula that was never computed as an empty cell, which
/// here would be a deferral. Names are compared without their namespace, so that the strict format is read too.
/// </summary>
internal sealed partial class XlsxFile
{
    private const long MostUnpackedBytes = 512L << 20;
    private const int DaysFrom1900To1904 = 1462;

    private readonly Dictionary<string, ZipArchiveEntry> parts;
    private readonly Lazy<List<string>> strings;
    private readonly Lazy<List<bool>> isDateStyle;
    private readonly int firstDay;
    private readonly bool asksToRecalculate;

    public XlsxFile(byte[] bytes)
    {
        // .NET unpacks no more of an entry than the size it declares, so the declared sizes are a true bound.
        var entries = new ZipArchive(new MemoryStream(bytes)).Entries;
        if (entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
        {
            throw new InputException(
                $"the workbook unpacks to more than {MostUnpackedBytes >> 20} MB. Save the sheet as CSV."
            );
        }
        parts = entries.ToDictionary(
            entry => entry.FullName.Replace('\\', '/').TrimStart('/'),
            StringComparer.OrdinalIgnoreCase
        );
        var book = Links("").Find(link => link.Kind == "officeDocument")?.Part ?? "xl/workbook.xml";
        var links = Links(book);
        strings = new(() => [.. Elements(Linked("sharedStrings"), "si").Select(TextOf)]);
        isDateStyle = new(() => DateStyles(Linked("styles")));
        firstDay = Elements(book, "workbookPr").Any(settings => IsOn(settings, "date1904")) ? DaysFrom1900To1904 : 0;
        asksToRecalculate = Elements(book, "calcPr").Any(settings => IsOn(settings, "fullCalcOnLoad"));
        Sheets =
        [
            .. Elements(book, "sheet")
                .Select(sheet => SheetOf(sheet, links.Single(link => link.Id == Attribute(sheet, "id")).Part)),
        ];
        if (Sheets.Count == 0)
            throw new InvalidDataException("it has no sheet");

        string Linked(string kind) => links.Find(link => link.Kind == kind)?.Part ?? $"xl/{kind}.xml";
    }

    /// <summary>A chart sheet is among them, with no cells.</summary>
    public List<Sheet> Sheets { get; }

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(each => each.Name.LocalName == name)?.Value;

    private static bool IsOn(XElement element, string name) => Attribute(element, name) is "1" or "true";

    private static XElement? Child(XElement element, string name) =>
        element.Elements().FirstOrDefault(each => each.Name.LocalName == name);

    /// <summary>All the runs of a text, without the guide to its pronunciation.</summary>
    private static string TextOf(XElement text) =>
        Unescaped(
            string.Concat(
                text.Descendants()
                    .Where(run => run.Name.LocalName == "t" && run.Parent!.Name.LocalName != "rPh")
                    .Select(run => run.Value)
            )
        );

    private static string Unescaped(string text) =>
        Labels.Clean(
            EscapedCharacter().Replace(text, escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}")
        );

    /// <summary>"AB12" is row 11 and column 27.</summary>
    private static CellPlace PlaceOf(string reference)
    {
        var digits = reference.AsSpan().IndexOfAnyInRange('0', '9');
        var column = reference[..digits]
            .ToUpperInvariant()
            .Aggregate(0, (number, letter) => checked(26 * number + letter - 'A' + 1));
        return new CellPlace(int.Parse(reference[digits..], CultureInfo.InvariantCulture) - 1, column - 1);
    }

    /// <summary>A formula's empty text is a value, but a missing or empty number is none.</summary>
    private static bool IsUncomputed(XElement cell)
    {
        if (Child(cell, "f") is null || Child(cell, "is") is not null)
            return false;
        return Child(cell, "v") is not { } value || (value.Value.Length == 0 && Attribute(cell, "t") != "str");
    }

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex EscapedCharacter();

    // What a number format shows as it stands: quoted text, escaped and padding characters, colours and conditions.
    [GeneratedRegex(
        """ "[^"]*" | [\\_*]. | \[[^\]]*\] | General """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase
    )]
    private static partial Regex LiteralInFormat();

    /// <summary>
    /// What a part refers to, or the whole package for an empty name. Only these say where a part is.
    /// </summary>
    private List<Link> Links(string part)
    {
        var name = part.LastIndexOf('/') + 1;
        var origin = new Uri($"zip://package/{part}");
        return
        [
            .. from link in Elements($"{part[..name]}_rels/{part[name..]}.rels", "Relationship")
            where Attribute(link, "TargetMode") != "External"
            let target = Uri.UnescapeDataString(new Uri(origin, Attribute(link, "Target")).AbsolutePath)
            select new Link(Attribute(link, "Id"), Attribute(link, "Type")?.Split('/')[^1], target[1..]),
        ];
    }

    private Sheet SheetOf(XElement sheet, string part)
    {
        var isHidden = Attribute(sheet, "state") is "hidden" or "veryHidden";
        return new Sheet(Attribute(sheet, "name") ?? "", isHidden, () =>
            parts.ContainsKey(part) ? Read(part) : throw new InvalidDataException($"{part} is missing")
        );
    }

    /// <summary>The elements with these names, one at a time; none if the part is not there.</summary>
    private IEnumerable<XElement> Elements(string part, params string[] names)
    {
        if (!parts.TryGetValue(part, out var entry))
            yield break;
        using var stream = entry.Open();
        using var reader = XmlReader.Create(stream, new XmlReaderSettings { CheckCharacters = false });
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && names.Contains(reader.LocalName))
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }

    private List<bool> DateStyles(string part)
    {
        var custom = new Dictionary<string, string>();
        foreach (var format in Elements(part, "numFmts").SelectMany(list => list.Elements()))
            custom[Attribute(format, "numFmtId") ?? ""] = Attribute(format, "formatCode") ?? "";
        return
        [
            .. Elements(part, "cellXfs")
                .SelectMany(list => list.Elements())
                .Select(style => IsDate(Attribute(style, "numFmtId") ?? "0")),
        ];

        bool IsDate(string format) =>
            custom.TryGetValue(format, out var code)
                ? LiteralInFormat().Replace(code, "").Any("ymdhsYMDHS".Contains)
                : int.Parse(format, CultureInfo.InvariantCulture)
                    is (>= 14 and <= 22)
                        or (>= 27 and <= 36)
                        or (>= 45 and <= 47)
                        or (>= 50 and <= 58);
    }

    private SheetCells Read(string part)
    {
        // Some libraries store 0 for every formula, and leave the sums to whichever program opens the file.
        var hasPlaceholders =
            asksToRecalculate
            && Elements(part, "c")
                .All(cell => Child(cell, "f") is null || Child(cell, "v")?.Value is null or "" or "0");
        var cells = new SheetCells();
        var row = -1;
        foreach (var element in Elements(part, "row", "mergeCell"))
        {
            if (element.Name.LocalName == "row")
            {
                row = Attribute(element, "r") is { } number
                    ? int.Parse(number, CultureInfo.InvariantCulture) - 1
                    : row + 1;
                ReadRow(element, row, cells, hasPlaceholders);
            }
            else if (Attribute(element, "ref")?.Split(':') is [var first, var last])
            {
                cells.Merge(PlaceOf(first), PlaceOf(last));
            }
        }
        return cells;
    }

    private void ReadRow(XElement element, int row, SheetCells cells, bool hasPlaceholders)
    {
        var column = -1;
        foreach (var cell in element.Elements().Where(each => each.Name.LocalName == "c"))
        {
            column = Attribute(cell, "r") is { } reference ? PlaceOf(reference).Column : column + 1;
            if (
                IsUncomputed(cell)
                || (hasPlaceholders && Child(cell, "f") is not null && Child(cell, "v")?.Value == "0")
            )
            {
                cells.Mark(new CellPlace(row, column), CellMark.Uncomputed);
            }
            else
            {
                cells.Add(new CellPlace(row, column), ValueOf(cell));
            }
        }
    }

    private string ValueOf(XElement cell)
    {
        if (Child(cell, "is") is { } inline)
            return TextOf(inline);
        if (Child(cell, "v")?.Value is not { Length: > 0 } value)
            return "";
        return Attribute(cell, "t") switch
        {
            "s" => strings.Value[int.Parse(value, CultureInfo.InvariantCulture)],
            "b" => Workbook.Text(value is "1" or "true"),
            "d"
                when DateTime.TryParse(
                    value,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.RoundtripKind,
                    out var date
                ) => Workbook.Text(date),
            null or "n" when double.TryParse(value, CultureInfo.InvariantCulture, out var number) => Workbook.Text(
                AsStyled(number, cell)
            ),
            _ => Unescaped(value),
        };
    }

    private object AsStyled(double number, XElement cell)
    {
        const double LastDay = 2_900_000;
        var isDate =
            int.TryParse(Attribute(cell, "s"), CultureInfo.InvariantCulture, out var style)
            && isDateStyle.Value.ElementAtOrDefault(style);
        if (!isDate || number is < 0 or > LastDay)
            return number;
        return DateTime.FromOADate(number < 1 ? number : number + firstDay);
    }

    private sealed record Link(string? Id, string? Kind, string Part);
}
