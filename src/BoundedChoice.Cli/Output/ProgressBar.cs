using System.Diagnostics;
using BoundedChoice.Batch.Running;

namespace BoundedChoice.Cli.Output;

/// <summary>A bar with the time left. It appears only once a job has lasted long enough to need one.</summary>
internal sealed class ProgressBar(Terminal terminal, string label) : IProgressBar
{
    private const int Width = 20;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextDrawing = 0.4;

    public void Report(double done)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        if (seconds < nextDrawing || done <= 0)
            return;
        nextDrawing = seconds + 0.1;
        var left = (long)Math.Ceiling(seconds * (1 - done) / done);
        var shown = label.Length > 32 ? $"...{label[^29..]}" : label;
        var bar = new string('#', (int)(done * Width)).PadRight(Width);
        terminal.ShowBar($"{shown} [{bar}] {done * 100, 3:0}% {left / 60}:{left % 60:00} left");
    }

    public void Dispose() => terminal.ShowBar(null);
}
