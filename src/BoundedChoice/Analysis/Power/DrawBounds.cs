using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// Bounds the cut-off on a design whose random subjects are too hard to score. Each round gives more work to fewer
/// draws: those whose lower bounds hold the cut-off's lower end down. Work is counted, not timed, so the result is the
/// same on every machine.
/// </summary>
internal sealed class DrawBounds(WorkerPool pool, int draws, Func<int, Profile> draw, IReadOnlyList<ChoiceModel> models)
{
    // For one model, over all the draws of a round.
    private const long WorkInRound = 100_000_000;
    private const long LeastWork = 20_000;

    /// <summary>By round: one draw in so many is taken.</summary>
    private static readonly int[] Sparseness = [1, 4, 16];

    private readonly Score[][] scores = [.. models.Select(_ => new Score[draws])];

    /// <param name="share">The fraction of the usual work to spend.</param>
    /// <param name="progress">Is told the share that is done.</param>
    /// <exception cref="OperationCanceledException">The pool was interrupted.</exception>
    public ScoreDistribution[] Measure(double share, Action<double>? progress = null)
    {
        var work = Math.Max(LeastWork, (long)(WorkInRound * share / draws));
        foreach (var model in Enumerable.Range(0, models.Count))
        {
            foreach (var round in Sparseness)
            {
                var enough =
                    round == 1 ? int.MaxValue : Math.Max(1, Distribution(model).GreatestCutoff ?? int.MaxValue);
                var effort = new Effort(enough, work * round);
                var chosen =
                    round == 1 ? [.. Enumerable.Range(0, draws)] : Lowest(model, enough).Take(draws / round).ToList();
                pool.ForEach(chosen.Count, (worker, job) => Tighten(worker, model, chosen[job], effort));
                pool.Stopping.ThrowIfCancellationRequested();
            }
            progress?.Invoke((model + 1.0) / models.Count);
        }
        return [.. models.Select((_, model) => Distribution(model))];
    }

    private IEnumerable<int> Lowest(int model, int enough) =>
        Enumerable
            .Range(0, draws)
            .Where(number => scores[model][number] is { Stop: StopReason.Limit } open && open.Lower < enough)
            .OrderBy(number => scores[model][number].Lower)
            .ThenBy(number => scores[model][number].Upper);

    private void Tighten(Worker worker, int model, int number, Effort effort)
    {
        var before = scores[model][number];
        var subject = new SubjectSolver(worker, draw(number), shared: null);
        var score = subject.Score(models[model], effort, before.Upper);
        var lower = Math.Max(score.Lower, before.Lower);
        var upper = score.Upper;

        // The area needs an answer, whatever it costs.
        if (score.Stop == StopReason.Limit && lower == 0)
        {
            score = Areas.AsBounds(subject.Fits(models[model]));
            lower = score.Lower;
        }
        if (score.IsUnknown)
            score = lower == upper ? Score.Exactly(lower) : Score.Between(lower, upper, score.Stop);
        scores[model][number] = score;
    }

    private ScoreDistribution Distribution(int model)
    {
        var distribution = new ScoreDistribution(isExact: false);
        foreach (var score in scores[model])
            distribution.Add(ScoreClass.Of(score), 1);
        return distribution;
    }
}
