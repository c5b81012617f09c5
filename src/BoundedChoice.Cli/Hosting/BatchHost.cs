using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Cli.Output;
using BoundedChoice.Report;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace BoundedChoice.Cli.Hosting;

/// <summary>
/// The host of <c>run</c>: flags over a settings file, checked options, the log, and an orderly stop.
/// </summary>
internal sealed class BatchHost
{
    private const string LogCategory = "BoundedChoice";

    private readonly HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
        new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
    );
    private readonly string[] paths;
    private readonly SettingsFile? file;

    /// <param name="paths">The inputs, whose folders may hold a settings file.</param>
    /// <param name="flags">The text of each option on the command line.</param>
    /// <param name="fileFlags">The options that a settings file may give.</param>
    public BatchHost(string[] paths, IReadOnlyDictionary<string, string?> flags, Flag[] fileFlags)
    {
        this.paths = paths;
        file = SettingsFile.In(paths, fileFlags);
        IConfigurationBuilder sources = builder.Configuration;
        if (file is not null)
            sources.Add(file);
        sources.AddInMemoryCollection(flags);
        Settings = new Settings(name => builder.Configuration[name])
        {
            ModelFolder = flags.ContainsKey(ModelOptions.Models.Name) ? "" : Path.GetDirectoryName(file?.Path) ?? "",
        };
    }

    public Settings Settings { get; }

    /// <summary>For the commands that need a batch's surroundings, but no host.</summary>
    public static BatchContext Context(Terminal terminal, ILogger log) =>
        new(log, label => new ProgressBar(terminal, label), new SlowNotice(terminal).See, new Reporter());

    public BatchOutcome Run(Terminal terminal)
    {
        // The host's own remarks are not for users, who get one message for a failure.
        builder
            .Logging.AddProvider(new TerminalLogger(terminal))
            .SetMinimumLevel(LogLevel.None)
            .AddFilter(LogCategory, LogLevel.Debug);
        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan)
            .AddSingleton(terminal)
            .AddSingleton<IHostLifetime, InterruptLifetime>()
            .AddSingleton<IOptionsFactory<BatchOptions>>(new OptionsFromSettings(paths, Settings))
            .AddSingleton(services =>
                Context(terminal, services.GetRequiredService<ILoggerFactory>().CreateLogger(LogCategory))
            )
            .AddSingleton<BatchService>()
            .AddHostedService(services => services.GetRequiredService<BatchService>());

        using var host = builder.Build();
        if (file is not null)
        {
            var names = string.Join(", ", file.Names);
            host.Services.GetRequiredService<BatchContext>().Log.SettingsRead(file.Path, names);
        }
        var service = host.Services.GetRequiredService<BatchService>();
        host.Run();
        return service.Outcome;
    }

    private sealed class OptionsFromSettings(string[] paths, Settings settings) : IOptionsFactory<BatchOptions>
    {
        public BatchOptions Create(string name) => new(paths, settings);
    }
}
