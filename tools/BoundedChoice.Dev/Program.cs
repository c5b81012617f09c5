using BoundedChoice.Dev;

// The work behind "test", "bench", "calibrate" and "dist", shared by run.sh and run.ps1.
var root = new DirectoryInfo(AppContext.BaseDirectory);
while (!File.Exists(Path.Combine(root.FullName, "BoundedChoice.sln")))
    root = root.Parent!;
return args switch
{
    [var task, ..] when args.Contains("--help") || args.Contains("-h") => Help(task),
    ["test", .. var rest] => TestRun.Run(root.FullName, rest),
    ["bench", .. var rest] => Benchmark.Run(root.FullName, rest),
    ["dist", .. var rest] => Distribution.Run(root.FullName, rest),
    ["profile", var file] => CompilerProfile.Write(root.FullName, file),
    ["calibrate", .. var parts] => Calibrate(parts),
    [var task, ..] => Help(task) + 2,
    _ => 2,
};

static int Calibrate(string[] wanted)
{
    var types = new TypeCalibration(long.Parse(Environment.GetEnvironmentVariable("BOUNDEDCHOICE_SEED") ?? "1"));
    OrderedDictionary<string, Action> parts = new()
    {
        ["alarms"] = types.FalseAlarms,
        ["treatments"] = types.Treatments,
        ["orders"] = types.FixedOrders,
        ["findings"] = types.Findings,

        ["twins"] = TwinCalibration.Run,
        ["repeats"] = TwinCalibration.RunWithRepeats,
        ["frequencies"] = FrequencyCalibration.Run,
    };
    if (!wanted.All(parts.ContainsKey))
        return Help("calibrate") + 2;
    foreach (var part in wanted is [] ? [.. parts.Keys] : wanted)
        parts[part]();
    return 0;
}

static int Help(string task)
{
    Console.WriteLine(
        task switch
        {
            "test" => "usage: test [OPTIONS OF dotnet test]\nRuns the tests, with coverage.",
            "bench" =>
                "usage: bench [--only GROUPS] [--data DIR] [--peer COMMAND] [--seed N] [--full]\nMeasures speed, "
                    + "in about half an hour. docs/performance.md has the options.",
            "dist" => "usage: dist DIR [PLATFORM...]\nBuilds archives that need no .NET.",
            _ =>
                "usage: calibrate [alarms] [treatments] [orders] [findings] [twins] [repeats] [frequencies]\nSimulates experiments whose truth is known, "
                    + "and prints how often the tests\nof types, twins and frequencies err. All parts take about an hour.",
        }
    );
    return 0;
}
