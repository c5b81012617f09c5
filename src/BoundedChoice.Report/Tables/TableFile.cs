using System.Text;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Report.Tables;

/// <summary>One of the report's tables for every dataset, as a CSV file and a LaTeX file.</summary>
internal sealed class TableFile(string stem)
{
    /// <summary>LaTeX holds only so many floats at once.</summary>
    private const int TablesBetweenPageBreaks = 10;

    private readonly RowBuffer csv = new();
    private readonly StringBuilder latex = new("% Needs \\usepackage{booktabs}.\n");
    private int tables;

    public static string[] Names(string stem) => [$"tables/{stem}.csv", $"tables/{stem}.tex"];

    public void Add(ReportTable table, string dataset)
    {
        if (tables++ == 0)
            table.AddHeader(csv);
        table.AddRows(csv, dataset);
        latex.Append(Latex.Of(table, dataset));
        if (tables % TablesBetweenPageBreaks == 0)
            latex.Append("\\clearpage\n");
    }

    public void Save(OwnedFiles files)
    {
        var names = Names(stem);
        files.Write(names[0], csv.Bytes);
        files.Write(names[1], latex.ToString());
    }
}
