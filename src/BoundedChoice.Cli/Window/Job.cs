using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Window;

/// <summary>A command that runs on a thread of its own, with what it would have shown on a terminal.</summary>
internal sealed class Job : IDisposable
{
    private const string ClearLine = "\r\u001B[K";
    private const int MostMessages = 200;

    private readonly CancellationTokenSource stop = new();
    private readonly Screen screen = new();

    public Job(Func<Terminal, int> command)
    {
        var terminal = new Terminal(Stream.Null, screen, stop.Token)
        {
            MessagesOnScreen = true,
            ResultsOnScreen = true,
        };
        Ended = Task.Factory.StartNew(
            () => command(terminal),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>With its exit code.</summary>
    public Task<int> Ended { get; }

    /// <summary>The latest lines, and the progress bar below them.</summary>
    public (string[] Messages, string Bar) Shown
    {
        get
        {
            var lines = Array.ConvertAll(screen.Text.Split('\n'), line => line.Split(ClearLine)[^1]);
            return ([.. lines.SkipLast(1).TakeLast(MostMessages)], lines[^1]);
        }
    }

    public void Stop() => stop.Cancel();

    public void Dispose()
    {
        stop.Dispose();
        screen.Dispose();
    }

    /// <summary>
    /// One thread writes while another reads. In a subclass, every write of a span comes to this overload.
    /// </summary>
    private sealed class Screen : MemoryStream
    {
        private readonly Lock gate = new();

        public string Text
        {
            get
            {
                lock (gate)
                    return Utf8.Text.GetString(ToArray());
            }
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            lock (gate)
                base.Write(buffer, offset, count);
        }
    }
}
