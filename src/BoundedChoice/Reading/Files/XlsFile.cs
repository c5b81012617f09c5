using ExcelDataReader;

namespace BoundedChoice.Reading;

/// <summary>A workbook in the binary format of Excel 2003 and before.</summary>
internal static class XlsFile
{
    public static List<Sheet> Sheets(byte[] bytes)
    {
        // The format has text in Windows' code pages.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(bytes));
        var sheets = new List<Sheet>();
        do
        {
            var place = sheets.Count;
            sheets.Add(new Sheet(reader.Name, reader.VisibleState != "visible", () => Read(bytes, place)));
        } while (reader.NextResult());
        return sheets;
    }

    private static SheetCells Read(byte[] bytes, int sheet)
    {
        using var reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(bytes));
        for (var passed = 0; passed < sheet; passed++)
            reader.NextResult();
        var cells = new SheetCells();
        for (var row = 0; reader.Read(); row++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
                cells.Add(new CellPlace(row, column), Workbook.Text(reader.GetValue(column)));
        }
        foreach (var range in reader.MergeCells ?? [])
            cells.Merge(new CellPlace(range.FromRow, range.FromColumn), new CellPlace(range.ToRow, range.ToColumn));
        return cells;
    }
}
