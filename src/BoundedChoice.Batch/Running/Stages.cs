using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// The stages that serve the datasets of one shape, which have the same models and so can share work.
/// </summary>
internal sealed record ShapeStages(AnalysisOptions Options, RandomStage Random, EvidenceStage Evidence);

/// <summary>What all the datasets of a run share.</summary>
internal sealed class Stages(
    ResultsFolder folder,
    string solverVersion,
    WorkerPool pool,
    Verifier verifier,
    BatchContext context
)
{
    private readonly Dictionary<DataShape, ShapeStages> byShape = [];

    public ResultsFolder Folder => folder;

    public string SolverVersion => solverVersion;

    public WorkerPool Pool => pool;

    public Verifier Verifier => verifier;
    public BatchContext Context => context;

    public AnalysisOptions Options { get; } = folder.Plan.Settings.Analysis(pool.Threads);

    public Shard Shard => folder.Plan.Settings.Part;

    public TimeSlice TimeSlice { get; } = new(context.TimeSlice, pool.First.Timeout);

    public TableFeed Feed { get; } = new(folder);

    public SizeForecast Size { get; } = new(context.Log);

    public ShapeStages For(DataShape shape)
    {
        if (byShape.TryGetValue(shape, out var known))
            return known;
        var own = Options.For(shape);
        var censuses = new Censuses();
        var slice = new Slice(Shard.Number - 1, Shard.Count);
        var random = new RandomStage(pool, own.Models, slice, own.TestsNoise ? censuses : null);
        return byShape[shape] = new ShapeStages(own, random, new EvidenceStage(pool, own, Shard.Count, censuses));
    }
}
