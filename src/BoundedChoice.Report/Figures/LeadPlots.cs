using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace BoundedChoice.Report.Figures;

/// <summary>
/// The main pictures for a paper: a row for each model, with its figure and 95% interval. Further right is better.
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
            Verdicts.Share(subjects.Select(subject => subject.Models[model].Score.IsBelow(1))) is { } share
            && Estimate.Wilson(share, subjects.Count) is var rate
                ? new Estimate(100 * rate.Value, 100 * rate.Low, 100 * rate.High)
                : (Estimate?)null
        );
        if (!rates.Exists(rate => rate?.Value > 0))
            return null;

        var across = new LinearAxis
        {
            Title = "Fitted perfectly (%)",
            Minimum = -2,
            Maximum = 102,
            MajorStep = 20,
        };
        var plot = Rows(results, models, rates, across, "0.#'%'");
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
        return new Drawing(plot, Width, 125 + PixelsInRow * models.Count);
    }

    public static Drawing? NetScores(DatasetResults results)
    {
        List<int> models = [.. results.Options.EachModel()];
        var means = models.ConvertAll(model =>
            results.MeanAboveFloor(model) is null
                ? null
                : Estimate.OfMean(
                    results.Study.Scored.ConvertAll(subject =>
                        (double)(subject.Models[model].Score.Lower - subject.Floor!.Value)
                    )
                )
        );
        if (means.Max(mean => mean?.High) is not (> 0 and var most))
            return null;
        var across = new LinearAxis
        {
            Title = "Mean mistakes above the floor (fewer to the right)",
            Minimum = -0.02 * most,
            Maximum = 1.05 * most,
            StartPosition = 1,
            EndPosition = 0,
        };
        return new Drawing(Rows(results, models, means, across, "0.00"), Width, 85 + 48 * models.Count);
    }

    private static PlotModel Rows(
        DatasetResults results,
        List<int> models,
        List<Estimate?> figures,
        LinearAxis across,
        string format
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
            Title = "subjects, with a 95% interval",
            FillColor = OxyColor.Parse("#C9E2F3"),
            StrokeThickness = 0,
        };
        var ticks = new LineSeries { Color = Drawing.Palette[4], StrokeThickness = 3 };
        foreach (var (row, model) in models.Index())
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = $"{results.Options.TitleOf(model)}: {figures[row]?.Value.ToString(format) ?? "unknown"}",
                    TextPosition = new DataPoint(across.StartPosition == 0 ? 0 : 0.99 * across.Maximum, row + 0.2),
                    FontSize = 11,
                    TextHorizontalAlignment = HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    Padding = new OxyThickness(0),
                    StrokeThickness = 0,
                }
            );
            if (figures[row] is not var (value, low, high))
                continue;
            bars.Items.Add(new RectangleBarItem(low, row + BarTop, high, row + BarBottom));
            ticks.Points.AddRange([new(value, row + BarTop), new(value, row + BarBottom), DataPoint.Undefined]);
        }
        plot.Series.Add(bars);
        plot.Series.Add(ticks);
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
