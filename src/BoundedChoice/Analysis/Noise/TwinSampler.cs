using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>One design of a group, and how to find its twins.</summary>
/// <param name="Number">Its number in the dataset.</param>
/// <param name="Design">The design.</param>
/// <param name="Subjects">By rational score, how many subjects have it.</param>
/// <param name="IsExact">Whether its tremble and logit twins are exact.</param>
/// <param name="Draws">The draws at each level from which the chance of a score is estimated.</param>
internal sealed record TwinDesign(
    int Number,
    Design Design,
    SortedDictionary<int, int> Subjects,
    bool IsExact,
    int Draws
);

/// <summary>
/// Simulates noisy maximisers. Each batch of draws has a stream named after its design and purpose, so the results
/// depend neither on threads nor on what else is in the run.
/// </summary>
internal sealed class TwinSampler(WorkerPool pool, long seed)
{
    private const int MostBatchesInRound = 64;
    private const int MostRemembered = 100_000;

    // How many draws had each rational score. Many small files often share a design.
    private readonly Dictionary<string, Dictionary<int, int>> histograms = [];

    /// <summary>Why a draw's rational score was not found, in the last call.</summary>
    public StopReason Stop { get; private set; }

    /// <summary>Draws what <see cref="Histogram"/> will be asked for.</summary>
    public void Prepare(NoiseKind kind, IEnumerable<TwinDesign> designs, double[] levels)
    {
        if (histograms.Count > MostRemembered)
            histograms.Clear();
        var jobs = new List<(TwinDesign Design, double[] Levels)>();
        foreach (var design in designs)
        {
            if (NoisyDraws.IsCheap(design.Design))
            {
                jobs.AddRange(
                    levels.Where(level => Known(kind, design, level) is null).Select(level => (design, new[] { level }))
                );
            }
            else
            {
                jobs.Add((design, [.. levels.Order()]));
            }
        }
        Run(jobs.Count, (worker, job) => Tally(worker, kind, jobs[job].Design, jobs[job].Levels));
    }

    /// <summary>Empty at a level that was passed over as too noisy.</summary>
    public Dictionary<int, int> Histogram(NoiseKind kind, TwinDesign design, double level) =>
        Known(kind, design, level) ?? [];

    /// <summary>
    /// Draws from the mixture, and keeps those whose score is wanted, until enough are found or the design's effort is
    /// spent.
    /// </summary>
    /// <returns>By design and rational score, the twins.</returns>
    public List<SortedDictionary<int, List<Profile>>> Draw(
        NoiseKind kind,
        List<TwinDesign> designs,
        double[] levels,
        double[] mixture,
        Func<int, int> twinsFor
    )
    {
        var hunts = designs.ConvertAll(design => new Hunt(design, twinsFor, levels.Length));
        for (var batches = 1; Stop == StopReason.None; batches = Math.Min(2 * batches, MostBatchesInRound))
        {
            var jobs = hunts
                .Where(hunt => hunt.GoesOn)
                .SelectMany(
                    hunt => Enumerable.Range(hunt.Batches, batches),
                    (hunt, batch) => (Hunt: hunt, Batch: batch)
                )
                .ToList();
            if (jobs.Count == 0)
                break;
            var found = new List<Twin>[jobs.Count];
            Run(jobs.Count, (worker, job) =>
                found[job] = DrawBatch(worker, kind, jobs[job].Hunt, jobs[job].Batch, levels, mixture)
            );
            foreach (var (job, twins) in jobs.Zip(found))
                job.Hunt.Take(twins ?? []);
        }
        return hunts.ConvertAll(hunt => hunt.Twins);
    }

    private static string Purpose(NoiseKind kind, TwinDesign design, double level) =>
        $"{kind} {design.Design.Key} {design.Draws} {level:G12}";

    private Dictionary<int, int>? Known(NoiseKind kind, TwinDesign design, double level)
    {
        lock (histograms)
            return histograms.GetValueOrDefault(Purpose(kind, design, level));
    }

    private void Run(int jobs, Action<Worker, int> run)
    {
        Stop = StopReason.None;
        pool.ForEach(jobs, (worker, job) =>
        {
            if (Stop == StopReason.None && Stops.Attempt(() => run(worker, job)) is not StopReason.None and var stop)
                Stop = stop;
        });
        pool.Stopping.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Noisier draws are far harder for a solver, so the levels stop once all draws are worse than every subject.
    /// </summary>
    private void Tally(Worker worker, NoiseKind kind, TwinDesign design, double[] ascending)
    {
        foreach (var level in ascending)
        {
            var histogram = Known(kind, design, level) ?? Tally(worker, kind, design, level);
            if (histogram.Keys.Min() > design.Subjects.Keys.Max())
                return;
        }
    }

    private Dictionary<int, int> Tally(Worker worker, NoiseKind kind, TwinDesign design, double level)
    {
        var purpose = Purpose(kind, design, level);
        var draws = new NoisyDraws(worker, design.Design, kind, SplitMix.Named(seed, purpose));
        var histogram = new Dictionary<int, int>();
        for (var draw = 0; draw < design.Draws; draw++)
        {
            var score = draws.Next(level);
            histogram[score] = histogram.GetValueOrDefault(score) + 1;
        }
        lock (histograms)
            return histograms[purpose] = histogram;
    }

    private List<Twin> DrawBatch(Worker worker, NoiseKind kind, Hunt hunt, int batch, double[] levels, double[] mixture)
    {
        var design = hunt.Design.Design;
        var random = SplitMix.Named(seed, $"twins {kind} {design.Key} {batch}");
        var draws = new NoisyDraws(worker, design, kind, random);
        var twins = new List<Twin>();
        for (var draw = 0; draw < hunt.BatchSize; draw++)
        {
            var score = draws.Next(levels[Mixture.Pick(mixture, random)]);
            if (hunt.Wants(score))
                twins.Add(new Twin(draws.Profile, score));
        }
        return twins;
    }

    /// <summary>The search for one design's twins. It changes only between rounds, so threads may read it.</summary>
    private sealed class Hunt
    {
        private const int DrawsForEachTwin = 50;
        private const int DrawsForEachEstimate = 10;

        private readonly Dictionary<int, int> wanted;
        private readonly long mostDraws;

        public Hunt(TwinDesign design, Func<int, int> twinsFor, int levels)
        {
            Design = design;
            wanted = design
                .Subjects.Where(stratum => stratum.Key > 0)
                .ToDictionary(stratum => stratum.Key, stratum => twinsFor(stratum.Value));
            foreach (var score in wanted.Keys)
                Twins[score] = [];
            mostDraws = Math.Max(
                (long)DrawsForEachTwin * wanted.Values.Sum(),
                (long)DrawsForEachEstimate * design.Draws * levels
            );
            BatchSize = Math.Min(design.Draws, 256);
        }

        public TwinDesign Design { get; }

        public int BatchSize { get; }

        public int Batches { get; private set; }

        public SortedDictionary<int, List<Profile>> Twins { get; } = [];

        public bool GoesOn => wanted.Count > 0 && (long)Batches * BatchSize < mostDraws;

        public bool Wants(int score) => wanted.ContainsKey(score);

        public void Take(List<Twin> batch)
        {
            Batches++;
            foreach (var (profile, score) in batch.Where(twin => Wants(twin.Rational)))
            {
                Twins[score].Add(profile);
                if (Twins[score].Count == wanted[score])
                    wanted.Remove(score);
            }
        }
    }
}
