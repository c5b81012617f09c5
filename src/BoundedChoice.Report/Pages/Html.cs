using System.Net;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>Pieces of a page. Each takes plain text, and escapes it, unless it says otherwise.</summary>
internal static partial class Html
{
    public static string Escape(string text) => WebUtility.HtmlEncode(Isolated(text));

    /// <summary>
    /// Text in which no label can turn the sentence around it. Each stretch from right to left stands alone.
    /// </summary>
    public static string Isolated(string text) =>
        Ascii.IsValid(text) ? Words.Harmless(text) : RightToLeft().Replace(Words.Harmless(text), "\u2067$0\u2069");

    public static string Paragraph(string text, string style = "") =>
        text is "" ? "" : $"<p{(style is "" ? "" : $" class=\"{style}\"")}>{Escape(text)}</p>\n";

    public static string Paragraph(IEnumerable<string> sentences) => Paragraph(string.Join(' ', sentences));

    public static string Note(string text) => Paragraph(text, "note");

    public static string List(IEnumerable<string> items, string style)
    {
        var list = string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"));
        return list.Length == 0 ? "" : $"<ul class=\"{style}\">{list}</ul>\n";
    }

    /// <summary>An item of a list, with a link to a file in each format.</summary>
    public static string Links(string label, string stem, params string[] extensions) =>
        $"<li>{Escape(label)}: {string.Join(", ", extensions.Select(extension => Link(stem, extension)))}</li>";

    /// <summary>
    /// The ways to take what stands just above into a paper: a button that copies it, and a table's files.
    /// </summary>
    public static string Take(string? table = null) =>
        $"<p class=\"take\"><button>Copy</button>{(table is null ? "" : Link($"tables/{table}", "csv") + Link($"tables/{table}", "tex"))}</p>\n";

    public static string Link(string stem, string extension) =>
        $"<a href=\"{WebUtility.HtmlEncode(stem)}.{extension}\" download>{(extension == "tex" ? "LaTeX" : extension.ToUpperInvariant())}</a>";

    /// <summary>Some HTML that opens under its title; nothing if there is none.</summary>
    public static string Fold(string title, string html, bool isOpen = false) =>
        html is "" ? "" : $"<details{(isOpen ? " open" : "")}><summary>{Escape(title)}</summary>\n{html}</details>\n";

    public static string Table(ReportTable table, string stem, bool isOpen)
    {
        if (table.IsBlank)
            return "";
        var headings = string.Concat(table.Headings.Select(heading => $"<th scope=\"col\">{Escape(heading)}</th>"));
        var rows = string.Concat(
            table.Typeset.Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{Escape(cell)}</td>"))}</tr>\n")
        );
        return Fold(
            table.Title,
            "<div class=\"scroll\" "
                + $"tabindex=\"0\"><table>\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>\n{Take(stem)}{Note(table.Note)}",
            isOpen
        );
    }

    /// <summary>Inside a page the ids of all figures share one space, so each gets its own.</summary>
    public static string InlineSvg(string svg, string id, string label) =>
        svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg", $"<svg role=\"img\" aria-label=\"{Escape(label)}\"", StringComparison.Ordinal)
            .Replace("id=\"clipPath", $"id=\"{id}-clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{id}-clip", StringComparison.Ordinal);

    public static string Figure(string title, string drawings, string caption) =>
        drawings is ""
            ? ""
            : Fold(
                title,
                $"<figure><div class=\"panels\">{drawings}</div><figcaption>{Escape(caption)}</figcaption></figure>\n"
            );

    [GeneratedRegex(@"[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]+(?: [\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]+)*")]
    private static partial Regex RightToLeft();
}
