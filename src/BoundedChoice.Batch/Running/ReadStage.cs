using BoundedChoice.Analysis;
using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>A dataset as it was read, with its designs and a plan for the random subjects of each.</summary>
internal sealed record Prepared(ReadInput Read, DesignIndex Designs, List<AreaPlan> Plans)
{
    public DatasetOutline Outline => DatasetOutline.Of(Read.Subjects, Designs.Designs, Read.LeftOut);
}

/// <summary>Reads a dataset if any work on it is left, records what reading found, and tells of its doubts.</summary>
internal sealed class ReadStage(Input input, PlannedDataset dataset, Stages stages)
{
    private readonly AnalysisOptions analysis = stages.Options;
    private bool isWorthRetrying;

    /// <returns>Null for finished work that lacks nothing.</returns>
    public Prepared? Run(WorkLog log)
    {
        var prepared = log.IsDone ? Recall(log) : Begin(log);
        foreach (var doubt in log.Facts!.Warnings.Concat(log.Facts.ModelFaults))
            stages.Context.Log.ReadingInDoubt(input.Path, doubt);
        return prepared;
    }

    private Prepared Begin(WorkLog log)
    {
        var prepared = Prepare(log);
        var read = prepared.Read;
        foreach (var note in read.Notes)
            stages.Context.Log.DatasetRead(input.Name, note);
        var turns = DatasetFacts.TurnsOf(
            read.Subjects.Count,
            analysis.Choice.For(read.Shape).Length,
            dataset.Block,
            stages.Shard.Count
        );
        var dropped = read.Subjects.Sum(subject => (long)subject.Dropped);
        log.Add(
            new DatasetFacts(
                read.Description,
                read.Subjects.Count,
                dropped,
                [.. read.Errors],
                turns,
                Manifest.ProgramVersion,
                stages.SolverVersion
            )
            {
                Warnings = [.. read.Warnings],
                ModelFaults = [.. analysis.Choice.Faults(read.Shape, read.Subjects, stages.Pool.Stopping)],
                Examples = read.Examples,
                Reader = DatasetReader.Revision,
                SolverRevision = Backend.Revision,
                Observations = read.Fingerprint(),
                Shape = read.Shape,
                IsWorthRetrying = isWorthRetrying,
                Outline = prepared.Outline,
            }
        );
        return prepared;
    }

    /// <summary>
    /// Finished work that the planner has confirmed gains what it lacks: today's doubts and outline here, and then its
    /// violations, its twins and its verification.
    /// </summary>
    private Prepared? Recall(WorkLog log)
    {
        var facts = log.Facts!;
        var lacksSome =
            (analysis.TestsNoise && !facts.HasTastes)
            || (analysis.Predicts && !facts.HasPredictions)
            || (dataset.Block == 0 && !log.HasViolations)
            || stages.Verifier.Improves(facts.Verification);
        var canGain = lacksSome && facts.Description is not null && input.Fault is null;
        if (!canGain && !Rereading.IsDue(facts, input))
            return null;
        var prepared = Prepare(log);
        if (prepared.Read.Subjects.Count != facts.Subjects)
            throw new IOException($"{input.Path} could not be read again");
        log.Add(
            facts with
            {
                Warnings = [.. prepared.Read.Warnings],
                Examples = prepared.Read.Examples,
                Observations = prepared.Read.Fingerprint(),
                Reader = DatasetReader.Revision,
                Outline = prepared.Outline,
            }
        );
        return prepared;
    }

    /// <summary>
    /// Reads the input and checks that it is still what was hashed, since its work is kept under that hash.
    /// </summary>
    private Prepared Prepare(WorkLog log)
    {
        var read = ReadInput.Of(input, analysis);
        var now = Input.At(input.Name, input.Path, stages.Pool.Stopping);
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
            var mayThin = !stages.Folder.Plan.Settings.IsInherited;
            return new Prepared(
                read,
                designs,
                analysis.MeasuresPower ? designs.Plans(analysis.Power.Sampling, stages.Pool.First.Backend, mayThin) : []
            );
        }
        catch (InputException tooLargeForExact)
        {
            return new Prepared(ReadInput.Failed(input, tooLargeForExact), new DesignIndex([], []), []);
        }
    }
}
