using BoundedChoice.Analysis;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;

namespace BoundedChoice.Batch.Tables;

/// <summary>The rows of some subjects' violations, as text.</summary>
/// <param name="Rows">A row for each subject.</param>
/// <param name="Uncounted">The subjects whose cycles were not all counted.</param>
internal sealed record ViolationRows(string Rows, int Uncounted)
{
    private const int SubjectsInJob = 64;

    /// <param name="subjects">The subjects.</param>
    /// <param name="guardFormulas">See <see cref="RowBuffer"/>.</param>
    /// <param name="threads">How many to use.</param>
    /// <param name="progress">Is told the share that is done, by one thread at a time.</param>
    /// <param name="interrupt">Throws when it is set.</param>
    public static ViolationRows Of(
        IReadOnlyList<Subject> subjects,
        bool guardFormulas,
        int threads,
        Action<double> progress,
        CancellationToken interrupt
    )
    {
        var jobs = new IndexRange(0, subjects.Count).Split(Math.Clamp(subjects.Count / 16, 1, SubjectsInJob)).ToList();
        var parts = new RowBuffer[jobs.Count];
        var uncounted = 0;
        var done = 0;
        Parallel.For(
            0,
            jobs.Count,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = interrupt },
            job =>
            {
                parts[job] = new RowBuffer(guardFormulas);
                for (var place = (int)jobs[job].Start; place < jobs[job].End; place++)
                {
                    if (subjects[place].IsTooLarge)
                    {
                        AddUnknown(parts[job], subjects[place]);
                        continue;
                    }
                    var counts = new ViolationCounts(subjects[place]);
                    Add(parts[job], subjects[place], counts);
                    if (!counts.IsComplete)
                        Interlocked.Increment(ref uncounted);
                }
                lock (parts)
                    progress(++done / (double)jobs.Count);
            }
        );
        return new ViolationRows(string.Concat(parts.Select(part => Utf8.Text.GetString(part.Bytes))), uncounted);
    }

    public static string WhyUncounted(int subjects) =>
        $"Some counts of cycles are empty for {Words.Count(subjects, "subject")}, whose cycles run through more "
        + $"than {CycleSums.MostItems} alternatives. The time to count them doubles with each.";

    private static void AddUnknown(RowBuffer rows, Subject subject)
    {
        rows.Text(subject.Id);
        foreach (var _ in Table.Violations.Names[1..])
            rows.Text("");
        rows.End(subject.Group);
    }

    private static void Add(RowBuffer rows, Subject subject, ViolationCounts counts)
    {
        rows.Text(subject.Id).Count(counts.Cycles).Count(counts.StrictCycles);
        rows.Count(counts.BinaryCycles).Count(counts.StrictBinaryCycles);
        rows.Number(counts.WarpPairs).Number(counts.ContractionPairs).Number(counts.WeakTransitivity);
        rows.Number(counts.ModerateTransitivity).Number(counts.StrongTransitivity).Number(counts.Regularity);
        rows.End(subject.Group);
    }
}
