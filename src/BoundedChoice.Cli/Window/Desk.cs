using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Window;

/// <summary>A name, with what to call it and a sentence about it.</summary>
internal sealed record Offer(string Name, string? Title, string Summary);

internal sealed record EarlierRun(string Study, List<string> Files, Plan Plan, string State);

/// <summary>What the page needs before the user has chosen anything.</summary>
internal sealed record Welcome(
    string Home,
    long MostBytes,
    int MostFiles,
    List<string> Examples,
    List<Offer> Models,
    List<Offer> Options,
    List<EarlierRun> Runs
);

/// <summary>How one plan stands.</summary>
/// <param name="Name">That of its folder.</param>
/// <param name="Command">The command that does the same.</param>
/// <param name="State">new, running, stopped, failed or finished.</param>
/// <param name="Reported">When its report was last written, if it has one.</param>
internal sealed record RunView(string Name, string Command, string State, string Results, DateTime? Reported)
{
    public string? ModelError { get; init; }

    public int? ModelLine { get; init; }

    public string[] Messages { get; init; } = [];

    public string Bar { get; init; } = "";
}

/// <summary>
/// The studies in the window's own folder, and the runs that are going on. It holds no analysis: a run is the command.
/// </summary>
/// <param name="home">The folder.</param>
internal sealed class Desk(string home, Func<string[], Terminal, int> command)
{
    private const string ExamplePrefix = "examples/";
    private const int MostRunsListed = 50;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Job> jobs = [];

    public bool IsBusy
    {
        get
        {
            lock (gate)
                return jobs.Values.Any(job => !job.Ended.IsCompleted);
        }
    }

    public Welcome Welcome() =>
        new(
            home,
            StudyFolder.MostBytes,
            StudyFolder.MostFiles,
            [
                .. typeof(Desk)
                    .Assembly.GetManifestResourceNames()
                    .Where(name => name.StartsWith(ExamplePrefix, StringComparison.Ordinal))
                    .Select(name => name[ExamplePrefix.Length..])
                    .Order(),
            ],
            [
                .. from name in ModelName.Known.Union(ModelChoice.Expand(["general"], default))
                let model = ModelCatalog.Parse(name).Description
                select new Offer(name, model.Title, model.Summary),
            ],
            [.. InputOptions.Flags.Select(flag => new Offer(flag.Name, flag.ValueName, flag.Help))],
            [
                .. StudyFolder
                    .All(home)
                    .SelectMany(RunFolder.Of, (study, run) =>
                        new EarlierRun(study.Name, [.. study.Files.Take(4)], run.Plan, StateOf(run, JobOf(run)))
                    )
                    .Take(MostRunsListed),
            ]
        );

    public StudyFolder Create(string title) => StudyFolder.Create(home, title);

    public async Task<StudyFolder> CreateExample(string name)
    {
        await using var content = typeof(Desk).Assembly.GetManifestResourceStream(ExamplePrefix + name)
            ?? throw new InputException("there is no such example.");
        var study = Create(name);
        await study.Add(name, content);
        return study;
    }

    public StudyFolder Find(string name) =>
        StudyFolder.All(home).FirstOrDefault(study => study.Name == name)
        ?? throw new InputException("that study is no longer in the folder of runs. Choose a file again.");

    public RunView Show(RunFolder run)
    {
        var (job, fault) = (JobOf(run), run.ModelFault());
        var (messages, bar) = job?.Shown ?? ([], "");
        return new(run.Plan.Name, run.Command, StateOf(run, job), run.Results, run.Reported)
        {
            ModelError =
                fault is null ? null
                : fault.File == Plan.ModelFile ? fault.Cause
                : fault.Message,
            ModelLine = fault?.File == Plan.ModelFile ? fault.Line : null,
            Messages = messages,
            Bar = bar,
        };
    }

    /// <summary>A second tab that asks for the same run joins it.</summary>
    public RunView Start(RunFolder run)
    {
        lock (gate)
        {
            var earlier = jobs.GetValueOrDefault(run.Folder);
            if (earlier is null || earlier.Ended.IsCompleted)
            {
                run.Save();
                var arguments = run.Arguments;
                jobs[run.Folder] = new Job(terminal => command(arguments, terminal));
            }
        }
        return Show(run);
    }

    public RunView Stop(RunFolder run)
    {
        JobOf(run)?.Stop();
        return Show(run);
    }

    /// <summary>Each run keeps what it has finished.</summary>
    public void StopAll()
    {
        List<Job> all;
        lock (gate)
            all = [.. jobs.Values];
        all.ForEach(job => job.Stop());
        Task.WaitAll(all.Select(job => job.Ended));
        all.ForEach(job => job.Dispose());
    }

    private static string StateOf(RunFolder run, Job? job) =>
        job?.Ended switch
        {
            { IsCompleted: false } => "running",
            { Result: ExitCode.BadInput or ExitCode.InternalError } => "failed",
            { Result: ExitCode.Interrupted } => "stopped",
            _ when run.IsFinished => "finished",
            _ => Directory.Exists(run.Folder) ? "stopped" : "new",
        };

    private Job? JobOf(RunFolder run)
    {
        lock (gate)
            return jobs.GetValueOrDefault(run.Folder);
    }
}
