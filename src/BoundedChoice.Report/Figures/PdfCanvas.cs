using System.Security.Cryptography;
using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace BoundedChoice.Report.Figures;

/// <summary>Draws a plot as a PDF that holds the letters it uses, as journals require.</summary>
internal sealed partial class PdfCanvas(XGraphics page) : ClippingRenderContext
{
    /// <summary>The library's fonts are shared, and not safe for several threads.</summary>
    private static readonly Lock Gate = new();

    private readonly StringBuilder written = new();

    public static byte[] Draw(IPlotModel plot, int width, int height)
    {
        plot.Update(true);
        using var bytes = new MemoryStream();
        if (SystemFonts.AreMissing)
        {
            var plain = new PdfRenderContext(width, height, OxyColors.White);
            plot.Render(plain, new OxyRect(0, 0, width, height));
            plain.Save(bytes);
            return Repeatable(bytes.ToArray(), "");
        }
        lock (Gate)
        {
            using var document = new PdfDocument();
            document.Options.FlateEncodeMode = PdfFlateEncodeMode.BestSpeed;
            var sheet = document.AddPage();
            (sheet.Width, sheet.Height) = (XUnit.FromPoint(width), XUnit.FromPoint(height));
            using var graphics = XGraphics.FromPdfPage(sheet);
            var canvas = new PdfCanvas(graphics);
            plot.Render(canvas, new OxyRect(0, 0, width, height));
            document.Save(bytes);
            return Repeatable(bytes.ToArray(), canvas.written.ToString());
        }
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 1 && Pen(stroke, thickness, dashArray) is { } pen)
            page.DrawLines(pen, Points(points));
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count < 2)
            return;
        if (fill.IsVisible())
            page.DrawPolygon(new XSolidBrush(Colour(fill)), Points(points), XFillMode.Winding);
        if (Pen(stroke, thickness, dashArray) is { } pen)
            page.DrawPolygon(pen, Points(points));
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (fill.IsVisible())
            page.DrawEllipse(new XSolidBrush(Colour(fill)), Box(rect));
        if (Pen(stroke, thickness, null) is { } pen)
            page.DrawEllipse(pen, Box(rect));
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        written.Append(text);
        var size = MeasureText(text, fontFamily, fontSize, fontWeight);

        // The alignments are -1, 0 and 1.
        var left = -size.Width * ((int)halign + 1) / 2;
        var baseline = -size.Height * ((int)valign + 1) / 2 + 0.8 * size.Height;
        page.Save();
        page.TranslateTransform(p.X, p.Y);
        page.RotateTransform(rotate);
        foreach (var (run, font) in SystemFonts.Runs(text, fontSize))
        {
            page.DrawString(run, font, new XSolidBrush(Colour(fill)), left, baseline);
            left += page.MeasureString(run, font).Width;
        }
        page.Restore();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(
            SystemFonts.Runs(text ?? "", fontSize).Sum(run => page.MeasureString(run.Text, run.Font).Width),
            1.15 * fontSize
        );

    protected override void SetClip(OxyRect clippingRectangle)
    {
        page.Save();
        page.IntersectClip(Box(clippingRectangle));
    }

    protected override void ResetClip() => page.Restore();

    private static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private static XRect Box(OxyRect rect) => new(rect.Left, rect.Top, rect.Width, rect.Height);

    private static XPoint[] Points(IList<ScreenPoint> points) =>
        [.. points.Select(point => new XPoint(point.X, point.Y))];

    private static XPen? Pen(OxyColor colour, double thickness, double[]? dashes)
    {
        if (!colour.IsVisible() || thickness <= 0)
            return null;
        var pen = new XPen(Colour(colour), thickness);
        if (dashes is [_, ..])
            pen.DashPattern = dashes;
        return pen;
    }

    /// <summary>
    /// Equal plots must give equal bytes, so dates and random names go. What takes their place is as long, so that the
    /// file's index still holds. The tag of a font's subset follows the text, since two subsets must not share one.
    /// </summary>
    private static byte[] Repeatable(byte[] pdf, string letters)
    {
        var tag = string.Concat(
            SHA256.HashData(Encoding.UTF8.GetBytes(letters)).Take(6).Select(part => (char)('A' + part % 26))
        );
        var text = Passing().Replace(Encoding.Latin1.GetString(pdf), found => new string(' ', found.Length));
        return Encoding.Latin1.GetBytes(SubsetTag().Replace(text, $"$1{tag}+"));
    }

    [GeneratedRegex(
        @"/CreationDate\s*\([^)]*\)|/ID\[<\w+><\w+>\]|<xmp:\w+Date>[^<]*</xmp:\w+>|<xmpMM:\w+>[^<]*</xmpMM:\w+>"
    )]
    private static partial Regex Passing();

    [GeneratedRegex(@"(/FontName/|/BaseFont/)[A-Z]{6}\+")]
    private static partial Regex SubsetTag();
}
