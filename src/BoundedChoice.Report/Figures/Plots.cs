using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;
using BoundedChoice.Solving;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BoundedChoice.Report.Figures;

/// <summary>
/// The report's figures as SVG. Series differ in pattern as well as colour, and the colours are Okabe and Ito's, for
/// colour-blind readers.
/// </summary>
internal static class Plots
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
    public static string Scores(DatasetResults results, int model)
    {
        var members = results.Study.Members;
        var scores = members.Select(subject => subject.Models[model].Score.Value).OfType<int>().Order().ToList();
        var cohorts = results.Options.MeasuresPower ? results.Study.Cohorts(model) : [];
        var highest = scores.Concat(cohorts.Select(cohort => cohort.Random.HighestScore)).Append(2).Max();
        var up = new LinearAxis
        {
            Title = "Subjects (%)",
            Minimum = 0,
            MaximumPadding = 0.05,
        };
        var plot = NewPlot(results.Options.NameOf(model), Count("Score", -0.6, highest + 0.6), up);

        var bars = new RectangleBarSeries
        {
            Title = "these subjects",
            FillColor = Palette[2],
            StrokeThickness = 0,
        };
        foreach (var (score, count) in scores.CountBy(score => score))
            bars.Items.Add(new RectangleBarItem(score - 0.42, 0, score + 0.42, 100.0 * count / members.Count));
        plot.Series.Add(bars);
        if (cohorts.Count > 0 && cohorts.TrueForAll(cohort => cohort.Random.Stop == StopReason.None))
            plot.Series.Add(RandomScores(cohorts, highest));
        return Svg(plot, 330, 265);
    }

    /// <summary>
    /// For each model, its fitted subjects in order of how many undominated primitives they have. Null if there are
    /// none.
    /// </summary>
    public static string? Primitives(AnalysisOptions options, PaperTables tables)
    {
        var series = options
            .EachModel()
            .Where(model => options.Models[model].HasPrimitives)
            .Select(model => new Counts(
                model,
                [
                    .. tables
                        .Fitted(model)
                        .Select(result => Math.Max(1, result.Undominated!.Value.Count))
                        .OrderDescending(),
                ]
            ))
            .Where(counts => counts.Descending.Count > 0)
            .ToList();
        if (series.Count == 0)
            return null;

        var most = Math.Max(10, series.Max(counts => counts.Descending[0]));
        var across = Count(
            "Subjects, those with most primitives first",
            0,
            series.Max(counts => counts.Descending.Count)
        );
        var up = new LogarithmicAxis
        {
            Title = "Undominated primitives",
            Minimum = 0.8,
            Maximum = 1.2 * Math.Pow(10, Math.Ceiling(Math.Log10(most))),
            StringFormat = "#,0",
        };
        var plot = NewPlot(null, across, up);
        foreach (var counts in series)
            plot.Series.Add(Steps(counts, options.NameOf(counts.Model)));
        return Svg(plot, 680, 340);
    }

    private static LineSeries RandomScores(List<Cohort> cohorts, int highest)
    {
        var line = new LineSeries
        {
            Title = "random",
            Color = Palette[5],
            MarkerType = highest > 25 ? MarkerType.None : MarkerType.Circle,
            MarkerFill = Palette[5],
            MarkerSize = 2.5,
        };
        var subjects = cohorts.Sum(cohort => cohort.Scores.Count);
        for (var score = 0; score <= highest; score++)
        {
            var expected = cohorts.Sum(cohort =>
                cohort.Scores.Count * cohort.Random.Share(cohort.Random.CountAt(score))
            );
            line.Points.Add(new DataPoint(score, 100 * expected / subjects));
        }
        return line;
    }

    private static LineSeries Steps(Counts counts, string title)
    {
        var line = new LineSeries
        {
            Title = title,
            Color = Palette[counts.Model % Palette.Length],
            LineStyle = Patterns[counts.Model % Patterns.Length],
        };
        var before = 0;
        foreach (var (count, subjects) in counts.Descending.CountBy(count => count))
        {
            line.Points.Add(new DataPoint(before, count));
            before += subjects;
            line.Points.Add(new DataPoint(before, count));
        }
        return line;
    }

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

    private sealed record Counts(int Model, List<long> Descending);
}
