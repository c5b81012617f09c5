using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>One draw of a row.</summary>
internal readonly record struct Twin(DrawRow Row, int Draw);

/// <summary>
/// Simulates noisy maximisers, and remembers their rows. Results depend neither on threads nor on what else is in the
/// run. Its methods throw <see cref="SearchStoppedException"/> if a draw's rational score is not found.
/// </summary>
internal sealed class TwinSampler(WorkerPool pool, long seed)
{
    private const int MostRefinements = 8;
    private const long MostRemembered = 10_000_000;

    /// <summary>The steps in a job: enough that starting it costs little.</summary>
    private const double WorkInJob = 300_000;

    private readonly Dictionary<(NoiseKind Kind, string Design, double Level), DrawRow> rows = [];
    private long remembered;

    /// <summary>Lets go of the rows, if they have grown large. None may be in use.</summary>
    public void Tidy()
    {
        if (remembered <= MostRemembered)
            return;
        rows.Clear();
        remembered = 0;
    }

    /// <summary>
    /// The levels of noise, from 1 down, and for each design how many draws at each level have each rational score. On
    /// a
    /// long design the scores at one level lie close together, so levels are added where an observed score falls
    /// between two or below all.
    /// </summary>
    public LevelSurvey Survey(NoiseKind kind, List<TwinDesign> designs)
    {
        var survey = Survey(kind, designs, Mixture.Levels);
        for (var round = 0; round < MostRefinements && survey.LevelsToAdd() is [_, ..] added; round++)
            survey = Survey(kind, designs, [.. survey.Levels.Concat(added).OrderDescending()]);
        return survey;
    }

    /// <summary>
    /// Draws from the mixture, and keeps those whose score is wanted, until enough are found or the design's effort is
    /// spent.
    /// </summary>
    /// <returns>By design and rational score, the twins.</returns>
    public List<SortedDictionary<int, List<Twin>>> Draw(
        NoiseKind kind,
        List<TwinDesign> designs,
        double[] levels,
        double[] mixture
    )
    {
        var searches = designs.ConvertAll(design => new TwinSearch(
            design,
            Array.ConvertAll(levels, level => RowOf(kind, design, level)),
            mixture,
            SplitMix.Named(seed, $"twins {kind} {design.Design.Key}")
        ));
        while (searches.FindAll(search => search.GoesOn) is [_, ..] open)
        {
            Extend(open.SelectMany(search => search.PickLevels()));
            open.ForEach(search => search.TakePicked());
        }
        return searches.ConvertAll(search => search.Twins);
    }

    private DrawRow RowOf(NoiseKind kind, TwinDesign design, double level)
    {
        var key = (kind, design.Design.Key, level);
        return rows.TryGetValue(key, out var known) ? known : rows[key] = new DrawRow(design.Design, kind, level, seed);
    }

    /// <summary>
    /// Noisier draws are far harder for a solver. So where one is needed the levels are taken from the lowest up, and
    /// only until all draws are worse than every subject.
    /// </summary>
    private LevelSurvey Survey(NoiseKind kind, List<TwinDesign> designs, double[] levels)
    {
        Extend(
            from design in designs
            where NoisyDraws.IsCheap(design.Design)
            from level in levels
            select (RowOf(kind, design, level), design.Draws)
        );
        var survey = new LevelSurvey(levels, designs);
        var open = designs.ToList();
        for (var level = levels.Length - 1; level >= 0; level--)
        {
            var own = open.ConvertAll(design => (Row: RowOf(kind, design, levels[level]), design.Draws));
            Extend(own);
            foreach (var (design, (row, draws)) in open.Zip(own))
                survey.Histograms(design)[level] = row.Histogram(draws);
            open.RemoveAll(design =>
                !NoisyDraws.IsCheap(design.Design)
                && survey.Histograms(design)[level].Keys.Min() > design.Subjects.Keys.Max()
            );
        }
        return survey;
    }

    /// <summary>Finds the rational scores of each row's first draws, on all threads.</summary>
    private void Extend(IEnumerable<(DrawRow Row, int Draws)> wanted)
    {
        var jobs = (
            from need in wanted
            where need.Draws > need.Row.Rational.Count
            from range in new IndexRange(need.Row.Rational.Count, need.Draws).Split(DrawsInJob(need.Row.Design))
            select (need.Row, Range: range)
        ).ToList();
        var found = new int[jobs.Count][];
        var stop = StopReason.None;
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            if (stop != StopReason.None)
                return;
            var (row, range) = jobs[job];
            var own = Stops.Attempt(() => found[job] = new NoisyDraws(row).RationalScores(worker, range));
            if (own != StopReason.None)
                stop = own;
        });
        pool.Stopping.ThrowIfCancellationRequested();
        if (stop != StopReason.None)
            throw new SearchStoppedException(stop);
        foreach (var ((row, _), scores) in jobs.Zip(found))
        {
            row.Rational.AddRange(scores);
            remembered += scores.Length + 20;
        }
    }

    private static long DrawsInJob(Design design) => Math.Max(1, (long)(WorkInJob / NoisyDraws.Cost(design)));
}
