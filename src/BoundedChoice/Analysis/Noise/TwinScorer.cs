using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>A noisy maximiser's answers, with their rational score.</summary>
internal sealed record Twin(Profile Profile, int Rational);

/// <summary>Scores twins under the models, on all threads.</summary>
internal sealed class TwinScorer(WorkerPool pool, IReadOnlyList<ChoiceModel> models)
{
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", models[0].Semantics);

    /// <summary>By model and twin. One unknown score voids a model's test, so its other twins are not tried.</summary>
    public Score[][] ScoreAll(int twins, Func<int, Twin> twinAt)
    {
        Score[][] scores = [.. models.Select(_ => new Score[twins])];
        var stops = new StopReason[models.Count];
        var jobs = new IndexRange(0, twins).Split(Math.Clamp(twins / (32 * pool.Threads), 1, 256)).ToList();
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            for (
                var place = (int)jobs[job].Start;
                place < jobs[job].End && !pool.Stopping.IsCancellationRequested;
                place++
            )
            {
                var twin = twinAt(place);
                var opened = worker.Open(twin.Profile);
                opened.Remember(rational, Score.Exactly(twin.Rational));
                for (var model = 0; model < models.Count; model++)
                {
                    var score =
                        stops[model] == StopReason.None
                            ? opened.Score(models[model])
                            : Score.Between(0, null, stops[model]);
                    scores[model][place] = score;
                    if (score.IsUnknown)
                        stops[model] = score.Stop;
                }
            }
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return scores;
    }
}
