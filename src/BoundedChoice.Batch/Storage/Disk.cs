using System.Security.Cryptography;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>Writing, and telling bytes apart.</summary>
internal static class Disk
{
    public static void WriteWithinLimits(this FileStream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This is how .NET reports a limit on the size of files.
            throw new IOException($"{file.Name} has reached the largest file size allowed");
        }
    }

    /// <summary>In one move, so that a crash or a full disk leaves the old file or the new.</summary>
    public static void Replace(string path, ReadOnlySpan<byte> bytes)
    {
        using (var draft = new FileStream($"{path}.new", FileMode.Create, FileAccess.Write, FileShare.None, 0))
        {
            draft.WriteWithinLimits(bytes);
            draft.Flush(flushToDisk: true);
        }
        File.Move($"{path}.new", path, overwrite: true);
    }

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Sha256OfText(string text) => Sha256(Utf8.Text.GetBytes(text));

    public static string Sha256OfFile(string path, CancellationToken interrupt)
    {
        using var file = InputFile.OpenShared(path);
        return Sha256(file, interrupt);
    }

    /// <summary>Of as many bytes as the file says it has, so that a device with no end is not followed.</summary>
    public static string Sha256(FileStream file, CancellationToken interrupt)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var block in Blocks(file, 0, file.Length))
        {
            interrupt.ThrowIfCancellationRequested();
            hash.AppendData(block.Span);
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>The bytes between two offsets. Each block is valid until the next.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Blocks(FileStream file, long start, long end)
    {
        var buffer = new byte[Math.Clamp(end - start, 0, 1 << 16)];
        for (; start < end; start += buffer.Length)
        {
            var block = buffer.AsMemory(0, (int)Math.Min(buffer.Length, end - start));
            file.Position = start;
            file.ReadExactly(block.Span);
            yield return block;
        }
    }

    public static uint Crc32C(uint sum, ReadOnlySpan<byte> bytes)
    {
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
            sum = BitOperations.Crc32C(sum, word);
        foreach (var single in bytes[(bytes.Length & ~7)..])
            sum = BitOperations.Crc32C(sum, single);
        return sum;
    }

    /// <summary>The length of the first CSV row, with its line end; 0 if the row is not whole.</summary>
    public static int RowLength(ReadOnlySpan<byte> rows)
    {
        var length = 0;
        var quotes = 0;
        while (rows[length..].IndexOf((byte)'\n') is >= 0 and var end)
        {
            quotes += rows.Slice(length, end).Count((byte)'"');
            length += end + 1;
            if (quotes % 2 == 0)
                return length;
        }
        return 0;
    }
}
