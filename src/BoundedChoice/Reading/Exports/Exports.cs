namespace BoundedChoice.Reading;

/// <summary>
/// The programs that run experiments write more than a plain table. Each of these turns its program's file into plain
/// ones.
/// </summary>
internal static class Exports
{
    /// <summary>The grid itself, unless it is an export.</summary>
    public static List<Grid> PlainTables(Grid grid, ReadOptions options)
    {
        if (grid.Rows.FirstOrDefault(row => !(row.Line < options.HeaderLine)) is not { Cells.Length: > 2 } first)
            return [grid];
        return QualtricsExport.Tables(grid, first)
            ?? ZTreeExport.Tables(grid, first)
            ?? OTreeExport.Tables(grid, first)
            ?? [grid];
    }
}
