using System.Buffers.Binary;

namespace BoundedChoice.Batch.Storage;

/// <summary>Where one frame's content is in its file.</summary>
internal readonly record struct Frame(byte Kind, long Offset, int Length);

/// <summary>
/// A file that is only appended to, in frames: a checksum, a length, a kind, and the content. Whatever follows the last
/// sound frame was torn by a crash, and does not count.
/// </summary>
internal sealed class FrameFile : IDisposable
{
    private const int HeaderBytes = 9;

    private readonly FileStream? file;
    private long end;

    /// <summary>For reading, a file that is not there is empty.</summary>
    public FrameFile(string path, bool writable)
    {
        if (writable)
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        else if (File.Exists(path))
            file = InputFile.OpenShared(path);
    }

    public long SoundLength => end;

    /// <summary>Whether the scan ended at bytes that are no sound frame.</summary>
    public bool IsTorn { get; private set; }

    /// <summary>Each sound frame with its content. This comes before any <see cref="Append"/>.</summary>
    public IEnumerable<(Frame Frame, byte[] Content)> Scan()
    {
        var length = file?.Length ?? 0;
        while (end + HeaderBytes <= length)
        {
            var header = Read(end, HeaderBytes);
            var frame = new Frame(
                header[8],
                end + HeaderBytes,
                BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(4))
            );
            if (frame.Length < 0 || frame.Offset + frame.Length > length)
                break;
            var content = Read(frame);
            if (BinaryPrimitives.ReadUInt32LittleEndian(header) != Checksum(header, content))
                break;
            end = frame.Offset + frame.Length;
            yield return (frame, content);
        }
        IsTorn = length > end;
        if (IsTorn && file!.CanWrite)
            file.SetLength(end);
    }

    public byte[] Read(Frame frame) => Read(frame.Offset, frame.Length);

    public Frame Append(byte kind, ReadOnlySpan<byte> content)
    {
        var bytes = new byte[HeaderBytes + content.Length];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), content.Length);
        bytes[8] = kind;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, Checksum(bytes, content));
        content.CopyTo(bytes.AsSpan(HeaderBytes));
        file!.Position = end;
        file.WriteWithinLimits(bytes);
        var frame = new Frame(kind, end + HeaderBytes, content.Length);
        end += bytes.Length;
        return frame;
    }

    public void Dispose() => file?.Dispose();

    // From all ones, so that the zeros which a power cut can leave are not a frame.
    private static uint Checksum(byte[] header, ReadOnlySpan<byte> content) =>
        Disk.Crc32C(Disk.Crc32C(uint.MaxValue, header.AsSpan(4..HeaderBytes)), content);

    private byte[] Read(long offset, int length)
    {
        var bytes = new byte[length];
        file!.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }
}
