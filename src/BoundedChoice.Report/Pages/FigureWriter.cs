using BoundedChoice.Batch.Storage;
using BoundedChoice.Report.Figures;

namespace BoundedChoice.Report.Pages;

/// <summary>
/// Saves figures as SVG and PDF. Drawing takes most of a report's time, so it goes on in the background.
/// </summary>
internal sealed class FigureWriter(OwnedFiles files)
{
    private const int MostWaiting = 24;

    private readonly Queue<(string Stem, Task<Picture> Picture)> waiting = [];

    /// <param name="stem">The path of its files, without their extension.</param>
    /// <param name="drawing">Nothing else may use it afterwards.</param>
    public Task<Picture> Add(string stem, Drawing drawing)
    {
        var picture = Task.Run(() => new Picture(drawing.Svg(), drawing.Pdf()));
        waiting.Enqueue((stem, picture));
        WriteAllBut(MostWaiting);
        return picture;
    }

    public void Finish() => WriteAllBut(0);

    private void WriteAllBut(int last)
    {
        while (waiting.Count > last)
        {
            var (stem, task) = waiting.Dequeue();
            var picture = task.GetAwaiter().GetResult();
            files.Write($"{stem}.svg", picture.Svg);
            files.Write($"{stem}.pdf", picture.Pdf);
        }
    }
}

internal sealed record Picture(string Svg, byte[] Pdf);
