using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>A dataset as it was read, with its designs.</summary>
internal sealed record Prepared(ReadInput Read, DesignIndex Designs)
{
    public DatasetOutline Outline => DatasetOutline.Of(Read.Subjects, Designs.Designs, Read.LeftOut);
}

/// <summary>Reads a dataset if any work on it is left, records what reading found, and tells of its doubts.</summary>
internal sealed class ReadStage(Input input, PlannedDataset dataset, RunContext run)
{
    private readonly AnalysisOptions analysis = run.Options;
    private bool isWorthRetrying;

    /// <returns>Null for finished work that lacks nothing.</returns>
    public DesignIndex? Run(WorkLog log)
    {
        var prepared = log.IsScored ? Recall(log) : Begin(log);
        foreach (var doubt in log.Facts!.Warnings.Concat(log.Facts.ModelFaults))
            run.Context.Log.Warn($"{input.Path}: {doubt}");
        return prepared?.Designs;
    }

    private Prepared Begin(WorkLog log)
    {
        var prepared = Prepare(log);
        var read = prepared.Read;
        foreach (var note in read.Notes)
            run.Context.Log.Tell($"{input.Name}: {note}");
        var problems = DatasetFacts.ProblemsOf(
            read.Subjects.Count,
            analysis.Choice.For(read.Shape).Length,
            dataset.Block,
            run.Shard.Count
        );
        var dropped = read.Subjects.Sum(subject => (long)subject.Dropped);
        log.Add(
            new DatasetFacts(
                read.Description,
                read.Subjects.Count,
                dropped,
                [.. read.Errors],
                problems,
                Manifest.ProgramVersion,
                run.SolverVersion
            )
            {
                Warnings = [.. read.Warnings],
                ModelFaults =
                [
                    .. analysis.Choice.Faults(read.Shape, read.Subjects, () => run.Pool.First.NewDeadline()),
                ],
                Examples = read.Examples,
                Reader = DatasetReader.Revision,
                SolverRevision = Backend.RevisionFor(analysis.Models),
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
    /// analyses, its lists and its confirmation.
    /// </summary>
    private Prepared? Recall(WorkLog log)
    {
        var facts = log.Facts!;
        var lacksSome =
            AllAnalyses.WantedBy(analysis).Any(own => !log.IsComplete(own.KeyFor(analysis, facts)))
            || (analysis.FindsLists && !log.HasLists)
            || run.Verifier.Improves(facts.Verification, analysis.FindsLists);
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
        var read = ReadInput.Of(input, analysis, run.Pool.Stopping);
        var now = Input.At(input.Name, input.Path, run.Pool.Stopping);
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
            foreach (var own in AllAnalyses.WantedBy(analysis))
                own.Check(designs, run.SamplerFor(read.Shape));
            return new Prepared(read, designs);
        }
        catch (InputException refusal)
        {
            return new Prepared(ReadInput.Failed(input, refusal), new DesignIndex([], []));
        }
    }
}
