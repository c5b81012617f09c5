using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage.Format1;

/// <summary>One table of format 1, and how much of it the checkpoints vouch for.</summary>
internal sealed class OldTable
{
    private readonly string[] columns;

    // Where the header ends, and then where the table stood at each checkpoint.
    private readonly List<Mark> marks;
    private readonly int soundMarks;

    public OldTable(string path, string header, IEnumerable<Mark> checkpoints)
    {
        Path = path;
        columns = header.Split(',');
        var headerBytes = Utf8.Text.GetBytes(header + "\n");
        marks = [new Mark(headerBytes.Length, Disk.Crc32C(0, headerBytes)), .. checkpoints];
        if (!File.Exists(path))
            return;

        using var file = InputFile.OpenShared(path);
        Length = file.Length;
        soundMarks = CountSoundMarks(file);
        StartsAsOurs = Disk.Blocks(file, 0, Math.Min(Length, headerBytes.Length))
            .All(block => headerBytes.StartsWith(block.Span));
    }

    public string Path { get; }

    public long Length { get; }

    /// <summary>Whether the file begins with the header, or with as much of it as was written before a crash.</summary>
    public bool StartsAsOurs { get; }

    /// <summary>Where the bytes begin that no checkpoint vouches for.</summary>
    public long SoundLength => soundMarks == 0 ? Math.Min(Length, marks[0].Length) : marks[soundMarks - 1].Length;

    public bool IsWhole => soundMarks == marks.Count && Length == marks[^1].Length;

    /// <summary>Whether the rows written during these checkpoints are all there.</summary>
    public bool Has(Range checkpoints) => checkpoints.End.Value < soundMarks || Start(checkpoints) == End(checkpoints);

    /// <summary>Passes on each row without its first cell, the dataset's name.</summary>
    public void CopyRows(Range checkpoints, Action<ReadOnlySpan<byte>> take)
    {
        if (Start(checkpoints) == End(checkpoints))
            return;
        using var file = InputFile.OpenShared(Path);
        var pending = new ArrayBufferWriter<byte>();
        foreach (var block in Disk.Blocks(file, Start(checkpoints), End(checkpoints)))
        {
            pending.Write(block.Span);
            var rest = pending.WrittenSpan;
            while (Disk.RowLength(rest) is > 0 and var length)
            {
                take(WithoutFirstCell(rest[..length]));
                rest = rest[length..];
            }
            var unfinished = rest.ToArray();
            pending.ResetWrittenCount();
            pending.Write(unfinished);
        }
    }

    /// <summary>
    /// The rows, by the names of their columns. They are counted, since two datasets' names may be written alike.
    /// </summary>
    public IEnumerable<Dictionary<string, string>> Rows(Range checkpoints)
    {
        var count = 0;
        CopyRows(checkpoints, _ => count++);
        if (count == 0)
            yield break;
        using var file = InputFile.OpenShared(Path);
        file.Position = Start(checkpoints);
        foreach (var row in Table.Parse(file).Take(count))
            yield return columns.Zip(row).ToDictionary();
    }

    private static ReadOnlySpan<byte> WithoutFirstCell(ReadOnlySpan<byte> row)
    {
        var isQuoted = false;
        var place = 0;
        for (; isQuoted || row[place] != ','; place++)
            isQuoted ^= row[place] == '"';
        return row[(place + 1)..];
    }

    private long Start(Range checkpoints) => marks[checkpoints.Start.Value].Length;

    private long End(Range checkpoints) => marks[checkpoints.End.Value].Length;

    private int CountSoundMarks(FileStream file)
    {
        var reached = new Mark(0, 0);
        foreach (var (index, mark) in marks.Index())
        {
            if (mark.Length > Length)
                return index;
            var checksum = Disk.Blocks(file, reached.Length, mark.Length)
                .Aggregate(reached.Checksum, (sum, block) => Disk.Crc32C(sum, block.Span));
            if (checksum != mark.Checksum)
                return index;
            reached = mark;
        }
        return marks.Count;
    }
}
