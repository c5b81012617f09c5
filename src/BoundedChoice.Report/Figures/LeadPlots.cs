using BoundedChoice.Reading;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BoundedChoice.Report.Figures;

/// <summary>
/// The main pictures for a paper: a row for each model, with its figure and 95% interval. Further right is better.
/// </summary>
internal static class LeadPlots
{
    private const int Width = 400;
    private const int PixelsInRow = 58;
    private const int MostItems = 16;
    private const int MostLettersOfItem = 24;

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
        var models = results.Options.ModelsThat(model => !model.IsRationalChoice);
        var subjects = results.Study.Scored.FindAll(NoiseTest.IsInPopulation);
        var rates = models.ConvertAll(model =>
            subjects.ShareFitted(model) is { } share ? InPercent(Estimate.Wilson(share, subjects.Count)) : null
        );
        if (!rates.Exists(rate => rate?.Value > 0))
            return null;

        var across = Percentages("Fitted perfectly (%)");
        var plot = Rows(models.ConvertAll(results.Options.TitleOf), rates, across, "0.#'%'");
        AddMarks(
            plot,
            "uniform choosers",
            MarkerType.Cross,
            0,
            models.Select(model => results.Power.ElementAtOrDefault(model)?.Area)
        );
        foreach (var (place, kind) in NoiseTest.AllKinds.Index())
        {
            var expected = models.Select(model => results.TwinsOfEveryAnswer()?[model, kind].ExpectedHitRate);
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
        return new Drawing(
            Rows(models.ConvertAll(results.Options.TitleOf), means, across, "0.00"),
            Width,
            85 + 48 * models.Count
        );
    }

    public static Drawing Types(DatasetResults results, TypeResult types)
    {
        List<string> titles =
        [
            .. types.Rows.Select(row =>
                Words.Harmless(results.Options.TitleOf(row))
                + (row is { IsNamed: false, P: not null } ? ", not named" : "")
            ),
        ];
        var across = Percentages("Share of the subjects (%)");
        var plot = Rows(titles, [.. types.Rows.Select(row => InPercent(row.Share))], across, "0'%'");
        return new Drawing(plot, Width + 60, 85 + 48 * titles.Count);
    }

    /// <summary>
    /// Each item's margin under each model, for the items that lead under the first. Null where none is known.
    /// </summary>
    public static Drawing? Margins(DatasetResults results)
    {
        var models = results.Revealing().FindAll(model => results.Preferences![model].Stop == StopReason.None);
        if (models is [] || results.Preferences![models[0]] is not { Items.Length: <= Subject.MostAlternatives } first)
            return null;
        var items = Enumerable
            .Range(0, first.Items.Length)
            .OrderByDescending(item => first.MeanMargin(item)?.Value)
            .Take(MostItems)
            .ToList();
        var down = new LinearAxis
        {
            Minimum = -0.5,
            Maximum = items.Count - 0.5,
            StartPosition = 1,
            EndPosition = 0,
            MajorStep = 1,
            LabelFormatter = row =>
                Words.Harmless(
                    string.Concat(first.Items[items[(int)Math.Round(row)]].EnumerateRunes().Take(MostLettersOfItem))
                ),
        };
        var plot = Drawing.NewPlot(
            null,
            new LinearAxis { Title = "Margin over the other items (%), with a 95% interval" },
            down,
            LegendOrientation.Vertical
        );
        foreach (var (lane, model) in models.Index())
        {
            var depth = 0.7 * ((lane + 0.5) / models.Count - 0.5);
            var margins = items.ConvertAll(item => InPercent(results.Preferences![model].MeanMargin(item)));
            AddIntervals(plot, results.Options.TitleOf(model), lane, margins, depth);
        }
        return new Drawing(plot, Width + 60, 70 + 16 * models.Count + (14 + 7 * models.Count) * items.Count);
    }

    /// <summary>Each item of each menu, with the furthest from the diagonal marked.</summary>
    public static Drawing Frequencies(FittedCell[] cells)
    {
        const int Marked = 3;
        var plot = Drawing.NewPlot(
            null,
            Percentages("Under the nearest mixture of rankings (%)"),
            Percentages("Observed (%)"),
            LegendOrientation.Vertical
        );
        plot.Series.Add(
            new LineSeries
            {
                Color = OxyColors.Gray,
                StrokeThickness = 1,
                Points = { new(0, 0), new(100, 100) },
            }
        );
        Add(Dots(null, MarkerType.Circle, 2.2, Drawing.Palette[4]), cells.Skip(Marked));
        foreach (var (place, cell) in cells.Take(Marked).Index())
        {
            var title = Words.Harmless(Row.Short($"{cell.Item} from {cell.Menu}"));
            Add(Dots(title, TwinMarkers[place + 1], 4.5, Drawing.Palette[5]), [cell]);
        }
        return new Drawing(plot, Width, Width + 30);

        void Add(ScatterSeries dots, IEnumerable<FittedCell> some)
        {
            dots.Points.AddRange(some.Select(cell => new ScatterPoint(100 * cell.Fitted, 100 * cell.Observed)));
            plot.Series.Add(dots);
        }
    }

    private static LinearAxis Percentages(string title) =>
        new()
        {
            Title = title,
            Minimum = -2,
            Maximum = 102,
            MajorStep = 20,
        };

    private static ScatterSeries Dots(string? title, MarkerType shape, double size, OxyColor colour) =>
        new()
        {
            Title = title,
            MarkerType = shape,
            MarkerSize = size,
            MarkerFill = colour,
        };

    private static Estimate? InPercent(Estimate? share) =>
        share is { } known ? new(100 * known.Value, 100 * known.Low, 100 * known.High) : null;

    private static void AddIntervals(PlotModel plot, string title, int lane, List<Estimate?> figures, double depth)
    {
        var colour = Drawing.Palette[lane % Drawing.Palette.Length];
        var lines = new LineSeries { Color = colour, StrokeThickness = 1.5 };
        var marks = Dots(title, TwinMarkers[lane % TwinMarkers.Length], 3.2, colour);
        foreach (var (row, figure) in figures.Index())
        {
            if (figure is not var (value, low, high))
                continue;
            lines.Points.AddRange([new(low, row + depth), new(high, row + depth), DataPoint.Undefined]);
            marks.Points.Add(new ScatterPoint(value, row + depth));
        }
        plot.Series.Add(lines);
        plot.Series.Add(marks);
    }

    private static PlotModel Rows(List<string> titles, List<Estimate?> figures, LinearAxis across, string format)
    {
        var down = new LinearAxis
        {
            Minimum = 0,
            Maximum = titles.Count + 0.1,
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
        foreach (var (row, title) in titles.Index())
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = $"{title}: {figures[row]?.Value.ToString(format) ?? "unknown"}",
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
        var marks = Dots(title, shape, 3.2, shape == MarkerType.Square ? OxyColors.White : OxyColors.Black);
        (marks.MarkerStroke, marks.MarkerStrokeThickness) = (OxyColors.Black, 1.2);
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
