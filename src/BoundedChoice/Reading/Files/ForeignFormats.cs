namespace BoundedChoice.Reading;

/// <summary>The formats of other programs, which are not read, each with the one line that converts it.</summary>
internal static class ForeignFormats
{
    public static void Refuse(string path, ReadOnlySpan<byte> bytes)
    {
        if (Advice(path, bytes) is { } advice)
            throw new InputException(advice);
    }

    /// <summary>Null for any other file.</summary>
    public static string? Advice(string path, ReadOnlySpan<byte> bytes)
    {
        var name = Path.GetFileName(path);
        var stem = name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? name
            : Path.GetFileNameWithoutExtension(name);
        var csv = $"\"{stem}.csv\"";
        return (Recognise(bytes) ?? Path.GetExtension(path).ToLowerInvariant()) switch
        {
            ".dta" => $"this is a Stata file. Convert it in Stata: use \"{name}\", clear, and then export delimited "
                + $"{csv}. Or {InR(Write($"haven::as_factor(haven::read_dta(\"{name}\"))", csv))}",
            ".sav" or ".zsav" =>
                $"this is an SPSS file. Convert it {InR(Write($"haven::as_factor(haven::read_sav(\"{name}\"))", csv))}",
            ".rda" or ".rdata" => "this is an R data file. Convert each of its tables "
                + InR($"for (x in load(\"{name}\")) try({Write("get(x)", $"paste0(\"{stem}-\", x, \".csv\")")})"),
            ".rds" => $"this is an R data file. Convert it {InR(Write($"readRDS(\"{name}\")", csv))}",
            ".ods" => "this is an OpenDocument spreadsheet. Save it as .xlsx, or run in its folder: "
                + $"soffice --headless --convert-to xlsx \"{name}\"",
            _ => null,
        };
    }

    private static string InR(string code) => $"in R, from its folder: {code}";

    /// <summary>
    /// write.csv cannot write a column of lists, which is how menus are often kept, but can their text.
    /// </summary>
    private static string Write(string table, string file) =>
        $"write.csv(sapply(as.data.frame({table}), as.character), {file}, row.names = FALSE)";

    /// <summary>The extension that the content calls for, whatever the file's own.</summary>
    private static string? Recognise(ReadOnlySpan<byte> bytes)
    {
        var start = bytes[..Math.Min(bytes.Length, 100)];
        if (start.StartsWith("<stata_dta>"u8))
            return ".dta";
        if (start.StartsWith("$FL2@"u8) || start.StartsWith("$FL3@"u8))
            return ".sav";
        if (start.StartsWith("RDX2\n"u8) || start.StartsWith("RDX3\n"u8))
            return ".rda";
        return start.StartsWith("PK"u8) && start.IndexOf("opendocument.spreadsheet"u8) >= 0 ? ".ods" : null;
    }
}
