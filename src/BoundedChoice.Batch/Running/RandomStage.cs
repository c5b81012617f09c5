using System.Collections.Concurrent;
using System.Diagnostics;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>Scores the random subjects that a log still lacks, and records them as it goes.</summary>
internal sealed class RandomStage(WorkerPool pool, ChoiceModel[] models, Slice slice, Censuses? censuses)
{
    private static readonly TimeSpan RecordingInterval = TimeSpan.FromSeconds(0.5);

    // Many small files often share a design.
    private readonly ConcurrentDictionary<
        (string Design, int? Draws, double? Share, bool IsThinned),
        RandomPart
    > measured = [];
    private readonly Lock gate = new();

    /// <returns>By design, a distribution for each model.</returns>
    public Dictionary<int, ScoreDistribution[]> Run(
        WorkLog log,
        List<AreaPlan> plans,
        List<int> designs,
        IProgressBar bar
    )
    {
        var recorded = log.Random.ToLookup(part => part.Design);
        var wholes = new ConcurrentBag<RandomPart>();
        Areas.ForEach(pool, plans, designs, bar.Report, (design, progress) =>
        {
            var plan = plans[design];
            var key = (plan.Design.Key, plan.Draws, plan.BoundingShare, plan.IsThinned);
            if (!recorded.Contains(design) && measured.TryGetValue(key, out var known))
                Append(log, known with { Design = design });
            else
                measured[key] = Measure(log, design, plan, [.. recorded[design]], progress);
            wholes.Add(measured[key] with { Design = design });
        });
        return RandomPart.Sum(wholes, models.Length);
    }

    /// <summary>After a failed write the file may end in half a frame, which nothing may follow.</summary>
    private void Append(WorkLog log, RandomPart part)
    {
        lock (gate)
        {
            pool.Stopping.ThrowIfCancellationRequested();
            pool.StopOnFailure(() => log.Add(part));
        }
    }

    /// <returns>The whole of this slice, as one part.</returns>
    private RandomPart Measure(WorkLog log, int design, AreaPlan plan, List<RandomPart> parts, Action<double> progress)
    {
        var servesTwins = plan.Draws is null && TwinFinder.Covers(plan.Design) && ExactTwins.Suits(plan.Design);
        var census = servesTwins ? censuses?.Take(plan.Design, pool.Stopping) : null;
        var areas = new Areas(pool, plan, models, slice, census) { BoundingProgress = progress };
        var all = new IndexRange(0, areas.Subjects);
        var missing = all.Without(parts.SelectMany(part => part.Subjects));
        var total = missing.Sum(range => range.Length);
        var done = 0L;

        var waiting = new List<IndexRange>();
        var sum = areas.NewDistributions();
        var clock = Stopwatch.StartNew();
        areas.Measure(missing, (range, distributions) =>
        {
            waiting.Add(range);
            Areas.Add(sum, distributions);
            done += range.Length;
            progress(done / (double)total);
            if (clock.Elapsed >= RecordingInterval)
                Record();
        });
        Record();
        return RandomPart.Of(design, [all], RandomPart.Sum(parts, models.Length)[design]);

        void Record()
        {
            parts.Add(RandomPart.Of(design, waiting, sum));
            Append(log, parts[^1]);
            waiting.Clear();
            sum = areas.NewDistributions();
            clock.Restart();
        }
    }
}
