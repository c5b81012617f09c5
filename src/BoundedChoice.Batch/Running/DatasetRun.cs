using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// One dataset's way through a run: reading, scores and the analyses, and later its lists and Z3's confirmation. Each
/// step does what the log still lacks.
/// </summary>
internal sealed class DatasetRun(Input input, PlannedDataset dataset, RunContext run)
{
    /// <summary>
    /// So few problems on so few items are listed at once, which spares a folder of small files a second report.
    /// </summary>
    private const int MostProblemsOfSmall = 200;
    private const int MostItemsOfSmall = 5;

    // Null where nothing is left to do.
    private DesignIndex? subjects;

    // Another thread may read it, so it is replaced whole.
    private volatile Found? found;

    /// <summary>The name of its log.</summary>
    public string Work => dataset.Work;

    /// <summary>Whether it has every score, and every analysis that it will get.</summary>
    public bool HasFindings => found is { HasFindings: true };

    public bool IsSmall =>
        subjects is null
        || (
            found!.Facts.Problems.Length <= MostProblemsOfSmall
            && subjects.Designs.All(design => design.Domain.Items <= MostItemsOfSmall)
        );

    /// <summary>
    /// Does all that the findings need, but for the problems that are put off and what depends on them.
    /// </summary>
    /// <param name="writesRows">Whether the tables have the scores of all the datasets before this one.</param>
    /// <param name="isLast">Whether every other dataset has its findings.</param>
    public void Analyse(bool writesRows, bool isLast)
    {
        run.Pool.Stopping.ThrowIfCancellationRequested();
        using var log = run.Folder.Open(dataset);
        WriteRows();
        if (found is null)
        {
            subjects = new ReadStage(input, dataset, run).Run(log);
            var options = run.Options.For(log.Facts!.Shape);
            found = new Found(log.Facts, options, new ProblemResults(log, options.Models));
        }

        if (!log.IsScored && Score(log, _ => WriteRows(), isLast))
            log.MarkScored();
        WriteRows();
        if (subjects is not null && log.Facts!.Description is not null && found.Results.HasEveryRationalScore)
            RunAnalyses(log);
        if (log.IsScored && !found.HasFindings)
            found = found with { Analyses = AllAnalyses.In(log, found.Options), HasFindings = true };

        void WriteRows()
        {
            if (writesRows)
                run.WriteRows(Pass.Scores, dataset, log);
        }
    }

    /// <summary>To be called once it has its findings, and all the datasets before it are finished.</summary>
    public DatasetResults Finish()
    {
        using var log = run.Folder.Open(dataset);
        if (found!.Options.FindsLists)
            List(log);
        if (
            subjects is not null
            && log.Facts!.Description is not null
            && run.Verifier.Improves(log.Facts.Verification, found.Options.FindsLists)
        )
        {
            Verify(log);
        }
        subjects = null;
        found = found with { Facts = log.Facts!, HasLists = found.Options.FindsLists && log.HasLists };
        if (found.Facts.Outline is { LeftOut: > 0 and var few })
            run.Context.Log.Warn($"{input.Path}: {Words.LeftOut(few, run.Options.Input.LeastChoices)}");
        foreach (var error in found.Facts.Errors)
        {
            var file = error.Member is null ? input.Path : Path.Combine(input.Path, error.Member);
            run.Context.Log.Fail(new InputException(error.Cause, error.Line, file).Message);
        }

        return Results()!;
    }

    /// <summary>All that is known so far; null before the dataset is read. Any thread may ask.</summary>
    public DatasetResults? Results()
    {
        if (found is not { } known)
            return null;
        var study = new Study(known.Results.Subjects(known.Facts.Outline?.Floors), known.Options.Power.Population);
        return new DatasetResults(dataset.Name, known.Options, known.Facts, study, known.Analyses)
        {
            HasLists = known.HasLists,
            Missing = known.HasFindings ? null : Missing(known, study.Subjects.Count),
        };
    }

