namespace BoundedChoice.Batch.Options;

/// <summary>What does the solving, and with what means.</summary>
internal sealed record SolverOptions(BackendKind Backend, string MiniZincSolver, int Threads, TimeSpan? Timeout)
{
    public static readonly Flag<BackendKind> BackendFlag = Flag.OneOf(
        "backend",
        "What finds the scores. z3 is the program's own search, with Z3 in reserve.",
        [.. BackendKind.All.Select(kind => (kind.Name, kind))]
    ) with
    {
        Default = BackendKind.Z3.Name,
    };

    public static readonly Flag<string> SolverFlag = Flag.Text("solver", "NAME", "The solver that MiniZinc uses.") with
    {
        Default = "gecode",
    };
    public static readonly Flag<long> ThreadsFlag = Flag.Integer(
        "threads",
        "N",
        "How many threads to use. By default, one a core.",
        1,
        1024
    );
    public static readonly Flag<double> TimeoutFlag = Flag.Real(
        "timeout",
        "SECONDS",
        "The time allowed for all the searches on one subject and model. run allows it again for their list.",
        seconds => seconds is > 0 and <= 1e9,
        "a number of seconds above 0"
    );

    public static readonly Flag<VerifyLevel> VerifyFlag = Flag.OneOf(
        "verify",
        "What Z3 proves a second time: every score and complete list, scores within a fixed amount of work, "
            + "or nothing.",
        ("all", VerifyLevel.All),
        ("sample", VerifyLevel.Sample),
        ("none", VerifyLevel.None)
    ) with
    {
        Default = "none",
    };
    public static readonly Flag[] Flags = [BackendFlag, SolverFlag, ThreadsFlag, TimeoutFlag];

    public static SolverOptions From(Settings settings) =>
        new(
            settings.Get(BackendFlag),
            settings.Get(SolverFlag),
            ThreadsIn(settings),
            settings.FindValue(TimeoutFlag) is { } seconds ? TimeSpan.FromSeconds(seconds) : null
        );

    public static int ThreadsIn(Settings settings) =>
        (int)(settings.FindValue(ThreadsFlag) ?? Environment.ProcessorCount);
}
