using BoundedChoice.Cli.Output;
using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Hosting;

/// <summary>
/// Stops the host at the first Ctrl-C. Unlike the console's lifetime, it leaves a second one to end the process.
/// </summary>
internal sealed class InterruptLifetime(Terminal terminal, IHostApplicationLifetime application) : IHostLifetime
{
    private CancellationTokenRegistration registration;

    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        registration = terminal.Interrupt.Register(application.StopApplication);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => registration.DisposeAsync().AsTask();
}
