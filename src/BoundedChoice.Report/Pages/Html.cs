using System.Net;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>Pieces of a page. Each takes plain text, and escapes it.</summary>
internal static class Html
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Note(string text) => $"<p class=\"note\">{Escape(text)}</p>\n";

    public static string Cautions(IEnumerable<string> items)
    {
        var list = string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"));
        return list.Length == 0 ? "" : $"<ul class=\"cautions\">{list}</ul>\n";
    }

    public static string Table(ReportTable table)
    {
        var headings = string.Concat(
            table.Columns.Select(column => $"<th scope=\"col\">{Escape(column.Heading)}</th>")
        );
        var rows = string.Concat(table.Rows.Select(Row));
        return $"<h3>{Escape(table.Title)}</h3>\n<div class=\"scroll\"><table>\n<thead><tr>{headings}</tr></thead>\n"
            + $"<tbody>\n{rows}</tbody></table></div>\n{Note(table.Note)}";
    }

    /// <summary>Inside a page the ids of all figures share one space, so each gets its own.</summary>
    public static string InlineSvg(string svg, string id, string label) =>
        svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg", $"<svg role=\"img\" aria-label=\"{Escape(label)}\"", StringComparison.Ordinal)
            .Replace("id=\"clipPath", $"id=\"{id}-clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{id}-clip", StringComparison.Ordinal);

    public static string Figure(string style, string drawings, string caption) =>
        $"<figure><div class=\"{style}\">{drawings}</div><figcaption>{Escape(caption)}</figcaption></figure>\n";

    private static string Row(Cell[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<td>{Escape(cell.Typeset())}</td>"))}</tr>\n";
}
