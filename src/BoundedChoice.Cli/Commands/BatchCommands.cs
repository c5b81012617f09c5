using BoundedChoice.Cli.Batch;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that write a results folder.</summary>
internal static class BatchCommands
{
    public static int Run(Invocation call)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        var settings = BatchSettings.Load(builder.Configuration, call.Operands, call.Settings, call.Terminal);
        call.Terminal.Quiet = settings.Switch(Flag.Quiet);
        var summary = (call with { Settings = settings }).Open(Table.Summary);
        builder
            .Services.AddSingleton<IHostLifetime, CallerLifetime>()
            .AddSingleton(_ => new BatchService(call.Operands, settings, call.Terminal, summary))
            .AddHostedService(services => services.GetRequiredService<BatchService>());

        using var host = builder.Build();
        var service = host.Services.GetRequiredService<BatchService>();
        host.Start();
        try
        {
            service.ExecuteTask!.GetAwaiter().GetResult();
            return service.ExitCode;
        }
        finally
        {
            host.StopAsync().GetAwaiter().GetResult();
        }
    }

    public static int Merge(Invocation call) =>
        ShardMerge.Run(
            call.Operands,
            call.Settings.Required(Flag.Out),
            call.Settings.Switch(Flag.Overwrite),
            call.Terminal,
            call.Open(Table.Summary)
        );

    /// <summary>The program handles signals for every command, so the host must not take them over.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
