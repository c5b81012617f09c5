namespace BoundedChoice.Cli.Output;

/// <summary>A bar with the time left, or off a terminal a line now and then. Both wait until a job is long.</summary>
internal sealed class ProgressBar(Terminal terminal, string label, double firstLine = 3) : IProgressBar
{
    private const int Width = 20;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextDrawing = terminal.MessagesOnScreen ? 0.4 : firstLine;

    public void Report(double done)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        if (seconds < nextDrawing || done <= 0)
            return;

        var left = (long)Math.Ceiling(seconds * (1 - done) / done);
        if (!terminal.MessagesOnScreen)
        {
            // A log keeps every line, so they come ever more seldom.
            nextDrawing = seconds + Math.Max(10, seconds / 4);
            terminal.Note($"{label}: {done * 100:0}% done, about {left / 60}:{left % 60:00} left.");
            return;
        }
        nextDrawing = seconds + 0.1;
        var shown = label.Length > 32 ? $"...{label[^29..]}" : label;
        var bar = new string('#', (int)(done * Width)).PadRight(Width);
        terminal.ShowBar($"{shown} [{bar}] {done * 100, 3:0}% {left / 60}:{left % 60:00} left");
    }

    public void Dispose() => terminal.ShowBar(null);
}
