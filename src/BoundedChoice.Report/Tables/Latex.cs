using AnyAscii;

namespace BoundedChoice.Report.Tables;

/// <summary>Tables that compile under pdfLaTeX, XeLaTeX and LuaLaTeX with no package but booktabs.</summary>
internal static class Latex
{
    /// <summary>
    /// \glyphs{hex}{text}{stand-in} sets the text if the font has that character, and else the stand-in.
    /// </summary>
    private const string GlyphsMacro =
        @"\def\glyphs#1#2#3{\ifnum0\ifdefined\Umathchar\iffontchar\font""#1 1\fi\fi>0 #2\else#3\fi}";

    private const int LettersInLine = 72;

    // The Latin letters that pdfLaTeX's default font encoding can neither show nor compose.
    private const string MissingLatin = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

    public static string Of(ReportTable table, string dataset, string label)
    {
        var headings = table.Headings.ToList();
        var width = Math.Max(8, LettersInLine / headings.Count);
        string[] lines =
        [
            $@"\caption{{{Escape(table.Title)}}}",
            $@"\label{{{label}}}",
            $@"\begin{{tabular}}{{l{new string('r', headings.Count - 1)}}}",
            @"\toprule",
            Row(headings, width),
            @"\midrule",
            .. table.Typeset.Select(row => Row(row, width + 3)),
            @"\bottomrule",
            @"\end{tabular}",
            $@"\par\smallskip\parbox{{0.9\linewidth}}{{{Escape($"{table.Note} Data: {dataset}.")}}}",
        ];
        var body = string.Join('\n', lines);
        var macro = body.Contains(@"\glyphs", StringComparison.Ordinal) ? GlyphsMacro + "\n" : "";
        return $"\\begin{{table}}[htbp]\n{macro}\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{{(headings.Count < 8 ? 3 : 2)}pt}}\n{body}\n\\end{{table}}\n";
    }

    /// <summary>A stretch in another script comes with its transliteration, for fonts that lack it.</summary>
    public static string Escape(string text)
    {
        var latex = new StringBuilder();
        var foreign = new StringBuilder();
        foreach (var rune in Composition.Composed(Words.Harmless(text)).EnumerateRunes())
        {
            if (rune.IsAscii && (Rune.IsLetterOrDigit(rune) || rune.Value == ' '))
                EndForeign().Append((char)rune.Value);
            else if (Plain(rune) is { } plain)
                EndForeign().Append(plain);
            else
                foreign.Append(rune);
        }

        // Two hyphens would be set as a dash, which spoils the name of an option.
        return EndForeign().ToString().Replace("--", "-{}-", StringComparison.Ordinal);

        StringBuilder EndForeign()
        {
            if (foreign.Length == 0)
                return latex;
            var original = foreign.ToString();
            foreign.Clear();
            return latex.Append(
                $@"\glyphs{{{Rune.GetRuneAt(original, 0).Value:X4}}}{{{original}}}{{{Escape(original.Transliterate())}}}"
            );
        }
    }

    private static string Row(List<string> cells, int width) =>
        $@"{string.Join(" & ", cells.Select((cell, place) => Stacked(Words.Wrap(cell, width), place == 0 ? 'l' : 'r')))} \\";

    private static string Stacked(List<string> lines, char side) =>
        lines is [var only]
            ? Escape(only)
            : $@"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{string.Join(@"\\", lines.Select(Escape))}\end{{tabular}}";

    /// <summary>Null for a character that pdfLaTeX cannot set.</summary>
    private static string? Plain(Rune rune) =>
        rune.Value switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{rune}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '[' or ']' or '*' => $"{{{rune}}}",
            '≥' => @"$\geq$",
            '−' => "$-$",
            '–' => @"\textendash{}",
            _ when Rune.IsControl(rune) => " ",
            < 0x7F => rune.ToString(),
            >= 0xC0 and <= 0x17F and var code when !MissingLatin.Contains((char)code) => rune.ToString(),
            _ => null,
        };
}
