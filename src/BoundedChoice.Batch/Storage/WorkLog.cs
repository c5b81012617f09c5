using System.Text.Json;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Storage;

/// <summary>A fault in an input. <c>Member</c> is the file at fault, where the dataset is a folder.</summary>
internal sealed record StoredError(string? Member, int? Line, string Cause);

/// <summary>What reading a dataset found.</summary>
/// <param name="Description">How it was read; null if it could not be.</param>
/// <param name="Subjects">Those of all shards.</param>
/// <param name="Dropped">Its rows with no choice.</param>
/// <param name="Errors">Its faults.</param>
/// <param name="Turns">The turns that this folder takes.</param>
/// <param name="Program">The version of the program.</param>
/// <param name="Solver">The version of the solver.</param>
internal sealed record DatasetFacts(
    string? Description,
    int Subjects,
    long Dropped,
    StoredError[] Errors,
    IndexRange Turns,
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

    /// <summary>Null until Z3 is asked. It comes after the end mark, so that finished work can gain it.</summary>
    public Verification? Verification { get; init; }

    /// <summary>The log has all its twins. They come after the end mark, so that finished work can gain them.</summary>
    public bool HasTwins { get; init; }

    /// <summary>It also has those with varying tastes, and what the power of the test needs.</summary>
    public bool HasTastes { get; init; }

    public bool HasPredictions { get; init; }

    /// <summary>The turns of one block of the subjects.</summary>
    public static IndexRange TurnsOf(long subjects, int models, int block, int blocks) =>
        new(subjects * block / blocks * models, subjects * (block + 1) / blocks * models);
}

/// <summary>
/// All the work on one dataset's content, as it is done: what reading found, the rows of turns in any order, the scores
/// of random subjects, an end mark, and further evidence. The tables and the report are made from this alone. One
/// thread at a
/// time may use it.
/// </summary>
internal sealed class WorkLog : IDisposable
{
    private readonly FrameFile file;
    private readonly Dictionary<long, List<Frame>> unfinished = [];
    private readonly Dictionary<long, Block> blocks = [];
    private readonly List<Frame> random = [];
    private readonly List<Frame> evidence = [];
    private Frame? violations;

    public WorkLog(string path, bool writable = false)
    {
        file = new FrameFile(path, writable);
        foreach (var (frame, content) in file.Scan())
            Index(frame, content);
    }

    private enum Kind : byte
    {
        Facts = 1,
        Rows = 2,
        Random = 3,
        Done = 4,
        Twins = 5,
        Violations = 6,
        Evidence = 7,
    }

    public DatasetFacts? Facts { get; private set; }

    public bool IsDone { get; private set; }

    /// <summary>That of its sound frames.</summary>
    public long Length => file.SoundLength;
    public bool IsTorn => file.IsTorn;

    public IEnumerable<IndexRange> TurnsDone =>
        blocks.Values.Select(block => block.Turns).OrderBy(turns => turns.Start);

    public IEnumerable<RandomPart> Random =>
        random.Select(frame => JsonSerializer.Deserialize(file.Read(frame), StorageJson.Default.RandomPart)!);

    /// <summary>Format 2 has only twins, in frames of their own kind.</summary>
    public Evidence Evidence =>
        evidence.Aggregate(new Evidence(), (sum, frame) =>
            sum.Plus(
                (Kind)frame.Kind == Kind.Twins
                    ? new Evidence
                    {
                        Twins = [JsonSerializer.Deserialize(file.Read(frame), StorageJson.Default.TwinSet)!],
                    }
                    : JsonSerializer.Deserialize(file.Read(frame), StorageJson.Default.Evidence)!
            )
        );

    /// <summary>Those of all the subjects. Of the shards, one has them.</summary>
    public ViolationRows? Violations =>
        violations is { } frame
            ? JsonSerializer.Deserialize(file.Read(frame), StorageJson.Default.ViolationRows)
            : null;

    public bool HasViolations => violations is not null;

    /// <summary>The finished turns that were recorded together, starting at this one.</summary>
    public IndexRange? TurnsFrom(long turn) => blocks.GetValueOrDefault(turn)?.Turns;

    public IEnumerable<RowPack> Packs(IndexRange turns) =>
        blocks[turns.Start].Frames.Select(frame => new RowPack(file.Read(frame)));

    public void Add(DatasetFacts facts) =>
        Append(Kind.Facts, JsonSerializer.SerializeToUtf8Bytes(facts, StorageJson.Default.DatasetFacts));

    public void Add(RowPack pack) => Append(Kind.Rows, pack.Bytes);

    public void Add(RandomPart part) =>
        Append(Kind.Random, JsonSerializer.SerializeToUtf8Bytes(part, StorageJson.Default.RandomPart));

    public void Add(Evidence piece) =>
        Append(Kind.Evidence, JsonSerializer.SerializeToUtf8Bytes(piece, StorageJson.Default.Evidence));

    public void Add(ViolationRows rows) =>
        Append(Kind.Violations, JsonSerializer.SerializeToUtf8Bytes(rows, StorageJson.Default.ViolationRows));

    public void MarkDone() => Append(Kind.Done, []);

    public void Dispose() => file.Dispose();

    private void Append(Kind kind, byte[] content) => Index(file.Append((byte)kind, content), content);

    private void Index(Frame frame, byte[] content)
    {
        switch ((Kind)frame.Kind)
        {
            case Kind.Facts:
                Facts = JsonSerializer.Deserialize(content, StorageJson.Default.DatasetFacts);
                break;
            case Kind.Rows:
                Index(frame, new RowPack(content));
                break;
            case Kind.Random:
                random.Add(frame);
                break;
            case Kind.Twins or Kind.Evidence:
                evidence.Add(frame);
                break;
            case Kind.Violations:
                violations = frame;
                break;
            case Kind.Done:
                IsDone = true;
                break;
        }
    }

    /// <summary>A pack numbered 0 starts afresh, which drops what a killed run left of the same turns.</summary>
    private void Index(Frame frame, RowPack pack)
    {
        var start = pack.Turns.Start;
        if (pack.Number == 0)
            unfinished[start] = [];
        unfinished[start].Add(frame);
        if (pack.IsLast && unfinished.Remove(start, out var frames))
            blocks[start] = new Block(pack.Turns, frames);
    }

    private sealed record Block(IndexRange Turns, List<Frame> Frames);
}
