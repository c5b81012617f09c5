using BoundedChoice.Analysis;
using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;
using BoundedChoice.Data.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>Does whatever a dataset's log still lacks, and feeds the log to the tables.</summary>
internal sealed class DatasetRun(ResultsFolder folder, string solverVersion, WorkerPool pool, BatchContext context)
{
    private readonly AnalysisOptions analysis = folder.Plan.Recipe.Analysis(pool.Threads);
    private readonly Shard shard = folder.Plan.Recipe.Part;
    private readonly SizeNotice tables = new(folder, context.Log);
    private readonly Dictionary<DataShape, Stages> stages = [];

    public void Complete(Input input, PlannedDataset dataset)
    {
        using var log = folder.Open(dataset);
        var feed = new TableFeed(log, dataset.Name, tables);
        feed.CatchUp(pool.Stopping);
        if (log.IsDone)
            Recall(input, dataset, log);
        else
            Analyse(input, dataset, log, feed);
        feed.CatchUp(pool.Stopping);

        if (log.Facts!.Outline is { LeftOut: > 0 and var few })
            context.Log.ReadingInDoubt(input.Path, Words.LeftOut(few, analysis.Input.LeastChoices));
        foreach (var error in log.Facts.Errors)
        {
            var file = error.Member is null ? input.Path : Path.Combine(input.Path, error.Member);
            var fault = new InputException(error.Cause, error.Line, file);
            context.Log.DatasetFault(fault.Message);
        }
    }

    /// <summary>
    /// Tells again of a finished dataset's doubts. Work that the planner has confirmed gains what it lacks: today's
    /// doubts and outline, its violations and its twins.
    /// </summary>
    private void Recall(Input input, PlannedDataset dataset, WorkLog log)
    {
        var facts = log.Facts!;
        var lacksSome = (analysis.TestsNoise && !facts.HasTwins) || LacksViolations(dataset, log);
        if ((lacksSome && facts.Description is not null && input.Fault is null) || Rereading.IsDue(facts, input))
        {
            var (read, designs, _) = Prepare(input, log, out _);
            if (read.Subjects.Count != facts.Subjects)
                throw new IOException($"{input.Path} could not be read again");
            log.Add(
                facts with
                {
                    Warnings = [.. read.Warnings],
                    Reader = DatasetReader.Revision,
                    Outline = OutlineOf(read, designs),
                }
            );
            CountViolations(dataset, log, read);
            FindTwins(dataset, log, read, designs);
        }
        foreach (var doubt in log.Facts!.Warnings)
            context.Log.ReadingInDoubt(input.Path, doubt);
    }

    private static bool LacksViolations(PlannedDataset dataset, WorkLog log) =>
        dataset.Block == 0 && !log.HasViolations;

    private static DatasetOutline OutlineOf(ReadInput read, DesignIndex designs) =>
        DatasetOutline.Of(read.Subjects, designs.Designs, read.LeftOut);

    private Stages StagesFor(DataShape shape)
    {
        if (stages.TryGetValue(shape, out var known))
            return known;
        var own = analysis.For(shape);
        var slice = new Slice(shard.Number - 1, shard.Count);
        return stages[shape] = new Stages(
            own,
            new RandomStage(pool, own.Models, slice),
            new TwinStage(pool, own, slice.Count)
        );
    }

    private void CountViolations(PlannedDataset dataset, WorkLog log, ReadInput read)
    {
        if (read.Description is not null && LacksViolations(dataset, log))
            log.Add(ViolationRows.Of(read.Subjects, guardFormulas: true, pool.Threads, pool.Stopping));
    }

    private void FindTwins(PlannedDataset dataset, WorkLog log, ReadInput read, DesignIndex designs)
    {
        if (!analysis.TestsNoise || read.Description is null)
            return;
        using var bar = context.StartProgress($"{dataset.Name}: twins");
        StagesFor(read.Shape).Twins.Complete(log, read.Subjects, designs, dataset.Block, bar);
    }

    private void Analyse(Input input, PlannedDataset dataset, WorkLog log, TableFeed feed)
    {
        var (read, designs, plans) = Prepare(input, log, out var isWorthRetrying);
        foreach (var note in read.Notes)
            context.Log.DatasetRead(input.Name, note);
        foreach (var doubt in read.Warnings)
            context.Log.ReadingInDoubt(input.Path, doubt);
        log.Add(FactsOf(read, dataset) with { IsWorthRetrying = isWorthRetrying, Outline = OutlineOf(read, designs) });

        using (var bar = context.StartProgress(input.Name))
            new SubjectStage(pool, StagesFor(read.Shape).Options, read.Subjects, designs).Complete(log, feed, bar);
        using (var bar = context.StartProgress($"{input.Name}: random"))
            StagesFor(read.Shape).Random.Complete(log, plans, DesignsNeeded(log, plans.Count), bar);
        CountViolations(dataset, log, read);
        log.MarkDone();
        FindTwins(dataset, log, read, designs);
    }

    /// <summary>
    /// Reads the input and checks that it is still what was hashed, since its work is kept under that hash.
    /// </summary>
    private Prepared Prepare(Input input, WorkLog log, out bool isWorthRetrying)
    {
        var read = ReadInput.Of(input, analysis);
        var now = Input.At(input.Name, input.Path, pool.Stopping);
        isWorthRetrying = input.Sha256 == PlannedDataset.Unread || now.Sha256 != input.Sha256;
        if (now.Sha256 != input.Sha256 && input.Sha256 != PlannedDataset.Unread)
        {
            if (now.Fault is null || log.Facts is not null)
                throw new IOException($"{input.Path} changed during the run");
            read = ReadInput.Failed(input, now.Fault);
        }

        try
        {
            var designs = new DesignIndex(read.Subjects, analysis.Choice.For(read.Shape));
            return new Prepared(
                read,
                designs,
                analysis.MeasuresPower ? designs.Plans(analysis.Power.Sampling, pool.First.Backend) : []
            );
        }
        catch (InputException tooLargeForExact)
        {
            return new Prepared(ReadInput.Failed(input, tooLargeForExact), new DesignIndex([], []), []);
        }
    }

    private DatasetFacts FactsOf(ReadInput read, PlannedDataset dataset) =>
        new(
            read.Description,
            read.Subjects.Count,
            read.Subjects.Sum(subject => (long)subject.Dropped),
            [.. read.Errors],
            DatasetFacts.TurnsOf(
                read.Subjects.Count,
                analysis.Choice.For(read.Shape).Length,
                dataset.Block,
                shard.Count
            ),
            Manifest.ProgramVersion,
            solverVersion
        )
        {
            Warnings = [.. read.Warnings],
            Reader = DatasetReader.Revision,
            Shape = read.Shape,
        };

    /// <summary>A shard cannot know which designs the whole population has, so it takes its share of each.</summary>
    private List<int> DesignsNeeded(WorkLog log, int designs) =>
        designs <= 1 || shard.Count > 1
            ? [.. Enumerable.Range(0, designs)]
            : new StudyReader(log).Read(analysis).DesignsNeeded;

    private sealed record Prepared(ReadInput Read, DesignIndex Designs, List<AreaPlan> Plans);

    /// <summary>What serves the datasets of one shape, which have the same models.</summary>
    private sealed record Stages(AnalysisOptions Options, RandomStage Random, TwinStage Twins);
}
