using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// A table that grows as subjects finish. It is a view of the work logs, and can always be made again.
/// </summary>
/// <param name="File">Its name in the folder.</param>
/// <param name="Table">Its columns, after the dataset's name.</param>
/// <param name="Section">Where a log has its rows; null for the errors, which are among the log's facts.</param>
internal sealed record StreamedTable(string File, Table Table, Section? Section)
{
    public static readonly StreamedTable Errors = new("errors.csv", Table.Errors, null);

    public static readonly StreamedTable[] All =
    [
        new("scores.csv", Table.Scores, Storage.Section.Scores),
        new("counts.csv", Table.Counts, Storage.Section.Counts),
        new("primitives.csv", Table.Primitives, Storage.Section.Primitives),
        new("revealed.csv", Table.Revealed, Storage.Section.Revealed),
        Errors,
    ];

    public Pass Pass => Section is Storage.Section.Counts or Storage.Section.Primitives ? Pass.Lists : Pass.Scores;

    public byte[] Header(RunSettings settings)
    {
        var analysis = settings.Analysis();
        var hasGroups = Section is not null && analysis.Input.HasGroups;
        return Utf8.Text.GetBytes(Table.For(hasGroups, analysis.Models).InBatch.Header + "\n");
    }
}

/// <summary>Takes the bytes of the streamed tables, each table's in order.</summary>
internal interface ITableSink
{
    void Write(StreamedTable table, ReadOnlySpan<byte> bytes);
}
