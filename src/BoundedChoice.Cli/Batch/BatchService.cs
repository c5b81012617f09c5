using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using Microsoft.Extensions.Hosting;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// The hosted batch: finds the inputs, resumes the folder, streams each dataset into it, and finishes it.
/// </summary>
internal sealed class BatchService(string[] paths, Settings settings, Terminal terminal, TableWriter summary)
    : BackgroundService
{
    public int ExitCode { get; private set; }

    // A thread of its own leaves the thread pool free for the timers that enforce deadlines.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(Run, stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run()
    {
        var output = settings.Required(Flag.Out);
        var (shard, shards) =
            (settings[Flag.Shard] ?? "1/1").Split('/') is [var i, var n]
            && int.TryParse(i, out var part)
            && int.TryParse(n, out var parts)
            && part >= 1
            && part <= parts
            && parts <= 100_000
                ? (part, parts)
                : throw settings.Wrong(Flag.Shard, "I/N with I from 1 to N, such as 2/8");
        using var pool = Backends.Start(settings, terminal);
        Backends.RequirePrimitives(pool);
        var recipe = new Recipe(
            Recipe.CurrentFormat,
            BatchSettings.Recorded(settings, pool.First.Backend.Name),
            shard,
            shards
        );
        var run = new DatasetRun(settings, recipe, pool, terminal);
        var inputs = new InputScan(output, settings.Reading, terminal).Find(paths);

        using var folder = new ResultsFolder(output);
        var resumed = folder.Resume(
            recipe,
            [.. inputs.Select(input => (input.Name, input.Sha256))],
            settings.Switch(Flag.Overwrite),
            terminal
        );
        var done = folder.Datasets.Count;
        if (resumed is not null)
            terminal.Note($"Resuming: {done} of {inputs.Count} datasets are already done.");
        for (var position = done; position < inputs.Count; position++)
        {
            run.Analyse(
                folder,
                inputs[position],
                position,
                position == done && resumed is { IsDone: false } ? resumed : null
            );
        }

        if (
            settings[Flag.Subject] is { } wanted
            && folder.Datasets.All(dataset => dataset.Record is { Subjects: 0, Errors: 0 })
        )
        {
            throw new InputException($"no dataset has a subject '{wanted}'. Correct --subject.");
        }

        ExitCode = Finisher.Finish(folder, terminal, summary);
    }
}
