using BoundedChoice.Data;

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
        var csv = Path.ChangeExtension(name, ".csv");
        return (Recognise(bytes) ?? Path.GetExtension(path).ToLowerInvariant()) switch
        {
            ".dta" => $"this is a Stata file. Convert it in Stata: use \"{name}\", clear, and then export delimited "
                + $"\"{csv}\". Or in R: {InR($"haven::as_factor(haven::read_dta(\"{name}\"))")}",
            ".sav" or ".zsav" =>
                $"this is an SPSS file. Convert it in R: {InR($"haven::as_factor(haven::read_sav(\"{name}\"))")}",
            ".rda" or ".rdata" => $"this is an R data file. Convert it in R: {InR($"get(load(\"{name}\")[1])")}",
            ".rds" => $"this is an R data file. Convert it in R: {InR($"readRDS(\"{name}\")")}",
            ".ods" => "this is an OpenDocument spreadsheet. Save it as .xlsx, or run: "
                + $"soffice --headless --convert-to xlsx \"{name}\"",
            _ => null,
        };

        string InR(string table) => $"write.csv({table}, \"{csv}\", row.names = FALSE)";
    }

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
