using BoundedChoice.Report.Figures;

namespace BoundedChoice.Report.Pages;

/// <summary>
/// Saves figures as SVG and PDF. Drawing takes most of a report's time, so it goes on in the background, and a picture
/// that recurs, as among many small files, is drawn once.
/// </summary>
internal sealed class FigureWriter(OwnedFiles files)
{
    private const int MostWaiting = 24;
    private const int MostRemembered = 2000;

    private readonly Queue<(string Stem, Task<Picture> Picture)> waiting = [];
    private readonly Dictionary<string, Task<Picture>> known = [];

    /// <param name="stem">The path of its files, without their extension.</param>
    /// <param name="drawing">Nothing else may use it afterwards.</param>
    public Task<Picture> Add(string stem, Drawing drawing)
    {
        if (drawing.Key is null || !known.TryGetValue(drawing.Key, out var picture))
            picture = Task.Run(() => new Picture(drawing.Svg(), drawing.Pdf()));
        if (drawing.Key is not null && known.Count < MostRemembered)
            known[drawing.Key] = picture;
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
