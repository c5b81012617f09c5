using System.Text.Unicode;

namespace BoundedChoice.Reading;

/// <summary>The bytes of a text file, with the encoding that it marks or that the user names.</summary>
internal sealed class TextFile
{
    public const int LongestLine = 32 << 20;

    private readonly byte[] bytes;
    private readonly int start;
    private readonly Encoding encoding;

    public TextFile(byte[] bytes, string? named)
    {
        this.bytes = bytes;
        (encoding, start) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when named is not null => (Named(named), 0),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Named("windows-1252"), 0),
        };
        if (encoding.GetByteCount("a") == 1 && bytes.Contains((byte)0))
            throw new InputException("this is not a text file. Save it as CSV or .xlsx.");
        if (!IsJson)
            RefuseLongLine(bytes);
        if (encoding.CodePage == Encoding.UTF8.CodePage && Utf8.IsValid(bytes))
            return;

        using var reader = Open();
        for (var line = 1; reader.ReadLine() is { } text; line++)
        {
            // "Ã©" is what UTF-8 looks like when read as Windows-1252: such a file is partly one and partly the other.
            if (
                text.Contains('\uFFFD')
                || (
                    named is null
                    && encoding.IsSingleByte
                    && !Ascii.IsValid(text)
                    && Utf8.IsValid(encoding.GetBytes(text))
                )
            )
            {
                throw new InputException(
                    $"the text is not {EncodingName} throughout. Save the file as UTF-8, or name its encoding with "
                        + "--encoding.",
                    line
                );
            }
        }
    }

    public string EncodingName =>
        encoding.WebName.ToUpperInvariant().Replace("WINDOWS", "Windows", StringComparison.Ordinal);

    /// <summary>A file of blank lines has few rows, so a line is taken to need some bytes.</summary>
    public int ExpectedLines => Math.Min(bytes.Count((byte)'\n'), bytes.Length / 8) + 1;

    public ReadOnlyMemory<byte> AsUtf8() =>
        encoding.CodePage == Encoding.UTF8.CodePage
            ? bytes.AsMemory(start)
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, start, bytes.Length - start);

    public bool IsJson => JsonRows.Begins(bytes.AsSpan(start));

    public TextReader Open() =>
        new StreamReader(new MemoryStream(bytes, start, bytes.Length - start), encoding, false, 1 << 14);

    public static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"there is no encoding '{name}'. Try utf-8, utf-16 or windows-1252.");
        }
    }

    /// <summary>Splitting a line takes many times its size in memory.</summary>
    private static void RefuseLongLine(ReadOnlySpan<byte> bytes)
    {
        var start = 0;
        while (bytes.Length - start > LongestLine)
        {
            var end = bytes.Slice(start, LongestLine).LastIndexOfAny("\r\n"u8);
            if (end < 0)
            {
                throw new InputException(
                    "the line is longer than 32 MB, the limit. Check that this is a table with a line for each row.",
                    bytes[..start].Count((byte)'\n') + 1
                );
            }
            start += end + 1;
        }
    }
}
