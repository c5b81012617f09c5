using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>For each simulated design and level of noise, how many draws had each rational score.</summary>
internal sealed class LevelSurvey
{
    private const int MostRefinements = 8;

    private readonly List<TwinDesign> designs;
    private readonly double[] levels;
    private readonly Dictionary<int, Dictionary<int, int>[]> byDesign;

    /// <summary>
    /// Noisier draws are far harder for a solver. So where one is needed the levels are taken from the lowest up, and
    /// only until all draws are worse than every subject.
    /// </summary>
    private LevelSurvey(Sampler sampler, NoiseKind kind, List<TwinDesign> designs, double[] levels)
    {
        (this.designs, this.levels) = (designs, levels);
        byDesign = designs.ToDictionary(
            design => design.Number,
            _ => Array.ConvertAll(levels, _ => new Dictionary<int, int>())
        );
        var people = designs
            .Select(design => design.Surveyed)
            .Distinct()
            .ToDictionary(design => design, design => sampler.Maximisers(design, kind, levels));
        sampler.FindRationalScores(
            from design in designs
            where SimulatedPeople.IsCheap(design.Design)
            from own in people[design.Surveyed]
            select (own, design.Draws)
        );
        var open = designs.ToList();
        for (var level = levels.Length - 1; level >= 0; level--)
        {
            sampler.FindRationalScores(open.ConvertAll(design => (people[design.Surveyed][level], design.Draws)));
            foreach (var design in open)
                Histograms(design)[level] = people[design.Surveyed][level].Histogram(design.Draws);
            open.RemoveAll(design =>
                !SimulatedPeople.IsCheap(design.Design)
                && Histograms(design)[level].Keys.Min() > design.Subjects.Keys.Max()
            );
        }
    }

    /// <summary>From 1 down.</summary>
    public double[] Levels => levels;

    /// <summary>
    /// On a long design the scores at one level lie close together, so levels are added where an observed score falls
    /// between two or below all, until there are twice as many.
    /// </summary>
    /// <exception cref="SearchStoppedException">Time ran out.</exception>
    public static LevelSurvey Of(Sampler sampler, NoiseKind kind, List<TwinDesign> designs)
    {
        var survey = new LevelSurvey(sampler, kind, designs, Mixture.Levels);
        for (var round = 0; round < MostRefinements && survey.LevelsToAdd() is [_, ..] added; round++)
            survey = new LevelSurvey(sampler, kind, designs, [.. survey.Levels.Concat(added).OrderDescending()]);
        return survey;
    }

    /// <summary>By level. One that was passed over as too noisy is empty.</summary>
    public Dictionary<int, int>[] Histograms(TwinDesign design) => byDesign[design.Number];

    /// <summary>By level, the chance of a rational score.</summary>
    public double[] Likelihood(TwinDesign design, int score) =>
        Array.ConvertAll(Histograms(design), histogram => histogram.GetValueOrDefault(score) / (double)design.Draws);

    /// <summary>
    /// With few draws, a gap between the scores of two levels is mere chance, and none is added for it.
    /// </summary>
    private List<double> LevelsToAdd() =>
        [
            .. designs
                .Where(design => design.Draws >= TwinPlan.UsualLeastDraws)
                .SelectMany(design => design.Subjects.Keys, (design, score) => LevelToAdd(Histograms(design), score))
                .OfType<double>()
                .Distinct()
                .Take(2 * Mixture.Levels.Length - levels.Length),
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
