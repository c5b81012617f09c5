namespace BoundedChoice.Analysis;

/// <summary>For each simulated design and level of noise, how many draws had each rational score.</summary>
/// <param name="levels">From 1 down.</param>
/// <param name="designs">The designs.</param>
internal sealed class LevelSurvey(double[] levels, List<TwinDesign> designs)
{
    private readonly Dictionary<int, Dictionary<int, int>[]> byDesign = designs.ToDictionary(
        design => design.Number,
        _ => Array.ConvertAll(levels, _ => new Dictionary<int, int>())
    );

    public double[] Levels => levels;

    /// <summary>By level. One that was passed over as too noisy is empty.</summary>
    public Dictionary<int, int>[] Histograms(TwinDesign design) => byDesign[design.Number];

    /// <summary>By level, the chance of a rational score.</summary>
    public double[] Likelihood(TwinDesign design, int score) =>
        Array.ConvertAll(Histograms(design), histogram => histogram.GetValueOrDefault(score) / (double)design.Draws);

    /// <summary>
    /// With few draws, a gap between the scores of two levels is mere chance, and none is added for it.
    /// </summary>
    public List<double> LevelsToAdd() =>
        [
            .. designs
                .Where(design => design.Draws >= TwinBudget.UsualLeastDraws)
                .SelectMany(design => design.Subjects.Keys, (design, score) => LevelToAdd(Histograms(design), score))
                .OfType<double>()
                .Distinct(),
        ];

    /// <summary>Null if the score is within reach, or only rare, or above what uniform choice gives.</summary>
    private double? LevelToAdd(Dictionary<int, int>[] histograms, int score)
    {
        if (
            Array.Exists(histograms, histogram =>
                histogram.Count > 0 && histogram.Keys.Min() <= score && score <= histogram.Keys.Max()
            )
        )
        {
            return null;
        }
        var above = Array.FindLastIndex(histograms, histogram => histogram.Count > 0 && histogram.Keys.Min() > score);
        if (above < 0)
            return null;
        return above == levels.Length - 1 ? levels[above] / 3 : Math.Sqrt(levels[above] * levels[above + 1]);
    }
}
