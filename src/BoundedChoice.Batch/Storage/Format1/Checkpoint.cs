namespace BoundedChoice.Batch.Storage.Format1;

/// <summary>One dataset as a run read it.</summary>
internal sealed record DatasetRecord(
    string Name,
    string Sha256,
    string? Description,
    int Subjects,
    long Dropped,
    int Errors,
    int Block,
    string Program,
    string Solver
);

/// <summary>The length of a table and the CRC-32C of its bytes so far.</summary>
internal sealed record Mark(long Length, uint Checksum);

/// <summary>This many subjects of the dataset were written when the tables stood at these marks.</summary>
internal sealed record Checkpoint(DatasetRecord Dataset, int SubjectsDone, bool IsDone, Mark[] Marks);
