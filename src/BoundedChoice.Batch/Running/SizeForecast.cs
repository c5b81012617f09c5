using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Says early that the lists will be large, from the rows of the first problems. It speaks again if they treble.
/// </summary>
internal sealed class SizeForecast(BatchLog log)
{
    private const long LargeBytes = 100_000_000;
    private const int ProblemsInSample = 100;

    private long threshold = LargeBytes;
    private long earlierBytes;
    private long bytes;
    private long problemsDone;
    private long problems;

    public void Begin(long problemsToDo)
    {
        earlierBytes += bytes;
        (bytes, problemsDone, problems) = (0, 0, problemsToDo);
    }

    public void See(RowPack pack)
    {
        bytes += pack.LengthOf(Section.Primitives);
        problemsDone += pack.Problems.Length;
        if (problemsDone < Math.Min(ProblemsInSample, problems / 4) && bytes < LargeBytes / 2)
            return;
        var forecast = earlierBytes + (double)bytes * problems / Math.Max(1, problemsDone);
        if (forecast < threshold)
            return;
        threshold = (long)(3 * forecast);

        // Two digits are all that a forecast is worth.
        var megabytes = forecast / 1e6;
        var unit = Math.Max(1, Math.Pow(10, Math.Floor(Math.Log10(megabytes)) - 1));
        log.Warn(
            "judging by the first subjects, the lists of primitives will take about "
                + $"{Math.Round(megabytes / unit) * unit:0} MB. "
                + "--no-lists leaves them out, --no-primitives only counts them, and --limit N lists fewer."
        );
    }
}
