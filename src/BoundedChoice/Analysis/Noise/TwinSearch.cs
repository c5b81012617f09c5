using BoundedChoice.Reading;

namespace BoundedChoice.Analysis;

/// <summary>
/// The search for one design's twins. It picks a level from the mixture, takes the next draw of that level's row, and
/// keeps it if its rational score is wanted. Levels are picked for a round at a time, so that all threads can draw.
/// </summary>
internal sealed class TwinSearch
{
    private const int DrawsForEachTwin = 50;
    private const int DrawsForEachEstimate = 10;
    private const int LeastInRound = 16;

    private readonly DrawRow[] rows;
    private readonly double[] mixture;
    private readonly SplitMix random;
    private readonly Dictionary<int, int> wanted;
    private readonly long mostDraws;
    private readonly int[] used;
    private readonly List<Twin> picked = [];
    private long drawn;

    /// <param name="design">The design.</param>
    /// <param name="rows">Its row at each level.</param>
    /// <param name="mixture">The weight of each level.</param>
    /// <param name="random">Picks the levels.</param>
    public TwinSearch(TwinDesign design, DrawRow[] rows, double[] mixture, SplitMix random)
    {
        this.rows = rows;
        this.random = random;
        this.mixture = mixture;
        used = new int[rows.Length];
        wanted = design
            .Subjects.Where(stratum => stratum.Key > 0)
            .ToDictionary(stratum => stratum.Key, stratum => design.TwinsFor(stratum.Value));
        foreach (var score in wanted.Keys)
            Twins[score] = [];
        mostDraws = Math.Max(
            DrawsForEachTwin * wanted.Values.Sum(twins => (long)twins),
            (long)DrawsForEachEstimate * design.Draws * rows.Length
        );
    }

    /// <summary>By rational score.</summary>
    public SortedDictionary<int, List<Twin>> Twins { get; } = [];

    public bool GoesOn => wanted.Count > 0 && drawn < mostDraws;

    /// <returns>How many draws of each row the round needs.</returns>
    public IEnumerable<(DrawRow Row, int Draws)> PickLevels()
    {
        picked.Clear();
        var size = Math.Min(mostDraws - drawn, Math.Clamp(drawn / 2, LeastInRound, 1 << 16));
        for (var pick = 0; pick < size; pick++)
        {
            var level = Mixture.Pick(mixture, random);
            picked.Add(new Twin(rows[level], used[level]++));
        }
        drawn += size;
        return rows.Zip(used);
    }

    public void TakePicked()
    {
        foreach (var twin in picked)
        {
            var score = twin.Row.Rational[twin.Draw];
            if (!wanted.TryGetValue(score, out var enough))
                continue;
            Twins[score].Add(twin);
            if (Twins[score].Count == enough)
                wanted.Remove(score);
        }
    }
}
