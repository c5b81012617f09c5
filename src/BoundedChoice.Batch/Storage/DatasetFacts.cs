namespace BoundedChoice.Batch.Storage;

/// <summary>A fault in an input. <c>Member</c> is the file at fault, where the dataset is a folder.</summary>
internal sealed record StoredError(string? Member, int? Line, string Cause);

/// <summary>What reading a dataset found.</summary>
/// <param name="Description">How it was read; null if it could not be.</param>
/// <param name="Subjects">Those of all shards.</param>
/// <param name="Dropped">Its rows with no choice.</param>
/// <param name="Problems">The problems that this folder takes.</param>
/// <param name="Program">The version of the program.</param>
/// <param name="Solver">The version of the solver.</param>
internal sealed record DatasetFacts(
    string? Description,
    int Subjects,
    long Dropped,
    StoredError[] Errors,
    [property: JsonPropertyName("turns")] IndexRange Problems,
    string Program,
    string Solver
)
{
    /// <summary>The fault was not in the content, so the next run tries again.</summary>
    public bool IsWorthRetrying { get; init; }

    /// <summary>What is amiss with a user's models on these menus.</summary>
    public string[] ModelFaults
    {
        get => field ?? [];
        init;
    }

    /// <summary>What may have been misread.</summary>
    public string[] Warnings
    {
        get => field ?? [];
        init;
    }

    /// <summary>A few rows as they were understood; none before format 3.</summary>
    public string[] Examples
    {
        get => field ?? [];
        init;
    }

    /// <summary>The revision of the reader; 0 for format 1.</summary>
    public int Reader { get; init; }

    /// <summary>That of the solvers. Formats 1 and 2 record none, and had the first.</summary>
    public int SolverRevision
    {
        get => field == 0 ? 1 : field;
        init;
    }

    /// <summary>
    /// A hash of every subject's menus and choices; null before format 3, until the input is read again.
    /// </summary>
    public string? Observations { get; init; }

    /// <summary>Null for format 1, until the input is read again.</summary>
    public DatasetOutline? Outline { get; init; }

    /// <summary>What its rows hold, which may decide its models.</summary>
    public DataShape Shape { get; init; }

    /// <summary>Null until Z3 is asked. </summary>
    public Verification? Verification { get; init; }

    /// <summary>This and the next are the marks with which format 3 ended an analysis.</summary>
    public bool HasTastes { get; init; }

    public bool HasPredictions { get; init; }

    /// <summary>The problems of one block of the subjects.</summary>
    public static IndexRange ProblemsOf(long subjects, int models, int block, int blocks) =>
        new(subjects * block / blocks * models, subjects * (block + 1) / blocks * models);
}
