using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Finds the twins that a log still lacks. One group under one kind of noise is a unit of work, and shards take the
/// units in turn.
/// </summary>
internal sealed class TwinStage(WorkerPool pool, AnalysisOptions options, int shards)
{
    private readonly TwinFinder finder = new(pool, options.Models, options.Power.Sampling);

    /// <param name="log">Receives the twins.</param>
    /// <param name="stored">Those that it has already.</param>
    /// <param name="dataset">The dataset.</param>
    /// <param name="study">This shard's subjects, with their rational scores.</param>
    /// <param name="block">Which of the units this shard takes.</param>
    /// <param name="bar">Shows the progress.</param>
    /// <returns>All of this shard's twins.</returns>
    public TwinSet[] Run(WorkLog log, TwinSet[] stored, Prepared dataset, Study study, int block, IProgressBar bar)
    {
        // The mixture rests on every subject's rational score.
        if (shards > 1)
        {
            study = new Study(
                SubjectScores.Of(pool, dataset.Read.Subjects, dataset.Designs, []),
                options.Power.Population
            );
        }
        var known = stored.Select(set => (set.Group, set.Kind)).ToHashSet();
        var units = study
            .Groups.SelectMany(group => NoiseTest.Kinds, (group, kind) => new Unit(group, kind))
            .Where((unit, place) => place % shards == block && !known.Contains((unit.Study.Group, unit.Kind)))
            .ToList();
        var sets = stored.ToList();
        foreach (var (done, (group, kind)) in units.Index())
        {
            sets.Add(
                finder.Find(group, kind, dataset.Designs.Designs, study.Groups.Count, share =>
                    bar.Report((done + share) / units.Count)
                )
            );
            pool.Stopping.ThrowIfCancellationRequested();
            log.Add(sets[^1]);
        }
        log.Add(log.Facts! with { HasTwins = true });
        return [.. sets];
    }

    private sealed record Unit(Study Study, NoiseKind Kind);
}
