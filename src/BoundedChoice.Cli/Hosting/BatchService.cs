using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Hosting;

/// <summary>Runs the batch until it ends or the host stops it, and then stops the host.</summary>
internal sealed class BatchService(BatchRun batch, IHostApplicationLifetime application) : BackgroundService
{
    private Task<BatchOutcome>? work;

    /// <summary>Once the host has stopped: how the batch ended, or else what it threw.</summary>
    public BatchOutcome Outcome =>
        work is null ? throw new OperationCanceledException() : work.GetAwaiter().GetResult();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A thread of its own leaves the thread pool free for the timers that enforce deadlines.
        work = Task.Factory.StartNew(
            () => batch.Run(stoppingToken),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        application.StopApplication();
    }
}
