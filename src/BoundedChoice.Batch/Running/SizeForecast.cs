using BoundedChoice.Batch.Storage;
using Microsoft.Extensions.Logging;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Says early that the tables will be large, from the rows of the first turns. It speaks again if they treble.
/// </summary>
internal sealed class SizeForecast(ILogger log)
{
    private const long LargeBytes = 100_000_000;
    private const int TurnsInSample = 100;

    private long threshold = LargeBytes;
    private long earlierBytes;
    private long bytes;
    private long turnsDone;
    private long turns;

    public void Begin(long turnsToDo)
    {
        earlierBytes += bytes;
        (bytes, turnsDone, turns) = (0, 0, turnsToDo);
    }

    public void See(RowPack pack)
    {
        bytes += pack.LengthOf(Section.Primitives) + pack.LengthOf(Section.Revealed);
        turnsDone += pack.Turns.Length;
        if (turnsDone < Math.Min(TurnsInSample, turns / 4) && bytes < LargeBytes / 2)
            return;
        var forecast = earlierBytes + (double)bytes * turns / Math.Max(1, turnsDone);
        if (forecast < threshold)
            return;
        threshold = (long)(3 * forecast);

        // Two digits are all that a forecast is worth.
        var megabytes = forecast / 1e6;
        var unit = Math.Max(1, Math.Pow(10, Math.Floor(Math.Log10(megabytes)) - 1));
        log.TablesWillBeLarge((long)(Math.Round(megabytes / unit) * unit));
    }
}
