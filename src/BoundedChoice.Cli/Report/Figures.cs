using BoundedChoice.Solving;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BoundedChoice.Cli.Report;

/// <summary>
/// The report's figures as SVG. Series differ in pattern as well as colour, and the colours are Okabe and Ito's, for
/// colour-blind readers.
/// </summary>
internal static class Figures
{
    private static readonly OxyColor[] Palette = Array.ConvertAll(
        ["#000000", "#E69F00", "#56B4E9", "#009E73", "#0072B2", "#D55E00", "#CC79A7"],
        OxyColor.Parse
    );
    private static readonly LineStyle[] Patterns =
    [
        LineStyle.Dot,
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.DashDot,
        LineStyle.Solid,
        LineStyle.LongDash,
    ];

    /// <summary>The population's scores as bars, and those of random subjects on the same designs as a line.</summary>
    public static string Scores(Findings findings, int model, string name)
    {
        var people = findings
            .Population.Select(subject => subject.Models[model].Score.Value)
            .OfType<int>()
            .CountBy(score => score)
            .OrderBy(group => group.Key)
            .ToList();
        var designs =
            findings.Power.Length == 0
                ? []
                : findings
                    .Population.CountBy(subject => subject.Design)
                    .Select(design => (Random: findings.Study.Random[design.Key][model], Subjects: design.Value))
                    .ToList();
        var highest = people
            .Select(group => group.Key)
            .Concat(designs.Select(design => design.Random.HighestScore))
            .Append(2)
            .Max();
        var plot = NewPlot(
            name,
            Count("Score", -0.6, highest + 0.6),
            new LinearAxis
            {
                Title = "Subjects (%)",
                Minimum = 0,
                MaximumPadding = 0.05,
            }
        );

        var bars = new RectangleBarSeries
        {
            Title = "these subjects",
            FillColor = Palette[2],
            StrokeThickness = 0,
        };
        foreach (var (score, count) in people)
        {
            bars.Items.Add(
                new RectangleBarItem(score - 0.42, 0, score + 0.42, 100.0 * count / findings.Population.Count)
            );
        }

        plot.Series.Add(bars);
        if (
            designs.Count > 0
            && !designs.Exists(design =>
                design.Random.Has(SearchStatus.Limit) || design.Random.Has(SearchStatus.Timeout)
            )
        )
        {
            var line = new LineSeries
            {
                Title = "random",
                Color = Palette[5],
                MarkerType = highest > 25 ? MarkerType.None : MarkerType.Circle,
                MarkerFill = Palette[5],
                MarkerSize = 2.5,
            };
            line.Points.AddRange(
                Enumerable
                    .Range(0, highest + 1)
                    .Select(score => new DataPoint(
                        score,
                        100
                            * designs.Sum(design => design.Subjects * design.Random.Share(design.Random.CountAt(score)))
                            / findings.Population.Count
                    ))
            );
            plot.Series.Add(line);
        }
        return Svg(plot, 330, 265);
    }

    /// <summary>
    /// For each model, its fitted subjects in order of how many undominated primitives they have. Null if there are
    /// none.
    /// </summary>
    public static string? Primitives(Findings findings, PaperTables tables)
    {
        var series = Enumerable
            .Range(0, findings.Models.Length)
            .Where(model => findings.Models[model].HasPrimitives)
            .Select(model =>
                (
                    Model: model,
                    Counts: tables
                        .Fitted(model)
                        .Select(result => Math.Max(1, result.Undominated!.Value.Count))
                        .OrderDescending()
                        .ToList()
                )
            )
            .Where(each => each.Counts.Count > 0)
            .ToList();
        if (series.Count == 0)
            return null;

        var plot = NewPlot(
            null,
            Count("Subjects, those with most primitives first", 0, series.Max(each => each.Counts.Count)),
            new LogarithmicAxis
            {
                Title = "Undominated primitives",
                Minimum = 0.8,
                Maximum =
                    1.2 * Math.Pow(10, Math.Ceiling(Math.Log10(Math.Max(10, series.Max(each => each.Counts[0]))))),
                StringFormat = "#,0",
            }
        );
        foreach (var (model, counts) in series)
        {
            var line = new LineSeries
            {
                Title = tables.NameOf(model),
                Color = Palette[model % Palette.Length],
                LineStyle = Patterns[model % Patterns.Length],
            };
            var before = 0;
            foreach (var (count, subjects) in counts.CountBy(count => count))
                line.Points.AddRange([new DataPoint(before, count), new DataPoint(before += subjects, count)]);
            plot.Series.Add(line);
        }
        return Svg(plot, 680, 340);
    }

    /// <summary>For use inside a page, where the ids of all figures share one space.</summary>
    public static string Inline(string svg, string id, string label) =>
        svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg", $"<svg role=\"img\" aria-label=\"{ReportTable.Escape(label)}\"", StringComparison.Ordinal)
            .Replace("id=\"clipPath", $"id=\"{id}-clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{id}-clip", StringComparison.Ordinal);

    private static LinearAxis Count(string title, double least, double most) =>
        new()
        {
            Title = title,
            Minimum = least,
            Maximum = most,
            MinimumMajorStep = 1,
            IntervalLength = 40,
        };

    private static PlotModel NewPlot(string? title, Axis across, Axis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        (across.MinorTickSize, up.MinorTickSize, up.MajorGridlineStyle, up.MajorGridlineColor) = (
            0,
            0,
            LineStyle.Solid,
            OxyColor.Parse("#E4E4E4")
        );
        (up.IntervalLength, up.AxisTitleDistance, across.AxisTitleDistance) = (35, 8, 4);
        return new PlotModel
        {
            Title = title,
            TitleFontSize = 14,
            DefaultFont = "Arial, Helvetica, sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Axes = { across, up },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendMargin = 6,
                    LegendPadding = 2,
                    LegendSymbolLength = 26,
                },
            },
        };
    }

    /// <summary>The view box lets a page scale the figure.</summary>
    private static string Svg(PlotModel plot, int width, int height) =>
        SvgExporter
            .ExportToString(plot, width, height, isDocument: false, new RoomyText())
            .Replace("<svg", $"<svg viewBox=\"0 0 {width} {height}\"", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .TrimStart('\uFEFF');

    /// <summary>
    /// The reader's font is not known, so text is given the room that a wide one needs. Only measuring is asked of
    /// this.
    /// </summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * (text?.Length ?? 0), 1.15 * fontSize);
    }
}
