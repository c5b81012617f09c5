using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>The two ways through a dataset's problems. The numbers are kinds of frame.</summary>
internal enum Pass : byte
{
    /// <summary>Each score, and what is revealed.</summary>
    Scores = 8,

    /// <summary>The primitives, their counts, and what the undominated ones reveal.</summary>
    Lists = 9,
}

/// <summary>What is stored of one analysis, as JSON.</summary>
internal sealed record StoredPieces(IReadOnlyList<byte[]> Pieces, bool IsComplete);

/// <summary>
/// All the work on one dataset's content, as it is done: what reading found, the rows of problems in any order, and the
/// pieces of each analysis. The tables and the report are made from this alone. One thread at a time may use it.
/// </summary>
internal sealed class WorkLog : IDisposable
{
    private readonly FrameFile file;
    private readonly Dictionary<(Pass Pass, long Start), List<Frame>> unfinished = [];
    private readonly Dictionary<(Pass Pass, long Start), Block> blocks = [];
    private readonly List<(string Key, Func<byte[]> Read)> pieces = [];
    private readonly HashSet<string> complete = [];

    public WorkLog(string path, bool writable = false)
    {
        file = new FrameFile(path, writable);
        foreach (var (frame, content) in file.Scan())
            Index(frame, content);
    }

    /// <summary>With those of <see cref="Pass"/> and <see cref="Format3"/>, the kinds of frame.</summary>
    private enum Kind : byte
    {
        Facts = 1,
        Scored = 10,

        /// <summary>
        /// The key of an analysis, a line end, and a piece. With no piece, it marks the analysis complete.
        /// </summary>
        Piece = 11,
    }

    public DatasetFacts? Facts { get; private set; }

    /// <summary>Whether it has the mark that follows the last score.</summary>
    public bool IsScored { get; private set; }

    public bool HasLists => Facts?.Problems.Without(Done(Pass.Lists)) is [];

    /// <summary>That of its sound frames.</summary>
    public long Length => file.SoundLength;

    public bool IsTorn => file.IsTorn;

    /// <summary>Those of the analyses that it has anything of.</summary>
    public IEnumerable<string> Keys => pieces.Select(piece => piece.Key).Union(complete);

    public IEnumerable<IndexRange> Done(Pass pass) =>
        blocks
            .Where(block => block.Key.Pass == pass)
            .Select(block => block.Value.Problems)
            .OrderBy(problems => problems.Start);

    /// <summary>The finished problems that were recorded together, starting at this one.</summary>
    public IndexRange? DoneFrom(Pass pass, long problem) => blocks.GetValueOrDefault((pass, problem))?.Problems;

    public IEnumerable<RowPack> Packs(Pass pass, IndexRange problems) =>
        blocks[(pass, problems.Start)].Frames.Select(frame => new RowPack(file.Read(frame)));

    public bool IsComplete(string key) => complete.Contains(key);

    public StoredPieces Pieces(string key) =>
        new([.. pieces.Where(piece => piece.Key == key).Select(piece => piece.Read())], IsComplete(key));

    public void Add(DatasetFacts facts) =>
        Append((byte)Kind.Facts, JsonSerializer.SerializeToUtf8Bytes(facts, StorageJson.Default.DatasetFacts));

    public void Add(Pass pass, RowPack pack) => Append((byte)pass, pack.Bytes);

    public void Add(string key, ReadOnlySpan<byte> piece) =>
        Append((byte)Kind.Piece, [.. Utf8.Text.GetBytes($"{key}\n"), .. piece]);

    public void MarkComplete(string key) => Add(key, []);

    public void MarkScored() => Append((byte)Kind.Scored, []);

    public void Dispose() => file.Dispose();

    private void Append(byte kind, byte[] content) => Index(file.Append(kind, content), content);

    private void Index(Frame frame, byte[] content)
    {
        switch (frame.Kind)
        {
            case (byte)Kind.Facts:
                Facts = JsonSerializer.Deserialize(content, StorageJson.Default.DatasetFacts)!;
                complete.UnionWith(Format3.Completed(Facts));
                break;
            case (byte)Pass.Scores or (byte)Pass.Lists:
                Index((Pass)frame.Kind, frame, new RowPack(content));
                break;
            case (byte)Kind.Scored:
                IsScored = true;
                break;
            case (byte)Kind.Piece:
                IndexPiece(frame, content);
                break;
            default:
                IndexEarlier(frame, content);
                break;
        }
    }

    private void IndexPiece(Frame frame, byte[] content)
    {
        var start = content.IndexOf((byte)'\n') + 1;
        var key = Utf8.Text.GetString(content, 0, start - 1);
        if (start == content.Length)
            complete.Add(key);
        else
            pieces.Add((key, () => file.Read(frame)[start..]));
    }

    private void IndexEarlier(Frame frame, byte[] content)
    {
        foreach (var pass in frame.Kind == Format3.Rows ? Enum.GetValues<Pass>() : [])
            Index(pass, frame, new RowPack(content));
        foreach (var key in Format3.KeysOf(frame.Kind))
            pieces.Add((key, () => Format3.AsPiece(frame.Kind, file.Read(frame))));
        complete.UnionWith(Format3.Completed(frame.Kind));
        IsScored |= frame.Kind == Format3.Done;
    }

    /// <summary>A pack numbered 0 starts afresh, which drops what a killed run left of the same problems.</summary>
    private void Index(Pass pass, Frame frame, RowPack pack)
    {
        var start = (pass, pack.Problems.Start);
        if (pack.Number == 0)
            unfinished[start] = [];
        unfinished[start].Add(frame);
        if (pack.IsLast && unfinished.Remove(start, out var frames))
            blocks[start] = new Block(pack.Problems, frames);
    }

    private sealed record Block(IndexRange Problems, List<Frame> Frames);
}
