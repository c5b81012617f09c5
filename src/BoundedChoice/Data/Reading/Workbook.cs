using System.Globalization;
using System.IO.Compression;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace BoundedChoice.Data.Reading;

/// <summary>An .xlsx file, as a grid for each sheet.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 512L << 20;
    private const long MostCells = 20_000_000;

    // The cache would put temporary files beside the program.
    private static readonly OpenXmlConfiguration Settings = new()
    {
        EnableSharedStringCache = false,
        EnableConvertByteArray = false,
    };

    public static bool IsZip(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static IEnumerable<Grid> Grids(byte[] bytes, string? sheet)
    {
        var names = Guard(() => SheetNames(bytes));
        var grids = names.Select(name => new Grid($"sheet '{name}'", Rows(bytes, name))).ToList();
        if (sheet is null)
            return grids;

        var named = names.FindIndex(name => name.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named < 0 && int.TryParse(sheet, CultureInfo.InvariantCulture, out var number) && number <= names.Count)
            named = number - 1;
        return named >= 0
            ? [grids[named]]
            : throw new InputException(
                $"there is no sheet '{sheet}'. --sheet may be one of: {string.Join(", ", names)}."
            );
    }

    private static List<string> SheetNames(byte[] bytes)
    {
        // .NET unpacks no more of an entry than the size it declares, so the declared sizes are a true bound.
        using (var zip = new ZipArchive(new MemoryStream(bytes)))
        {
            if (zip.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
            {
                throw new InputException(
                    $"the workbook unpacks to more than {MostUnpackedBytes >> 20} MB. Save the sheet as CSV."
                );
            }
        }
        return MiniExcel.GetSheetNames(new MemoryStream(bytes), Settings);
    }

    private static IEnumerable<Row> Rows(byte[] bytes, string sheet)
    {
        using var rows = Guard(() =>
            new MemoryStream(bytes)
                .Query(false, sheet, ExcelType.XLSX, "A1", Settings)
                .Cast<IDictionary<string, object?>>()
                .GetEnumerator()
        );
        for (int line = 1, width = 0; Guard(rows.MoveNext); line++)
        {
            // Some programs declare too small a range, and then a row holds only the cells that it has.
            width = rows.Current.Keys.Select(ColumnNumber).Append(width).Max();
            if ((long)line * Math.Max(4, width) > MostCells)
            {
                throw new InputException(
                    $"the sheet spans more than {MostCells} cells. Delete its unused rows and columns, or save it "
                        + "as CSV."
                );
            }

            var cells = Enumerable.Repeat("", width).ToArray();
            foreach (var (column, value) in rows.Current)
                cells[ColumnNumber(column) - 1] = Text(value);
            if (new Row(line, cells) is { IsBlank: false } row)
                yield return row;
        }
    }

    /// <summary>A is 1, and AA is 27.</summary>
    private static int ColumnNumber(string letters) =>
        letters.Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1);

    private static string Text(object? value) =>
        value is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Labels.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");

    /// <summary>
    /// A damaged workbook can fail anywhere in the zip, XML and spreadsheet layers, each with its own exceptions.
    /// </summary>
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"this is not a readable .xlsx workbook ({error.Message.TrimEnd('.')}). Save it again, or as CSV."
            );
        }
    }
}
