using BoundedChoice.Analysis;
using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// One dataset's way through the stages: reading, subjects, random subjects, violations, twins, predictions and
/// verification. Each does what the log still lacks, records it, and gives its whole result.
/// </summary>
internal sealed class DatasetRun(Input input, PlannedDataset dataset, Stages stages)
{
    // Null where nothing is left to do.
    private Prepared? prepared;
    private ShapeStages? own;

    // What the stages have given so far. Another thread may read it, so it is replaced whole.
    private volatile Found? found;

    /// <summary>The name of its log.</summary>
    public string Work => dataset.Work;

    public bool IsFinished => found is { IsFinished: true };

    /// <summary>Does all that is left, but for the turns that are put off and what depends on them.</summary>
    /// <param name="writesRows">Whether the tables have all the datasets before this one.</param>
    /// <param name="isLast">Whether every other dataset is finished.</param>
    public void Advance(bool writesRows, bool isLast)
    {
        stages.Pool.Stopping.ThrowIfCancellationRequested();
        using var log = stages.Folder.Open(dataset);
        WriteRows();
        found ??= Read(log);
        if (prepared is null)
            return;

        var hasAllTurns = log.IsDone || TakeTurns(log, WriteRows, isLast);
        if (!hasAllTurns && !found.Turns.HasEveryRationalScore)
            return;
        var study = new Study(found.Turns.Subjects(null), own!.Options.Power.Population);
        found = found with { Random = found.Random ?? ScoreRandom(log, study) };
        found = found with { Violations = found.Violations ?? CountViolations(log) };
        if (hasAllTurns && !log.IsDone)
            log.MarkDone();
        WriteRows();
        Gain(log, ScoreLargerMenus(log));
        Gain(log, FindTwins(log, study));
        if (hasAllTurns)
            Gain(log, Predict(log));
        if (hasAllTurns)
            found = Finish(found with { Facts = Verify(log) });

        void WriteRows()
        {
            if (writesRows)
                stages.Feed.CatchUp(dataset.Name, log, stages.Pool.Stopping);
        }
    }

    /// <summary>All that is known so far; null before the dataset is read. Any thread may ask.</summary>
    public DatasetResults? Results()
    {
        if (found is not { } known)
            return null;
        var options = known.Random is null ? own!.Options.WithoutPower() : own!.Options;
        var study = new Study(known.Turns.Subjects(known.Facts.Outline?.Floors), options.Power.Population)
        {
            Random = known.Random ?? [],
        };
        return new DatasetResults(dataset.Name, options, known.Facts, study, known.Evidence)
        {
            Violations = known.Violations,
            Missing = known.IsFinished ? null : Missing(known, study.Subjects.Count),
        };
    }

    private Found Read(WorkLog log)
    {
        prepared = new ReadStage(input, dataset, stages).Run(log);
        own = stages.For(log.Facts!.Shape);
        var stored = new Found(log.Facts, new TurnResults(log, own.Options.Models))
        {
            Random = log.IsDone ? RandomPart.Sum(log.Random, own.Options.Models.Length) : null,
            Violations = log.Violations,
            Evidence = log.Evidence,
        };
        return prepared is null ? Finish(stored) : stored;
    }

    /// <returns>Whether none is left.</returns>
    private bool TakeTurns(WorkLog log, Action recorded, bool isLast)
    {
        using var bar = stages.Context.StartProgress(input.Name);
        var left = new SubjectStage(stages, own!.Options, prepared!, found!.Turns).Run(log, recorded, isLast, bar);
        if (left > 0 && stages.TimeSlice.Round == 1)
            stages.Context.Log.PutOff(input.Name, left);
        return left == 0;
    }

    /// <summary>A shard cannot know which designs the whole population has, so it takes its share of each.</summary>
    private Dictionary<int, ScoreDistribution[]> ScoreRandom(WorkLog log, Study study)
    {
        var plans = prepared!.Plans;
        using var bar = stages.Context.StartProgress($"{input.Name}: random subjects");
        return own!.Random.Run(
            log,
            plans,
            plans.Count <= 1 || stages.Shard.Count > 1 ? [.. Enumerable.Range(0, plans.Count)] : study.DesignsNeeded,
            bar
        );
    }

