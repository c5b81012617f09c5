using System.Runtime.InteropServices;
using BoundedChoice.Batch.Inputs;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Takes a run's datasets in order, and then comes back in rounds to those with turns that were put off. Rows and
/// summaries go out in the order of the datasets, whenever the work is done.
/// </summary>
internal sealed class DatasetQueue(Stages stages, Summaries summaries)
{
    private readonly Lock gate = new();

    // By position. Those that have been summed up are let go.
    private readonly List<DatasetRun?> runs = [];
    private int handedOn;

    public void Complete(List<Input> inputs)
    {
        summaries.Later = Later;
        try
        {
            using var bar = inputs.Count > 1 ? stages.Context.StartProgress("datasets") : null;
            foreach (var (input, dataset) in inputs.Zip(stages.Folder.Plan.Datasets))
            {
                lock (gate)
                    runs.Add(new DatasetRun(input, dataset, stages));
                Advance(runs.Count - 1, inputs.Count);
                bar?.Report(runs.Count / (double)inputs.Count);
            }
            while (handedOn < runs.Count)
            {
                stages.TimeSlice.NextRound();
                for (var position = handedOn; position < runs.Count; position++)
                    Advance(position, inputs.Count);
            }
        }
        catch (OperationCanceledException)
        {
            summaries.WriteLastProvisional();
            throw;
        }
    }

    private void Advance(int position, int datasets)
    {
        var run = runs[position]!;
        var unfinished = runs[handedOn..].FindAll(other => !other!.IsFinished);

        // Files with one content share a log, which the first of them completes.
        if (!run.IsFinished && unfinished.Find(other => other!.Work == run.Work) != run)
            return;
        var isFirst = position == handedOn;
        if (isFirst || !run.IsFinished)
            run.Advance(writesRows: isFirst, isLast: runs.Count == datasets && unfinished.Count == 1);
        if (!isFirst || !run.IsFinished)
            return;

        handedOn++;
        summaries.Add(run.Results()!);
        lock (gate)
            CollectionsMarshal.AsSpan(runs)[..summaries.Facts.Count].Clear();
    }

    private List<DatasetResults> Later(int summed)
    {
        List<DatasetRun?> later;
        lock (gate)
            later = runs[summed..];
        return [.. later.Select(run => run!.Results()).OfType<DatasetResults>()];
    }
}
