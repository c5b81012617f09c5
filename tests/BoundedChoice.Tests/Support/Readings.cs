using MiniExcelLibs;

namespace BoundedChoice.Tests.Support;

internal static class Readings
{
    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        using var stream = new MemoryStream();
        stream.SaveAs(
            sheets.ToDictionary(
                sheet => sheet.Name,
                object (sheet) =>
                    sheet
                        .Rows.Select(row => row.Index().ToDictionary(cell => $"{cell.Index}", cell => cell.Item))
                        .ToList()
            ),
            printHeader: false
        );
        return stream.ToArray();
    }

    public static string Show(Dataset dataset) =>
        string.Join(
            "; ",
            dataset.Subjects.Select(subject =>
                $"{subject.Id} = {Subjects.Show(subject)}{(subject.Dropped > 0 ? $" ({subject.Dropped} dropped)" : "")}"
            )
        );
}
