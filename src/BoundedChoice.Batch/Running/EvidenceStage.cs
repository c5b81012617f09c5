using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Finds the evidence that a log still lacks. Each method records what it finds, and gives that alone.
/// </summary>
internal sealed class EvidenceStage(WorkerPool pool, AnalysisOptions options, int shards, Censuses censuses)
{
    private readonly long seed = options.Power.Sampling.Seed;
    private readonly TwinFinder twins = new(pool, options.Models, options.Power.Sampling)
    {
        HasBenchmarks = true,
        Censuses = censuses,
    };

    private SensitivityFinder Sensitivities => field ??= new(pool, options.Models, options.Power.Sampling, twins);

    /// <summary>One group under one kind of noise is a unit of work, and shards take the units in turn.</summary>
    /// <param name="log">Receives the twins.</param>
    /// <param name="stored">What it has already.</param>
    /// <param name="dataset">The dataset.</param>
    /// <param name="study">This shard's subjects, with their rational scores.</param>
    /// <param name="block">Which of the units this shard takes.</param>
    /// <param name="bar">Shows the progress.</param>
    public Evidence FindTwins(
        WorkLog log,
        Evidence stored,
        DesignIndex dataset,
        Study study,
        int block,
        IProgressBar bar
    )
    {
        // The mixture rests on every subject's rational score.
        if (shards > 1)
            study = new Study(SubjectScores.Of(pool, dataset.Subjects, dataset, []), options.Power.Population);

        // The slips come first, so that each stays with the shard that has it in format 2.
        var groups = study.Groups;
        var known = stored.Twins.Select(set => (set.Group, set.Kind)).ToHashSet();
        var units = groups
            .SelectMany(_ => NoiseTest.Kinds, (group, kind) => (Study: group, Kind: kind))
            .Concat(groups.Select(group => (Study: group, Kind: NoiseKind.Tastes)))
            .Where((unit, place) => place % shards == block && !known.Contains((unit.Study.Group, unit.Kind)))
            .ToList();
        var found = new Evidence();
        foreach (var (done, (group, kind)) in units.Index())
        {
            var set = twins.Find(group, kind, dataset, groups.Count, share => bar.Report((done + share) / units.Count));
            found = found.Plus(
                Record(
                    log,
                    new Evidence
                    {
                        Twins = [set],
                        Sensitivities = kind == NoiseKind.Tastes ? [Sensitivities.Find(group, dataset.Designs)] : [],
                    }
                )
            );
        }

        log.Add(log.Facts! with { HasTwins = true, HasTastes = true });
        return found;
    }

    /// <summary>For the subjects whose turns the log has.</summary>
    public Evidence Predict(WorkLog log, Evidence stored, DesignIndex dataset, IProgressBar bar)
    {
        var (models, turns) = (options.Models, log.Facts!.Turns);
        var plan = PredictionPlan.Of(dataset, pool.First.Backend.CostOf(models), seed);
        var left = OwnSubjects(turns).Except(stored.Predictions.Select(known => known.Subject)).ToList();
        var predictions = new Prediction[left.Count];
        pool.ForEach(predictions.Length, (worker, job) =>
        {
            var number = left[job];
            predictions[job] = new Prediction(
                number,
                Accuracy.Of(worker, dataset.Subjects[number], plan[number], models, Budget.Usual.OneScore.Work)
            );
            if (worker == pool.First)
                bar.Report((job + 1.0) / predictions.Length);
        });

        var found = Record(log, new Evidence { Predictions = predictions });
        log.Add(log.Facts with { HasPredictions = true });
        return found;
    }

    public Evidence ScoreLargerMenus(WorkLog log, DesignIndex dataset) =>
        LargerMenus.Of(pool, dataset.Subjects, options.Models, seed) is [_, ..] scores
            ? Record(log, new Evidence { LargerMenus = scores })
            : new Evidence();

    private IEnumerable<int> OwnSubjects(IndexRange turns) =>
        Enumerable.Range((int)(turns.Start / options.Models.Length), (int)(turns.Length / options.Models.Length));

    private Evidence Record(WorkLog log, Evidence piece)
    {
        pool.Stopping.ThrowIfCancellationRequested();
        log.Add(piece);
        return piece;
    }
}
