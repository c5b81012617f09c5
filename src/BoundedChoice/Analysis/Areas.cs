using System.Numerics;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>Scores the random subjects of a plan.</summary>
internal static class Areas
{
    /// <summary>
    /// One distribution for each model, from the subjects whose number is <c>Index</c> modulo <c>Count</c> of the
    /// slice.
    /// </summary>
    /// <exception cref="OperationCanceledException">
    /// The pool was interrupted: part of a distribution is no answer.
    /// </exception>
    public static ScoreDistribution[] Measure(
        WorkerPool pool,
        AreaPlan plan,
        IReadOnlyList<ChoiceModel> models,
        (int Index, int Count) slice,
        Action<double>? progress = null
    )
    {
        var classes = plan.Draws is null ? new SubjectClasses(plan.Design, pool.Stopping) : null;
        var subjects = (int)(((long)(plan.Draws ?? classes!.Count) - slice.Index + slice.Count - 1) / slice.Count);
        var batch = Math.Clamp(subjects / (32 * pool.Threads), 1, 256);
        var jobs = (int)(((long)subjects + batch - 1) / batch);
        var distributions = models.Select(_ => new ScoreDistribution(isExact: plan.Draws is null)).ToArray();
        var done = 0;

        pool.ForEach(jobs, (worker, job) =>
        {
            var tally = new Dictionary<(int Model, SearchStatus Status, int Lower), BigInteger>();
            for (
                var next = job * batch;
                next < Math.Min(subjects, (job + 1L) * batch) && !pool.Stopping.IsCancellationRequested;
                next++
            )
            {
                var (profile, weight) = Subject(next * slice.Count + slice.Index);
                var subject = new Case(worker, profile, shared: null);
                for (var model = 0; model < models.Count; model++)
                {
                    var score = plan.FitOnly ? AsBounds(subject.Fits(models[model])) : subject.Score(models[model]);
                    tally[(model, score.Status, score.Lower)] =
                        tally.GetValueOrDefault((model, score.Status, score.Lower)) + weight;
                }
            }
            lock (distributions)
            {
                foreach (var ((model, status, lower), count) in tally)
                    distributions[model].Add(status, lower, count);
                progress?.Invoke(++done / (double)jobs);
            }
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return distributions;

        (Profile, BigInteger) Subject(int number) =>
            classes?[number] ?? (Simulation.Uniform(plan.Design, new SplitMix(plan.Seed, number)), 1);
    }

    private static Score AsBounds(bool? fits) =>
        fits switch
        {
            true => new Score(SearchStatus.Complete, 0, 0),
            false => new Score(SearchStatus.Limit, 1, null),
            null => new Score(SearchStatus.Timeout, 0, null),
        };
}
