using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// The search for one design's twins. It picks a level from the mixture, takes the next person at that level, and keeps
/// them if their rational score is wanted. Levels are picked for a round at a time, so that all threads can draw.
/// </summary>
internal sealed class TwinSearch
{
    private const int DrawsForEachTwin = 50;
    private const int DrawsForEachEstimate = 10;
    private const int LeastInRound = 16;

    private readonly SimulatedPeople[] byLevel;
    private readonly SplitMix random;
    private readonly Dictionary<int, int> wanted;
    private readonly SortedDictionary<int, List<Draw>> twins = [];
    private readonly long mostDraws;
    private readonly int[] used;
    private readonly List<Draw> picked = [];
    private long drawn;

    private TwinSearch(Sampler sampler, NoiseKind kind, TwinDesign design, double[] levels)
    {
        byLevel = sampler.Maximisers(design.Design, kind, levels);
        random = SplitMix.Named(sampler.Seed, $"twins {kind} {design.Design.Key}");
        used = new int[levels.Length];
        wanted = design
            .Subjects.Where(stratum => stratum.Key > 0)
            .ToDictionary(stratum => stratum.Key, stratum => design.TwinsFor(stratum.Value));
        foreach (var score in wanted.Keys)
            twins[score] = [];
        var forTwins = DrawsForEachTwin * wanted.Values.Sum(count => (long)count);
        mostDraws = Math.Min(
            design.MostDraws,
            Math.Max(forTwins, (long)DrawsForEachEstimate * design.Draws * levels.Length)
        );
    }

    /// <summary>By design and rational score, the twins that were found before the design's draws ran out.</summary>
    /// <exception cref="SearchStoppedException">Time ran out.</exception>
    public static List<SortedDictionary<int, List<Draw>>> Run(
        Sampler sampler,
        NoiseKind kind,
        List<TwinDesign> designs,
        double[] levels,
        double[] mixture
    )
    {
        var searches = designs.ConvertAll(design => new TwinSearch(sampler, kind, design, levels));
        while (searches.FindAll(search => search.wanted.Count > 0 && search.drawn < search.mostDraws) is [_, ..] open)
        {
            sampler.FindRationalScores(open.SelectMany(search => search.PickLevels(mixture)));
            open.ForEach(search => search.TakePicked());
        }

        return searches.ConvertAll(search => search.twins);
    }

    /// <returns>How many people the round needs at each level.</returns>
    private IEnumerable<(SimulatedPeople People, int Draws)> PickLevels(double[] mixture)
    {
        picked.Clear();
        var size = Math.Min(mostDraws - drawn, Math.Clamp(drawn / 2, LeastInRound, 1 << 16));
        for (var pick = 0; pick < size; pick++)
        {
            var level = Mixture.Pick(mixture, random);
            picked.Add(new Draw(byLevel[level], used[level]++));
        }

        drawn += size;
        return byLevel.Zip(used);
    }

    private void TakePicked()
    {
        foreach (var draw in picked)
        {
            if (!wanted.TryGetValue(draw.Rational, out var enough))
                continue;
            twins[draw.Rational].Add(draw);
            if (twins[draw.Rational].Count == enough)
                wanted.Remove(draw.Rational);
        }
    }
}
