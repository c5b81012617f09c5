using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Running;

/// <summary>What all the datasets of a run share.</summary>
internal sealed class RunContext(
    ResultsFolder folder,
    string solverVersion,
    WorkerPool pool,
    Verifier verifier,
    BatchContext context
)
{
    private readonly Dictionary<DataShape, Sampler> samplers = [];
    private readonly Dictionary<Pass, TableFeed> feeds = Enum.GetValues<Pass>()
        .ToDictionary(pass => pass, pass => new TableFeed(folder, pass));

    public ResultsFolder Folder => folder;

    public string SolverVersion => solverVersion;

    public WorkerPool Pool => pool;

    public Verifier Verifier => verifier;

    public BatchContext Context => context;

    public AnalysisOptions Options { get; } = folder.Plan.Settings.Analysis(pool.Threads);

    public Shard Shard => folder.Plan.Settings.Part;

    public TimeSlice TimeSlice { get; } = new(context.TimeSlice, pool.First.Timeout);

    public SizeForecast Size { get; } = new(context.Log);

    public ConcurrentStack<RowBuffer[]> SpareBuffers { get; } = [];

    /// <summary>Datasets of one shape have the same models, and so share their simulated people.</summary>
    public Sampler SamplerFor(DataShape shape) =>
        samplers.TryGetValue(shape, out var known)
            ? known
            : samplers[shape] = new Sampler(pool, Options.Choice.For(shape), Options.Power.Sampling);

    /// <summary>Passes on to the tables the rows that have become ready.</summary>
    public void WriteRows(Pass pass, PlannedDataset dataset, WorkLog log) =>
        feeds[pass].CatchUp(dataset.Name, log, pool.Stopping);
}
