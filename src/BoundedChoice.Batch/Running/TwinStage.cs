using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Finds the twins that a log still lacks. One group under one kind of noise is a unit of work, and shards take the
/// units in turn.
/// </summary>
internal sealed class TwinStage(WorkerPool pool, AnalysisOptions options, int shards)
{
    private readonly TwinFinder finder = new(pool, options.Models, options.Power.Sampling);

    public void Complete(WorkLog log, IReadOnlyList<Subject> subjects, DesignIndex designs, int block, IProgressBar bar)
    {
        var found = log.Twins.Select(set => (set.Group, set.Kind)).ToHashSet();
        var units = Everyone(log, subjects, designs)
            .Groups.SelectMany(group => NoiseTest.Kinds, (group, kind) => new Unit(group, kind))
            .Where((unit, place) => place % shards == block && !found.Contains((unit.Study.Group, unit.Kind)))
            .ToList();
        foreach (var (done, (study, kind)) in units.Index())
        {
            var twins = finder.Find(study.Group, kind, study.Subjects, designs.Designs);
            pool.Stopping.ThrowIfCancellationRequested();
            log.Add(twins);
            bar.Report((done + 1.0) / units.Count);
        }
        log.Add(log.Facts! with { HasTwins = true });
    }

    /// <summary>
    /// The mixture rests on every subject's rational score, and a shard's log has only its own subjects.
    /// </summary>
    private Study Everyone(WorkLog log, IReadOnlyList<Subject> subjects, DesignIndex designs) =>
        shards == 1
            ? new StudyReader(log).Read(options)
            : new Study(SubjectScores.Of(pool, subjects, designs, []), options.Power.Population);

    private sealed record Unit(Study Study, NoiseKind Kind);
}
