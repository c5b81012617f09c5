using BoundedChoice.Dev;

// The work behind "test", "bench", "calibrate" and "dist", shared by run.sh and run.ps1.
var root = new DirectoryInfo(AppContext.BaseDirectory);
while (!File.Exists(Path.Combine(root.FullName, "BoundedChoice.sln")))
    root = root.Parent!;
return args switch
{
    ["test", .. var rest] => TestRun.Run(root.FullName, rest),
    ["bench", .. var rest] => Benchmark.Run(root.FullName, rest),
    ["dist", .. var rest] => Distribution.Run(root.FullName, rest),
    ["calibrate"] => Calibration.Run(),
    _ => 2,
};
