using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;
using BoundedChoice.Cli.Window;

namespace BoundedChoice.Tests.Support;

/// <summary>The window's server, in this process.</summary>
internal sealed class OpenWindow : IDisposable
{
    private readonly CancellationTokenSource interrupt = new();

    public OpenWindow(string home, Func<string[], Terminal, int>? command = null, double tick = 1)
    {
        var address = new TaskCompletionSource<string>();
        var server = new Server(new Desk(home, command ?? CommandLine.Run)) { Tick = TimeSpan.FromSeconds(tick) };
        Ended = Task.Factory.StartNew(
            () => server.Run(address.SetResult, interrupt.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Task.WaitAny(address.Task, Ended);
        Assert.IsNull(Ended.Exception);
        Address = new Uri(address.Task.Result);
    }

    public Uri Address { get; }

    public Task Ended { get; }

    public void Dispose()
    {
        interrupt.Cancel();
        Ended.Wait(CancellationToken.None);
        interrupt.Dispose();
    }
}
