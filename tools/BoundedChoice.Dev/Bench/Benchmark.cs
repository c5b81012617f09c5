namespace BoundedChoice.Dev;

/// <summary>Measures the table of docs/performance.md in one run, and checks that the methods agree.</summary>
internal static class Benchmark
{
    private const string FirstCommit = "d73f0da";
    private const string LatestCommit = "0e30627";
    private const string Usage =
        "usage: bench [--only backends,general,hard,power,counts,start,threads,equiv,stochastic,language,studies,runs,archive] "
        + "[--peer COMMAND] [--data DIR] [--seed N] [--full] [--repeated FILE] [--large FILE]";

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
        var release = new Lazy<ProgramRunner?>(() => Releases.Portable(root, FirstCommit));
        var latest = new Lazy<ProgramRunner?>(() => Releases.Usual(root, LatestCommit));
        var data = given.GetValueOrDefault("--data") ?? Path.Combine(root, "..", "shared");
        var inputs = new Inputs(program, data, seed)
        {
            RepeatedFile = given.GetValueOrDefault("--repeated"),
            LargeFile = given.GetValueOrDefault("--large"),
        };
        var backends = new BackendRows(program, inputs, arguments.Contains("--full"));
        var commands = new CommandRows(root, program, release, inputs);
        var runs = new RunRows(program, inputs);
        var groups = new OrderedDictionary<string, Func<IEnumerable<Result>>>
        {
            ["backends"] = backends.SingleChoices,
            ["general"] = backends.General,
            ["hard"] = () => new HardRows(program, release.Value, given.GetValueOrDefault("--peer")).Rows(inputs.Hard),
            ["power"] = commands.Power,
            ["counts"] = commands.Counts,
            ["start"] = commands.StartUp,
            ["threads"] = commands.Threads,
            ["equiv"] = new TheoremRows(program, latest, data).Rows,
            ["stochastic"] = new FrequencyRows(program, inputs, data).Rows,
            ["language"] = new LanguageRows(root, program, inputs).Rows,
            ["studies"] = () => runs.Studies(latest.Value),
            ["runs"] = () => runs.Against(latest.Value),
            ["archive"] = () => runs.Archive(root),
        };
        var wanted = given.GetValueOrDefault("--only")?.Split(',') ?? [.. groups.Keys];
        if (!wanted.All(groups.ContainsKey))
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }
        var code = Print(wanted.SelectMany(group => groups[group]()));
        foreach (var built in new[] { release, latest }.Where(each => each.IsValueCreated))
            built.Value?.Dispose();
        return code;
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
}