    private static string Missing(Found known, int begun)
    {
        var finished = Math.Min(begun, known.Results.FinishedSubjects);
        var text =
            $"{finished:N0} of its {Words.Count(known.Facts.Subjects, "subject")} {(finished == 1 ? "is" : "are")} finished.";
        if (begun > finished)
            text += $" For {begun - finished:N0} more, a score that is still open is shown as a range.";
        if (begun < known.Facts.Subjects)
            text += " Those not yet begun are left out of every figure.";
        var lacking = AllAnalyses
            .WantedBy(known.Options)
            .Except(known.Analyses.Keys)
            .Select(analysis => analysis.Output?.File)
            .OfType<string>()
            .ToList();
        return lacking is [] ? text : $"{text} Still to come: {Words.List(lacking)}.";
    }

    /// <returns>Whether no problem is left.</returns>
    private bool Score(WorkLog log, Action<RowPack> recorded, bool isLast)
    {
        var open = log.Facts!.Problems.Length - log.Done(Pass.Scores).Sum(problems => problems.Length);
        var stage = new ScoreStage(run, found!.Options, subjects!, found.Results)
        {
            MayPutOff = !isLast || open > run.Pool.Threads,
        };
        var left = stage.Run(log, recorded, input.Name);
        if (left > 0 && run.TimeSlice.Round == 1)
        {
            run.Context.Log.Tell(
                $"{input.Name}: {left} of its searches are slow, and are put off until the rest is done."
            );
        }
        return left == 0;
    }

    private void RunAnalyses(WorkLog log)
    {
        var options = found!.Options;
        var study = new Lazy<Study>(() =>
            new Study(
                run.Shard.Count > 1 ? SubjectScores.Of(run.Pool, subjects!, []) : found.Results.Subjects(null),
                options.Power.Population
            )
        );
        foreach (var analysis in AllAnalyses.WantedBy(options).Except(found.Analyses.Keys))
        {
            var key = analysis.KeyFor(options, log.Facts!);
            if (!log.IsComplete(key))
            {
                using var bar = run.Context.StartProgress($"{input.Name}: {analysis.Name}");
                var given = new AnalysisInput(options, run.SamplerFor(log.Facts!.Shape), subjects!, study, bar.Report)
                {
                    Shard = run.Shard,
                    Block = dataset.Block,
                    IsForReport = true,
                };
                analysis.Find(given, log.Pieces(key), piece => Record(key, piece));
                run.Pool.Stopping.ThrowIfCancellationRequested();
                log.MarkComplete(key);
            }

            found = found with { Analyses = new(found.Analyses) { [analysis] = log.Pieces(key) } };
        }

        // A search that was interrupted leaves a result that must not be kept.
        void Record(string key, byte[] piece)
        {
            run.Pool.Stopping.ThrowIfCancellationRequested();
            log.Add(key, piece);
        }
    }

    private void List(WorkLog log)
    {
        found!.Results.Read(log, Pass.Lists);
        run.WriteRows(Pass.Lists, dataset, log);
        if (subjects is null || log.HasLists)
            return;
        run.Size.Begin(log.Facts!.Problems.Length - log.Done(Pass.Lists).Sum(problems => problems.Length));
        new ListStage(run, found.Options, subjects, found.Results).Run(log, Recorded, $"{input.Name}: lists");

        void Recorded(RowPack pack)
        {
            run.Size.See(pack);
            run.WriteRows(Pass.Lists, dataset, log);
        }
    }

    private void Verify(WorkLog log)
    {
        using var bar = run.Context.StartProgress($"{input.Name}: Z3's confirmation");
        var confirmed = run.Verifier.Run(subjects!.Subjects, found!.Options.Models, found.Results.Find, bar.Report);
        log.Add(log.Facts! with { Verification = confirmed with { LacksLists = !found.Options.FindsLists } });
    }

    private sealed record Found(DatasetFacts Facts, AnalysisOptions Options, ProblemResults Results)
    {
        public Dictionary<DatasetAnalysis, StoredPieces> Analyses { get; init; } = [];

        public bool HasFindings { get; init; }

        public bool HasLists { get; init; }
    }
}
