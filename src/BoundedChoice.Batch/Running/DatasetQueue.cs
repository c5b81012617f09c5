using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Inputs;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Takes a run's datasets in order up to their findings, comes back in rounds to those with problems that were put off,
/// and leaves the lists for last. Rows and summaries go out in the order of the datasets, whenever the work is done.
/// </summary>
internal sealed class DatasetQueue(RunContext run, Summaries summaries)
{
    private readonly Lock gate = new();

    // By position. Those that have been summed up are let go.
    private readonly List<DatasetRun?> runs = [];

    // The number of datasets, from the first, that have all their scores in the tables; and that are finished.
    private int scored;
    private int finished;

    public void Complete(List<Input> inputs)
    {
        summaries.Later = Later;
        try
        {
            using var bar = inputs.Count > 1 ? run.Context.StartProgress("datasets") : null;
            foreach (var (input, dataset) in inputs.Zip(run.Folder.Plan.Datasets))
            {
                lock (gate)
                    runs.Add(new DatasetRun(input, dataset, run));
                Analyse(runs.Count - 1, inputs.Count);
                if (finished < scored && runs[finished]!.IsSmall)
                    FinishNext();
                bar?.Report(runs.Count / (double)inputs.Count);
            }

            while (scored < runs.Count)
            {
                run.TimeSlice.NextRound();
                for (var position = scored; position < runs.Count; position++)
                    Analyse(position, inputs.Count);
            }

            if (run.Options.FindsLists)
                summaries.ShowFindings();
            while (finished < runs.Count)
                FinishNext();
        }
        catch (OperationCanceledException)
        {
            summaries.WriteLastProvisional();
            throw;
        }
    }

    private void Analyse(int position, int datasets)
    {
        var own = runs[position]!;
        var open = runs[scored..].FindAll(other => !other!.HasFindings);

        // Files with one content share a log, which the first of them completes.
        if (!own.HasFindings && open.Find(other => other!.Work == own.Work) != own)
            return;
        var isFirst = position == scored;
        if (isFirst || !own.HasFindings)
            own.Analyse(writesRows: isFirst, isLast: runs.Count == datasets && open.Count == 1);
        if (isFirst && own.HasFindings)
            scored++;
    }

    private void FinishNext()
    {
        summaries.Add(runs[finished++]!.Finish());
        lock (gate)
            CollectionsMarshal.AsSpan(runs)[..summaries.Facts.Count].Clear();
    }

    private List<DatasetResults> Later(int summed)
    {
        List<DatasetRun?> later;
        lock (gate)
            later = runs[summed..];
        return [.. later.Select(own => own!.Results()).OfType<DatasetResults>()];
    }
}
