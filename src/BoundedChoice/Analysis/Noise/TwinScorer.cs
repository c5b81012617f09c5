using BoundedChoice.Encodings;
using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>Scores twins under the models, on all threads.</summary>
internal sealed class TwinScorer(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Censuses censuses)
{
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", models[0].Semantics);

    /// <summary>By class and model: the scores of some classes that have one rational score.</summary>
    public Score[][] Score(Census census, int[] classes, int rationalScore)
    {
        var scores = new Score[classes.Length][];
        var stops = new StopReason[models.Count];
        ForEach(
            classes.Length,
            (worker, place) =>
                scores[place] = OfClass(worker, census, classes[place], rationalScore, Effort.Full, stops),
            null
        );
        return scores;
    }

    /// <summary>By stratum and model. A draw that has been a twin before is not scored again.</summary>
    public List<TwinScores[]> Score(List<List<Twin>> strata, Effort effort, Action<double> progress)
    {
        var stops = strata.ConvertAll(_ => new StopReason[models.Count]);
        var fresh = (
            from stratum in strata.Index()
            from twin in stratum.Item
            where
                !twin.Row.Scores.TryGetValue(twin.Draw, out var known) || Array.Exists(known, score => score.IsUnknown)
            select (Stratum: stratum.Index, Twin: twin)
        ).ToList();
        var scores = new Score[fresh.Count][];
        ForEach(
            fresh.Count,
            (worker, place) =>
            {
                var (stratum, twin) = fresh[place];
                scores[place] = OfTwin(worker, twin, effort, stops[stratum]);
                ShareTimeouts(stops[stratum], stops);
            },
            progress
        );
        foreach (var ((_, twin), own) in fresh.Zip(scores))
            twin.Row.Scores[twin.Draw] = own;

        return strata.ConvertAll(twins => Summed([.. twins.Select(twin => twin.Row.Scores[twin.Draw])]));
    }

    /// <summary>By model.</summary>
    /// <param name="scores">By twin and model.</param>
    /// <param name="chances">By twin; null where each counts once.</param>
    public TwinScores[] Summed(Score[][] scores, double[]? chances = null) =>
        [.. models.Select((_, model) => TwinScores.Of(scores, model, chances))];

    /// <summary>A limit of work drops only its own stratum, but any other stop voids the model's whole test.</summary>
    private static void ShareTimeouts(StopReason[] own, List<StopReason[]> all)
    {
        for (var model = 0; model < own.Length; model++)
        {
            if (own[model] is not (StopReason.None or StopReason.Limit))
                all.ForEach(stops => stops[model] = own[model]);
        }
    }

    private Score[] OfTwin(Worker worker, Twin twin, Effort effort, StopReason[] stops)
    {
        var (row, draw) = twin;
        var profile = new NoisyDraws(row).ProfileOf(draw);
        if (row.Design.AsksOnlySingleChoices && censuses.Find(row.Design) is { } census)
            return OfClass(worker, census, census.Classes.IndexOf(profile), row.Rational[draw], effort, stops);
        return Score(worker.Open(profile), row.Rational[draw], effort, stops);
    }

    private Score[] OfClass(
        Worker worker,
        Census census,
        int index,
        int rationalScore,
        Effort effort,
        StopReason[] stops
    )
    {
        if (census.ScoresOf(index) is { } known)
            return known;

        var opened = new SubjectSolver(worker, census.Classes[index].Profile, shared: null);
        var scores = Score(opened, rationalScore, effort, stops);
        census.Remember(index, scores);
        return scores;
    }

    /// <summary>After one unknown score under a model, the other twins that share these stops are not tried.</summary>
    private Score[] Score(SubjectSolver opened, int rationalScore, Effort effort, StopReason[] stops)
    {
        opened.Remember(rational, Solving.Score.Exactly(rationalScore));
        var scores = new Score[models.Count];
        for (var model = 0; model < scores.Length; model++)
        {
            scores[model] =
                stops[model] == StopReason.None
                    ? opened.Score(models[model], effort)
                    : Solving.Score.Between(0, null, stops[model]);
            if (scores[model].IsUnknown)
                stops[model] = scores[model].Stop;
        }
        return scores;
    }

    private void ForEach(int twins, Action<Worker, int> score, Action<double>? progress)
    {
        var jobs = new IndexRange(0, twins).Split(Math.Clamp(twins / (32 * pool.Threads), 1, 256)).ToList();
        pool.ForEach(jobs.Count, (worker, job) =>
        {
            var (start, end) = jobs[job];
            for (var place = (int)start; place < end && !pool.Stopping.IsCancellationRequested; place++)
                score(worker, place);
            if (worker == pool.First)
                progress?.Invoke((job + 1.0) / jobs.Count);
        });
        pool.Stopping.ThrowIfCancellationRequested();
    }
}
