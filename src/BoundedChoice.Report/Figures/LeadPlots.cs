using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Report.Prose;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace BoundedChoice.Report.Figures;

/// <summary>
/// The pictures that come first: a named bar for each model, narrow enough for a phone or a journal's column.
/// </summary>
internal static class LeadPlots
{
    private const int Width = 400;
    private const int PixelsInRow = 58;

    // Within a model's row, which runs from 0 at the top to 1.
    private const double BarTop = 0.36;
    private const double BarBottom = 0.96;

    private static readonly MarkerType[] TwinMarkers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <summary>
    /// Non-rational subjects beside uniform choosers and twins. Null where no model is known to fit any of the
    /// subjects.
    /// </summary>
    public static Drawing? HitRates(DatasetResults results)
    {
        var models = results
            .Options.EachModel()
            .Where(model => !results.Options.Models[model].IsRationalChoice)
            .ToList();
        var subjects = results.Study.Scored.FindAll(NoiseTest.IsInPopulation);
        var rates = models.ConvertAll(model =>
            100 * Verdicts.Share(subjects.Select(subject => subject.Models[model].Score.IsBelow(1)))
        );
        if (!rates.Exists(rate => rate > 0))
            return null;

        var across = new LinearAxis
        {
            Title = "Fitted perfectly (%)",
            Minimum = -2,
            Maximum = 102,
            MajorStep = 20,
        };
        var plot = Bars(results, models, rates, across, "non-rational subjects");
        AddMarks(
            plot,
            "uniform choosers",
            MarkerType.Cross,
            0,
            models.Select(model => results.Power.ElementAtOrDefault(model)?.Area)
        );
        foreach (var (place, kind) in NoiseTest.AllKinds.Index())
        {
            var expected = models.Select(model => results.Noise?[model, kind].ExpectedHitRate);
            AddMarks(plot, $"{NoisyMaximiser.NameOf(kind)} twins", TwinMarkers[place], place + 1, expected);
        }
        return new Drawing(plot, Width, 105 + PixelsInRow * models.Count);
    }

    public static Drawing? NetScores(DatasetResults results)
    {
        List<int> models = [.. results.Options.EachModel()];
        var means = models.ConvertAll(model => results.MeanAboveFloor(model));
        if (means.Max() is not (> 0 and var most))
            return null;
        var across = new LinearAxis
        {
            Title = "Mean score net of the floor",
            Minimum = 0,
            Maximum = 1.05 * most,
        };
        return new Drawing(Bars(results, models, means, across, null), Width, 60 + 48 * models.Count);
    }

    private static PlotModel Bars(
        DatasetResults results,
        List<int> models,
        List<double?> lengths,
        LinearAxis across,
        string? title
    )
    {
        var down = new LinearAxis
        {
            Minimum = 0,
            Maximum = models.Count + 0.1,
            StartPosition = 1,
            EndPosition = 0,
            IsAxisVisible = false,
        };
        var plot = Drawing.NewPlot(null, across, down);
        plot.PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1);
        var bars = new RectangleBarSeries
        {
            Title = title,
            FillColor = OxyColor.Parse("#C9E2F3"),
            StrokeColor = Drawing.Palette[4],
        };
        foreach (var (row, model) in models.Index())
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = results.Options.TitleOf(model) + (lengths[row] is null ? ": unknown" : ""),
                    TextPosition = new DataPoint(0, row + 0.2),
                    TextHorizontalAlignment = HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    Padding = new OxyThickness(0),
                    StrokeThickness = 0,
                }
            );
            if (lengths[row] is { } length)
                bars.Items.Add(new RectangleBarItem(0, row + BarTop, length, row + BarBottom));
        }
        plot.Series.Add(bars);
        return plot;
    }

    /// <summary>Each series has a lane of its own across the bar, so that none hides another.</summary>
    private static void AddMarks(PlotModel plot, string title, MarkerType shape, int lane, IEnumerable<double?> shares)
    {
        var marks = new ScatterSeries
        {
            Title = title,
            MarkerType = shape,
            MarkerSize = 3.2,
            MarkerStroke = OxyColors.Black,
            MarkerStrokeThickness = 1.2,
            MarkerFill = shape == MarkerType.Square ? OxyColors.White : OxyColors.Black,
        };
        var depth = BarTop + (BarBottom - BarTop) * (lane + 0.5) / (TwinMarkers.Length + 1);
        foreach (var (row, share) in shares.Index())
        {
            if (share is { } known)
                marks.Points.Add(new ScatterPoint(100 * known, row + depth));
        }
        if (marks.Points.Count > 0)
            plot.Series.Add(marks);
    }
}