    /// <summary>Of the shards, one counts them for all.</summary>
    private ViolationRows? CountViolations(WorkLog log)
    {
        if (prepared!.Read.Description is null || dataset.Block != 0)
            return null;
        using var bar = stages.Context.StartProgress($"{input.Name}: violations");
        var rows = ViolationRows.Of(
            prepared.Read.Subjects,
            guardFormulas: true,
            stages.Pool.Threads,
            bar.Report,
            stages.Pool.Stopping
        );
        log.Add(rows);
        return rows;
    }

    private void Gain(WorkLog log, Evidence? more) =>
        found = found! with { Evidence = found.Evidence.Plus(more ?? new()), Facts = log.Facts! };

    /// <summary>Of the shards, one scores them for all.</summary>
    private Evidence? ScoreLargerMenus(WorkLog log) =>
        dataset.Block == 0 && found!.Evidence.LargerMenus is []
            ? own!.Evidence.ScoreLargerMenus(log, prepared!.Designs)
            : null;

    private Evidence? FindTwins(WorkLog log, Study study)
    {
        if (!own!.Options.TestsNoise || prepared!.Read.Description is null || log.Facts!.HasTastes)
            return null;

        using var bar = stages.Context.StartProgress($"{input.Name}: twins");
        return own.Evidence.FindTwins(log, found!.Evidence, prepared.Designs, study, dataset.Block, bar);
    }

    private Evidence? Predict(WorkLog log)
    {
        if (!own!.Options.Predicts || prepared!.Read.Description is null || log.Facts!.HasPredictions)
            return null;

        using var bar = stages.Context.StartProgress($"{input.Name}: predictions");
        return own.Evidence.Predict(log, found!.Evidence, prepared.Designs, bar);
    }

    private DatasetFacts Verify(WorkLog log)
    {
        if (prepared!.Read.Description is null || !stages.Verifier.Improves(log.Facts!.Verification))
            return log.Facts!;

        using var bar = stages.Context.StartProgress($"{input.Name}: Z3's confirmation");
        var confirmed = stages.Verifier.Run(prepared.Read.Subjects, own!.Options.Models, found!.Turns.Find, bar.Report);
        log.Add(log.Facts with { Verification = confirmed });
        return log.Facts;
    }

    /// <summary>Tells of what was left out, and lets go of the input.</summary>
    private Found Finish(Found all)
    {
        prepared = null;
        if (all.Facts.Outline is { LeftOut: > 0 and var few })
            stages.Context.Log.ReadingInDoubt(input.Path, Words.LeftOut(few, stages.Options.Input.LeastChoices));
        foreach (var error in all.Facts.Errors)
        {
            var file = error.Member is null ? input.Path : Path.Combine(input.Path, error.Member);
            stages.Context.Log.DatasetFault(new InputException(error.Cause, error.Line, file).Message);
        }
        return all with { IsFinished = true };
    }

    private string Missing(Found known, int begun)
    {
        var finished = Math.Min(begun, known.Turns.FinishedSubjects);
        var text =
            $"{finished:N0} of its {Words.Count(known.Facts.Subjects, "subject")} "
            + $"{(finished == 1 ? "is" : "are")} finished.";
        if (begun > finished)
            text += $" For {begun - finished:N0} more, a score that is still open is shown as a range.";
        if (begun < known.Facts.Subjects)
            text += " Those not yet begun are left out of every figure.";
        if (known.Random is null && stages.Options.MeasuresPower)
            text += " Random subjects are still to come.";
        return !known.Facts.HasTwins && stages.Options.TestsNoise ? $"{text} The noise test is still to come." : text;
    }

    private sealed record Found(DatasetFacts Facts, TurnResults Turns)
    {
        public Dictionary<int, ScoreDistribution[]>? Random { get; init; }

        public ViolationRows? Violations { get; init; }

        public Evidence Evidence { get; init; } = new();

        public bool IsFinished { get; init; }
    }
}
