using Microsoft.Win32.SafeHandles;

namespace BoundedChoice.Cli.Output;

/// <summary>Where results and messages go, and the signal to stop.</summary>
internal sealed class Terminal(Stream results, Stream messages, CancellationToken interrupt) : IDisposable
{
    private const int BrokenPipe = 32;

    private readonly Lock gate = new();
    private bool barShowing;
    private string? resultsFile;
    private FileStream? redirected;

    public CancellationToken Interrupt => interrupt;

    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    public bool ResultsOnScreen
    {
        get => field && resultsFile is null;
        init;
    }

    /// <summary>The columns of the screen; null if that is not known.</summary>
    public int? Width { get; init; }

    public bool MessagesOnScreen { get; init; }

    public bool Quiet { get; set; }

    public static Terminal OfProcess(CancellationToken interrupt)
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Utf8.Text;
        return new Terminal(OpenResults(), Console.OpenStandardError(), interrupt)
        {
            ResultsOnScreen = !Console.IsOutputRedirected,
            MessagesOnScreen = !Console.IsErrorRedirected,
            OpenInput = Console.OpenStandardInput,
            Width = Console.IsOutputRedirected && Console.IsErrorRedirected ? null : ScreenWidth(),
        };
    }

    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipe;

    /// <summary>
    /// Sends the results to a file. It is made only when there are some, so a refused command leaves it as it was.
    /// </summary>
    public void Redirect(string path) => resultsFile = path;

    public void Dispose() => redirected?.Dispose();

    /// <summary>Text for a person, wherever it goes.</summary>
    public void Print(string prose) => Write(Utf8.Text.GetBytes(Words.Harmless(prose)));

    /// <summary>Data for a program, which is left as it is unless it goes to the screen.</summary>
    public void Print(ReadOnlySpan<byte> data)
    {
        if (ResultsOnScreen)
            Print(Utf8.Text.GetString(data));
        else
            Write(data);
    }

    /// <summary>Something that the user may want to know, unless they asked for quiet.</summary>
    public void Note(string message)
    {
        if (!Quiet)
            Warn(message);
    }

    public void Warn(string message)
    {
        lock (gate)
        {
            ClearBar();
            messages.Write(Utf8.Text.GetBytes(Words.Harmless(message) + "\n"));
        }
    }

    /// <summary>Shows a line that the next output replaces; null takes it away.</summary>
    public void ShowBar(string? line)
    {
        if (!MessagesOnScreen || Quiet)
            return;
        lock (gate)
        {
            ClearBar();
            if (line is null)
                return;

            // A line that wraps could not be taken away.
            var shown = Words.Harmless(line);
            messages.Write(Utf8.Text.GetBytes(shown[..Math.Min(shown.Length, Width - 1 ?? int.MaxValue)]));
            barShowing = true;
        }
    }

    private static int? ScreenWidth()
    {
        try
        {
            if (Console.WindowWidth is > 0 and var width)
                return width;
        }
        catch (IOException)
        {
            // Windows has no width for output that is redirected.
        }
        return int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out var columns) && columns > 0
            ? columns
            : null;
    }

    /// <summary>The console's own stream hides a closed pipe, so "enumerate | head" would never end.</summary>
    private static Stream OpenResults()
    {
        if (OperatingSystem.IsWindows())
            return Console.OpenStandardOutput();
        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            if (ResultsOnScreen)
                ClearBar();
            if (resultsFile is not null)
                redirected ??= new FileStream(resultsFile, FileMode.Create, FileAccess.Write, FileShare.Read, 0);
            (redirected ?? results).Write(bytes);
        }
    }

    private void ClearBar()
    {
        if (barShowing)
            messages.Write("\r\u001B[K"u8);
        barShowing = false;
    }
}
