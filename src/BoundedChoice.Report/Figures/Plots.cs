using BoundedChoice.Analysis.Areas;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BoundedChoice.Report.Figures;

/// <summary>Distributions of scores and of primitives.</summary>
internal static class Plots
{
    private static readonly LineStyle[] Patterns =
    [
        LineStyle.Dot,
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.DashDot,
        LineStyle.LongDash,
        LineStyle.DashDotDot,
    ];

    /// <summary>The population's scores as bars, and those of random subjects on the same designs as a line.</summary>
    public static Drawing Scores(DatasetResults results, int model)
    {
        var members = results.Study.Members;
        var scores = members.Select(subject => subject.Models[model].Score.Value).OfType<int>().Order().ToList();
        var cohorts = results.Areas?.Cohorts(results.Study, model) ?? [];
        var highest = scores.Concat(cohorts.Select(cohort => cohort.Random.HighestScore)).Append(2).Max();
        var up = new LinearAxis
        {
            Title = "Subjects (%)",
            Minimum = 0,
            MaximumPadding = 0.05,
        };
        var plot = Drawing.NewPlot(results.Options.TitleOf(model), Count("Score (mistakes)", -0.6, highest + 0.6), up);

        var bars = new RectangleBarSeries
        {
            Title = "these subjects",
            FillColor = Drawing.Palette[2],
            StrokeThickness = 0,
        };
        foreach (var (score, count) in scores.CountBy(score => score))
            bars.Items.Add(new RectangleBarItem(score - 0.42, 0, score + 0.42, 100.0 * count / members.Count));
        plot.Series.Add(bars);
        if (cohorts.Count > 0 && cohorts.TrueForAll(cohort => cohort.Random.Stop == StopReason.None))
            plot.Series.Add(RandomScores(cohorts, highest));
        var line = plot.Series.OfType<LineSeries>().SelectMany(series => series.Points, (_, point) => point.Y);
        return new Drawing(plot, 340, 265)
        {
            Key =
                $"{plot.Title} {highest} {string.Join(' ', bars.Items.Select(bar => (bar.X0, bar.Y1)))} "
                + $"{string.Join(' ', line)}",
        };
    }

    /// <summary>
    /// For each model, its fitted subjects in order of how many undominated primitives they have. Null if there are
    /// none.
    /// </summary>
    public static Drawing? Primitives(DatasetResults results) =>
        Primitives(results.Options, "Each model's subjects", results.Options.EachModel(), results.Fitted);

    /// <summary>The same for one set of fitting models, as in Figure 1 of Akgün and Gerasimou (2026).</summary>
    public static Drawing? Primitives(AnalysisOptions options, FitSet part) =>
        Primitives(options, $"Fitted by {part.Name} only", part.Models, model =>
            part.Subjects.Select(subject => subject.Models[model])
        );

    private static Drawing? Primitives(
        AnalysisOptions options,
        string title,
        IEnumerable<int> models,
        Func<int, IEnumerable<ModelResult>> resultsOf
    )
    {
        var series = models
            .Where(model => options.Models[model].HasPrimitives)
            .Select(model => new Counts(
                model,
                [.. resultsOf(model).Select(result => Math.Max(1, result.Undominated!.Value.Count)).OrderDescending()]
            ))
            .Where(counts => counts.Descending.Count > 0)
            .ToList();
        if (series.Count == 0)
            return null;

        var most = Math.Max(10, series.Max(counts => counts.Descending[0]));
        var decades = Math.Ceiling(Math.Log10(most));
        var across = Count(
            "Subjects, those with most primitives first",
            0,
            series.Max(counts => counts.Descending.Count)
        );
        var up = new LogarithmicAxis
        {
            Title = "Undominated primitives",
            Minimum = Math.Pow(10, -decades / 25),
            Maximum = Math.Pow(10, decades * 1.04),
            StringFormat = "#,0",
        };
        var plot = Drawing.NewPlot(title, across, up, LegendOrientation.Vertical);
        foreach (var (place, counts) in series.Index())
        {
            plot.Series.Add(
                Steps(counts, options.TitleOf(counts.Model), 1.2 + 4.0 * (series.Count - 1 - place) / series.Count)
            );
        }
        return new Drawing(plot, 430, 290 + 16 * series.Count);
    }

    private static LineSeries RandomScores(List<Cohort> cohorts, int highest)
    {
        var line = new LineSeries
        {
            Title = "random",
            Color = Drawing.Palette[5],
            MarkerType = highest > 25 ? MarkerType.None : MarkerType.Circle,
            MarkerFill = Drawing.Palette[5],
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

    /// <summary>Later lines are thinner, so that equal counts stay visible.</summary>
    private static LineSeries Steps(Counts counts, string title, double thickness)
    {
        var line = new LineSeries
        {
            Title = title,
            Color = Drawing.Palette[counts.Model % Drawing.Palette.Length],
            LineStyle = Patterns[counts.Model % Patterns.Length],
            StrokeThickness = thickness,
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

    private sealed record Counts(int Model, List<long> Descending);
}
