using System.Numerics;
using System.Runtime.InteropServices;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// A table that grows as subjects finish. Its checksum tells what the program wrote from what anything else did.
/// </summary>
internal sealed class StreamedTable(string path, Table table) : IDisposable
{
    private readonly byte[] header = Terminal.Utf8.GetBytes(table.Header + "\n");
    private FileStream? stream;

    public string Path => path;

    public Mark Mark { get; private set; }

    public Mark AfterHeader => Advance(default, header);

    public long LengthOnDisk => File.Exists(path) ? new FileInfo(path).Length : 0;

    /// <summary>Whether the file begins with the header, or with as much of it as was written before a crash.</summary>
    public bool StartsAsOurs =>
        Blocks(0, Math.Min(LengthOnDisk, header.Length)).All(block => header.StartsWith(block.Span));

    /// <summary>How many of these marks, taken in order, the file still matches.</summary>
    public int Matching(IEnumerable<Mark> marks)
    {
        var (reached, length) = (default(Mark), LengthOnDisk);
        return marks
            .TakeWhile(mark =>
                mark.Length <= length
                && (
                    reached = Blocks(reached.Length, mark.Length)
                        .Aggregate(reached, (sum, block) => Advance(sum, block.Span))
                ) == mark
            )
            .Count();
    }

    /// <summary>Cuts the file back to a mark, or starts it afresh.</summary>
    public void Open(Mark? mark)
    {
        stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        Mark = mark ?? default;
        if (stream.Length != Mark.Length)
            stream.SetLength(Mark.Length);
        stream.Position = Mark.Length;
        if (mark is null)
            Append(header);
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            stream!.Write(bytes);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This is how .NET reports a limit on the size of files.
            throw new IOException($"{path} has reached the largest file size allowed");
        }
        Mark = Advance(Mark, bytes);
    }

    /// <summary>The bytes between two offsets. Each block is valid until the next.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Blocks(long start, long end)
    {
        if (start >= end)
            yield break;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)
        {
            Position = start,
        };
        var buffer = new byte[Math.Min(end - start, 1 << 16)];
        for (; start < end; start += buffer.Length)
        {
            var block = buffer.AsMemory(0, (int)Math.Min(buffer.Length, end - start));
            file.ReadExactly(block.Span);
            yield return block;
        }
    }

    /// <summary>The rows of one dataset, which start at an offset and carry its name in their first cell.</summary>
    public IEnumerable<string[]> Rows(long start, long end)
    {
        if (start >= end)
            yield break;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) { Position = start };
        string? dataset = null;
        foreach (var row in Table.Parse(file).TakeWhile(row => row[0] == (dataset ??= row[0])))
            yield return row;
    }

    public void Dispose() => stream?.Dispose();

    private static Mark Advance(Mark mark, ReadOnlySpan<byte> bytes)
    {
        var sum = mark.Checksum;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
            sum = BitOperations.Crc32C(sum, word);
        foreach (var single in bytes[(bytes.Length & ~7)..])
            sum = BitOperations.Crc32C(sum, single);
        return new Mark(mark.Length + bytes.Length, sum);
    }
}
