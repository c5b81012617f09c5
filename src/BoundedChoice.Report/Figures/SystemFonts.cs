using System.Buffers.Binary;
using AnyAscii;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace BoundedChoice.Report.Figures;

/// <summary>The machine's fonts that a PDF may embed. A font's family is the path of its file.</summary>
internal sealed class SystemFonts : IFontResolver
{
    /// <summary>The first that is installed sets the text, and the later ones the scripts that it lacks.</summary>
    private static readonly string[] Wanted =
    [
        "arial.ttf",
        "liberationsans-regular.ttf",
        "dejavusans.ttf",
        "notosans-regular.ttf",
        "freesans.ttf",
        "arial unicode.ttf",
        "droidsansfallbackfull.ttf",
        "droidsansfallback.ttf",
        "msyh.ttc",
        "simsun.ttc",
        "msgothic.ttc",
        "malgun.ttf",
        "wqy-microhei.ttc",
        "wqy-zenhei.ttc",
        "ipag.ttf",
        "nanumgothic.ttf",
    ];

    private static readonly string[] Files = Install();
    private static readonly ConcurrentDictionary<(string File, double Size), XFont> Fonts = [];

    public static bool AreMissing => Files is [];

    /// <summary>The text in stretches of one font each. What no font can set is transliterated.</summary>
    public static List<(string Text, XFont Font)> Runs(string text, double size)
    {
        var usual = FontAt(Files[0], size);
        if (Ascii.IsValid(text))
            return [(text, usual)];
        var runs = new List<(string Text, XFont Font)>();
        foreach (var letter in text.EnumerateRunes())
        {
            var able = NeedsShaping(letter)
                ? null
                : Files
                    .Select(file => FontAt(file, size))
                    .FirstOrDefault(font => GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) != 0);
            var (shown, font) = able is null ? ($"{letter}".Transliterate(), usual) : ($"{letter}", able);
            if (runs is [.., var last] && last.Font.Name2 == font.Name2)
                runs[^1] = (last.Text + shown, last.Font);
            else
                runs.Add((shown, font));
        }
        return runs;
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(familyName);

    /// <summary>
    /// Of a collection, the first font. Its tables are placed from the file's start, so only their list has to move.
    /// </summary>
    public byte[] GetFont(string faceName)
    {
        var bytes = File.ReadAllBytes(faceName);
        if (!bytes.AsSpan().StartsWith("ttcf"u8))
            return bytes;
        var first = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(12));
        bytes.AsSpan(first, 12 + 16 * BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(first + 4))).CopyTo(bytes);
        return bytes;
    }

    private static XFont FontAt(string file, double size) =>
        Fonts.GetOrAdd((file, size), font =>
            new(font.File, font.Size, XFontStyleEx.Regular, new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode))
        );

    /// <summary>
    /// From Hebrew to the scripts of India. The library neither joins letters nor sets them from the right.
    /// </summary>
    private static bool NeedsShaping(Rune letter) =>
        letter.Value is (>= 0x590 and <= 0xDFF) or (>= 0xFB1D and <= 0xFEFC);

    private static string[] Install()
    {
        GlobalFontSettings.FontResolver = new SystemFonts();
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
            Path.Combine(home, ".local/share/fonts"),
            "/usr/share/fonts",
            "/usr/local/share/fonts",
            "/System/Library/Fonts",
            "/Library/Fonts",
        ];
        var found = folders
            .Where(Directory.Exists)
            .SelectMany(folder =>
                Directory.EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4 }
                )
            )
            .Order(StringComparer.Ordinal)
            .ToLookup(file => Path.GetFileName(file).ToLowerInvariant());
        return [.. Wanted.SelectMany(name => found[name].Where(IsUsable).Take(1))];
    }

    private static bool IsUsable(string file)
    {
        try
        {
            using var stream = File.OpenRead(file);
            return stream.Length > 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
