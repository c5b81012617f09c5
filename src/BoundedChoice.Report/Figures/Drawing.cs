using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace BoundedChoice.Report.Figures;

/// <summary>A plot with its size in pixels, as SVG or PDF. Equal plots give equal bytes.</summary>
internal sealed record Drawing(PlotModel Plot, int Width, int Height)
{
    /// <summary>Okabe and Ito's, for colour-blind readers. Series differ in shape too, for print in grey.</summary>
    public static readonly OxyColor[] Palette = Array.ConvertAll(
        ["#000000", "#E69F00", "#56B4E9", "#009E73", "#0072B2", "#D55E00", "#CC79A7"],
        OxyColor.Parse
    );

    /// <summary>If it is set, drawings with the same key are the same picture.</summary>
    public string? Key { get; init; }

    public static PlotModel NewPlot(
        string? title,
        Axis across,
        Axis up,
        LegendOrientation legend = LegendOrientation.Horizontal
    )
    {
        across.Position = AxisPosition.Bottom;
        across.MinorTickSize = 0;
        across.AxisTitleDistance = 4;
        up.Position = AxisPosition.Left;
        up.MinorTickSize = 0;
        up.AxisTitleDistance = 8;
        up.IntervalLength = 35;
        up.MajorGridlineStyle = LineStyle.Solid;
        up.MajorGridlineColor = OxyColor.Parse("#E4E4E4");
        return new PlotModel
        {
            Title = title,
            TitleFontSize = 12,
            ClipTitle = false,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            DefaultFont = "Arial, Helvetica, sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Axes = { across, up },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendOrientation = legend,
                    AllowUseFullExtent = true,
                    LegendFontSize = 11,
                    LegendMargin = 6,
                    LegendPadding = 2,
                    LegendLineSpacing = 3,
                    LegendItemSpacing = 8,
                    LegendSymbolLength = 26,
                },
            },
        };
    }

    /// <summary>The view box lets a page scale the figure.</summary>
    public string Svg() =>
        SvgExporter
            .ExportToString(Plot, Width, Height, isDocument: false, new RoomyText())
            .Replace("<svg", $"<svg viewBox=\"0 0 {Width} {Height}\"", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .TrimStart('\uFEFF');

    public byte[] Pdf() => PdfCanvas.Draw(Plot, Width, Height);

    /// <summary>
    /// The reader's font is not known, so text is given the room that a wide one needs. Only measuring is asked of
    /// this.
    /// </summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.58 * fontSize * (2 + (text?.Length ?? 0)), 1.15 * fontSize);
    }
}
