using BoundedChoice.Cli.Output;
using BoundedChoice.Report;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Hosting;

/// <summary>
/// The host of <c>run</c>: flags over a settings file, checked options, and an orderly stop.
/// </summary>
internal sealed class BatchHost
{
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
            FolderOf = flag => flags.ContainsKey(flag.Name) ? "" : Path.GetDirectoryName(file?.Path) ?? "",
        };
    }

    public Settings Settings { get; }

    /// <summary>For the commands that need a batch's surroundings, but no host.</summary>
    public static BatchContext Context(Terminal terminal) =>
        new(
            new BatchLog(terminal.Note, terminal.Warn),
            label => new ProgressBar(terminal, label),
            new SlowNotice(terminal).See,
            new Reporter()
        );

    public BatchOutcome Run(Terminal terminal)
    {
        if (file is not null)
            terminal.Note($"{file.Path}: settings {string.Join(", ", file.Names)}");
        var batch = new BatchRun(new BatchOptions(paths, Settings), Context(terminal));
        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan)
            .AddSingleton(terminal)
            .AddSingleton(batch)
            .AddSingleton<IHostLifetime, InterruptLifetime>()
            .AddSingleton<BatchService>()
            .AddHostedService(services => services.GetRequiredService<BatchService>());

        using var host = builder.Build();
        var service = host.Services.GetRequiredService<BatchService>();
        host.Run();
        return service.Outcome;
    }
}
