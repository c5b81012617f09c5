using System.Diagnostics;

namespace BoundedChoice.Dev;

/// <summary>Measures the table of docs/performance.md in one run, and checks that the methods agree.</summary>
internal static class Benchmark
{
    private const string ReleaseCommit = "d73f0da";
    private const string Usage =
        "usage: bench [--only backends,general,hard,power,counts,start,threads,equiv] [--peer COMMAND] [--data DIR] "
        + "[--seed N] [--full] [--repeated FILE] [--large FILE]";

    private static readonly string[] Options =
    [
        "--only",
        "--peer",
        "--data",
        "--seed",
        "--repeated",
        "--large",
        "--program",
    ];

    public static int Run(string root, string[] arguments)
    {
        var pairs = arguments.Where(argument => argument != "--full").Chunk(2).ToList();
        var given = pairs.DistinctBy(pair => pair[0]).ToDictionary(pair => pair[0], pair => pair[^1]);
        if (
            !pairs.TrueForAll(pair => pair.Length == 2 && Options.Contains(pair[0]))
            || !int.TryParse(given.GetValueOrDefault("--seed", "1"), out var seed)
        )
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        using var program = new ProgramRunner(
            given.GetValueOrDefault("--program") ?? Path.Combine(root, "artifacts", "app", "BoundedChoice.Cli.dll")
        );
        using var release = BuildRelease(root);
        var inputs = new Inputs(program, given.GetValueOrDefault("--data") ?? Path.Combine(root, "..", "shared"), seed)
        {
            RepeatedFile = given.GetValueOrDefault("--repeated"),
            LargeFile = given.GetValueOrDefault("--large"),
        };
        var backends = new BackendRows(program, inputs, arguments.Contains("--full"));
        var commands = new CommandRows(root, program, release, inputs);
        var groups = new OrderedDictionary<string, Func<IEnumerable<Result>>>
        {
            ["backends"] = backends.SingleChoices,
            ["general"] = backends.General,
            ["hard"] = () => new HardRows(program, release, given.GetValueOrDefault("--peer")).Rows(inputs.Hard),
            ["power"] = commands.Power,
            ["counts"] = commands.Counts,
            ["start"] = commands.StartUp,
            ["threads"] = commands.Threads,
            ["equiv"] = commands.Equivalence,
        };
        var wanted = given.GetValueOrDefault("--only")?.Split(',') ?? [.. groups.Keys];
        if (wanted.All(groups.ContainsKey))
            return Print(wanted.SelectMany(group => groups[group]()));
        Console.Error.WriteLine(Usage);
        return 2;
    }

    private static int Print(IEnumerable<Result> results)
    {
        Console.WriteLine(
            "| Work | Against | Baseline | Default | Ratio | Must |\n| --- | --- | ---: | ---: | ---: | ---: |"
        );
        var isSound = true;
        foreach (var result in results)
        {
            Console.WriteLine(result);
            isSound &= result.IsMet && result.Agrees;
        }
        return isSound ? 0 : 1;
    }

    /// <summary>Version 1.0.0, from the checkout's history; null if that cannot be had.</summary>
    private static ProgramRunner? BuildRelease(string root)
    {
        var folder = Path.Combine(root, "artifacts", "release");
        var program = Path.Combine(folder, "artifacts", "app", "BoundedChoice.Cli.dll");
        var isBuilt =
            File.Exists(program)
            || (
                ProgramRunner.IsInstalled("git")
                && (Directory.Exists(folder) || Succeeds("git", "clone", "--quiet", "--no-checkout", root, folder))
                && Succeeds("git", "-C", folder, "checkout", "--quiet", ReleaseCommit)
                && Succeeds(
                    "dotnet",
                    "publish",
                    Path.Combine(folder, "src", "BoundedChoice.Cli"),
                    $"--output={Path.GetDirectoryName(program)}",
                    "--verbosity=quiet",
                    "--disable-build-servers"
                )
            );
        if (isBuilt)
            return new ProgramRunner(program);
        Console.Error.WriteLine("Version 1.0.0 could not be built from the git history, so its rows are left out.");
        return null;
    }

    private static bool Succeeds(string command, params string[] arguments)
    {
        using var process = Process.Start(command, arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
