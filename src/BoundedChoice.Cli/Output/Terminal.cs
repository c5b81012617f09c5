using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BoundedChoice.Cli.Output;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Done, but something timed out, a file of a batch failed, or back ends disagreed.</summary>
    public const int Incomplete = 1;
    public const int BadInput = 2;
    public const int InternalError = 70;
    public const int Interrupted = 130;
}

/// <summary>Where results and messages go, and the signal to stop.</summary>
internal sealed class Terminal(Stream results, Stream messages, CancellationToken interrupt)
{
    private readonly Lock gate = new();
    private bool barShowing;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public CancellationToken Interrupt => interrupt;

    public bool ResultsOnScreen { get; init; }

    public bool MessagesOnScreen { get; init; }

    public bool Quiet { get; set; }

    public static Terminal OfProcess(CancellationToken interrupt)
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Utf8;
        return new Terminal(OpenResults(), Console.OpenStandardError(), interrupt)
        {
            ResultsOnScreen = !Console.IsOutputRedirected,
            MessagesOnScreen = !Console.IsErrorRedirected,
        };
    }

    public void Print(string text) => Print(Utf8.GetBytes(text));

    public void Print(ReadOnlySpan<byte> text)
    {
        lock (gate)
        {
            if (ResultsOnScreen)
                ClearBar();
            results.Write(text);
        }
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
            messages.Write(Utf8.GetBytes(message + "\n"));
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
            if (barShowing = line is not null)
                messages.Write(Utf8.GetBytes(line!));
        }
    }

    /// <summary>The console's own stream hides a closed pipe, so "enumerate | head" would never end.</summary>
    private static Stream OpenResults() =>
        !OperatingSystem.IsWindows()
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();

    private void ClearBar()
    {
        if (barShowing)
            messages.Write("\r\u001B[K"u8);
        barShowing = false;
    }
}
