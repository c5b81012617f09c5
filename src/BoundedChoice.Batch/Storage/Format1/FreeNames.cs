namespace BoundedChoice.Batch.Storage.Format1;

/// <summary>
/// Names that are written today, but that format 1 left to the user. A run with such a file in its folder has to keep
/// working.
/// </summary>
internal static class FreeNames
{
    public static bool Contain(string name) =>
        name is "subjects.csv" or "noise.csv" or "violations.csv" or "types.csv" or "welfare.csv"
        || name.EndsWith(".pdf", StringComparison.Ordinal)
        || (
            name.StartsWith("tables/", StringComparison.Ordinal)
            && !name.StartsWith("tables/table", StringComparison.Ordinal)
        );
}
