using System.Buffers.Binary;
using System.IO.Compression;
using Microsoft.Win32.SafeHandles;

namespace BoundedChoice.Reading;

/// <summary>Opens a user's file without getting in the way of a spreadsheet that has it open too.</summary>
internal static class InputFile
{
    public const long MostBytes = 1L << 30;

    /// <summary>Refuses a file that is past the limit before any of it is read.</summary>
    public static FileStream Open(string path)
    {
        var file = OpenShared(path);
        if (!file.CanSeek || file.Length <= MostBytes)
            return file;
        file.Dispose();
        throw TooLarge();
    }

    public static byte[] ReadAllBytes(string path)
    {
        using var file = Open(path);
        if (!file.CanSeek || file.Length == 0)
            return ReadToEnd(file);
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The content of a gzip file, held to the same limit; any other file as it is.</summary>
    public static byte[] Unpacked(byte[] bytes)
    {
        if (bytes is not [0x1F, 0x8B, 0x08, ..])
            return bytes;
        try
        {
            // It is measured first, so that a file which is past the limit takes no memory.
            using var trial = Unpacking();
            var unpacked = new byte[CopyWithinLimit(trial, Stream.Null)];
            using var content = Unpacking();
            content.ReadExactly(unpacked);
            return EndsWhole(bytes, unpacked) ? unpacked : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException("this .gz file is damaged or cut short. Copy or compress it again.");
        }

        GZipStream Unpacking() => new(new MemoryStream(bytes), CompressionMode.Decompress);
    }

    /// <summary>For a stream that does not know its length, such as a pipe.</summary>
    public static byte[] ReadToEnd(Stream stream)
    {
        using var bytes = new MemoryStream();
        CopyWithinLimit(stream, bytes);
        return bytes.ToArray();
    }

    /// <returns>The number of bytes.</returns>
    private static long CopyWithinLimit(Stream stream, Stream target)
    {
        var block = new byte[1 << 16];
        var total = 0L;
        while (stream.Read(block) is > 0 and var length)
        {
            if ((total += length) > MostBytes)
                throw TooLarge();
            target.Write(block, 0, length);
        }

        return total;
    }

    public static FileStream OpenShared(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (IOException) when (!OperatingSystem.IsWindows())
        {
            // On Unix .NET asks for an advisory lock whatever the sharing, and gives up if a program holds one.
            var descriptor = OpenDescriptor(Encoding.UTF8.GetBytes(path + '\0'), flags: 0);
            if (descriptor < 0)
                throw;
            return new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Read, 0);
        }
    }

    /// <summary>
    /// .NET takes a gzip file that was cut short for a shorter one. A whole one ends with the length of its last
    /// member, which the last bytes of a cut one match only by a rare chance.
    /// </summary>
    private static bool EndsWhole(byte[] packed, byte[] unpacked)
    {
        const int LeastBytes = 18;
        if (packed.Length < LeastBytes)
            return false;
        var lastMember = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4));
        var hasSeveralMembers = packed.AsSpan(1).IndexOf((ReadOnlySpan<byte>)[0x1F, 0x8B, 0x08]) >= 0;
        return lastMember == unpacked.Length || (hasSeveralMembers && lastMember < unpacked.Length);
    }

    private static InputException TooLarge() => new("the file is larger than 1 GB, the limit. Split it by subject.");

    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenDescriptor(byte[] path, int flags);
}
