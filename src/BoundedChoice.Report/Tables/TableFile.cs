using AnyAscii;

namespace BoundedChoice.Report.Tables;

/// <summary>One of the report's tables for every dataset, as a CSV file and a LaTeX file.</summary>
internal sealed class TableFile(string stem)
{
    /// <summary>LaTeX holds only so many floats at once.</summary>
    private const int TablesBetweenPageBreaks = 10;

    private readonly MergedTable csv = new();
    private readonly StringBuilder latex = new("% Needs \\usepackage{booktabs}.\n");
    private readonly FileNames labels = new();
    private int tables;

    public static string[] Names(string stem) => [$"tables/{stem}.csv", $"tables/{stem}.tex"];

    public void Add(ReportTable table, DatasetResults results, string cautions)
    {
        var namesGroup =
            results.Options.Input.HasGroups && !Array.Exists(table.Columns, column => column.Name == "group");
        var rows = csv.Begin(table.Header(namesGroup), results.Facts.Shape.Answers == AnswerKinds.OneItem);
        table.AddRows(rows, results.Name, namesGroup ? results.Study.Group ?? "" : null);
        tables++;

        // A table in a paper stands without the page around it, so it carries the cautions itself.
        var noted = table with { Note = $"{table.Note} {cautions}" };
        latex.Append(Latex.Of(noted, results.Title, $"tab:{stem}:{labels.Take(results.Title.Transliterate())}"));
        if (tables % TablesBetweenPageBreaks == 0)
            latex.Append("\\clearpage\n");
    }

    public void Save(OwnedFiles files)
    {
        var names = Names(stem);
        files.Write(names[0], csv.Bytes());
        files.Write(names[1], latex.ToString());
    }
}
