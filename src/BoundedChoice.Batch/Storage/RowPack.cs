using System.IO.Compression;

namespace BoundedChoice.Batch.Storage;

/// <summary>The kinds of text that work yields. The numbers are part of the folder's format.</summary>
internal enum Section
{
    Scores = 0,
    Counts = 1,
    Primitives = 2,
    Revealed = 3,

    /// <summary>A <see cref="StoredSubject"/> a line, with the first problem of each subject.</summary>
    Subjects = 4,

    /// <summary>A <see cref="StoredResult"/> a line, for each problem.</summary>
    Results = 5,
}

/// <summary>
/// The compressed text of some problems; problem s × models + m is subject s under model m. Much text comes in several
/// packs, numbered from 0, and counts only once the last is there. Rows do not hold the dataset's name.
/// </summary>
internal sealed class RowPack
{
    private const int BrotliQuality = 0;
    private const int BrotliWindow = 20;

    private readonly Dictionary<Section, Packed> sections = [];

    public RowPack(byte[] bytes)
    {
        Bytes = bytes;
        using var stream = new MemoryStream(bytes);
        using var reader = new BinaryReader(stream);
        Problems = new IndexRange(reader.ReadInt64(), reader.ReadInt64());
        Number = reader.ReadInt32();
        IsLast = reader.ReadBoolean();
        while (stream.Position < bytes.Length)
        {
            var section = (Section)reader.ReadByte();
            var textLength = reader.ReadInt32();
            var length = reader.ReadInt32();
            sections[section] = new Packed(bytes.AsMemory((int)stream.Position, length), textLength);
            stream.Position += length;
        }
    }

    public byte[] Bytes { get; }

    /// <summary>Only the last pack knows where the problems end.</summary>
    public IndexRange Problems { get; }

    public int Number { get; }

    public bool IsLast { get; }

    public static RowPack Of(IndexRange problems, int number, bool isLast, Func<Section, ReadOnlySpan<byte>> textOf)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(problems.Start);
        writer.Write(problems.End);
        writer.Write(number);
        writer.Write(isLast);
        foreach (var section in Enum.GetValues<Section>())
        {
            var text = textOf(section);
            if (text.IsEmpty)
                continue;
            var room = ArrayPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(text.Length));
            if (!BrotliEncoder.TryCompress(text, room, out var length, BrotliQuality, BrotliWindow))
                throw new InvalidOperationException("Rows could not be compressed.");
            writer.Write((byte)section);
            writer.Write(text.Length);
            writer.Write(length);
            writer.Write(room, 0, length);
            ArrayPool<byte>.Shared.Return(room);
        }
        return new RowPack(stream.ToArray());
    }

    public int LengthOf(Section section) => sections.GetValueOrDefault(section).TextLength;

    /// <summary>Unpacks a section into the room, in place of what it held.</summary>
    public ReadOnlySpan<byte> Text(Section section, ArrayBufferWriter<byte> room)
    {
        if (!sections.TryGetValue(section, out var packed))
            return [];
        var text = room.GetSpan(packed.TextLength);
        if (!BrotliDecoder.TryDecompress(packed.Bytes.Span, text, out var length) || length != packed.TextLength)
            throw new InvalidOperationException("Stored rows could not be unpacked.");
        return text[..length];
    }

    private readonly record struct Packed(ReadOnlyMemory<byte> Bytes, int TextLength);
}
