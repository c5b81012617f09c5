namespace BoundedChoice.Dev;

/// <summary>Whole commands on all threads: against version 1.0.0, against each other, or against the clock.</summary>
internal sealed class CommandRows(string root, ProgramRunner program, Lazy<ProgramRunner?> first, Inputs inputs)
{
    public IEnumerable<Result> Power()
    {
        var (name, file) = inputs.TwelveItems;
        var own = program.Once("power", file);
        var old = first.Value?.Once("power", file);
        yield return new Result(
            $"power, {name}",
            old is null ? "" : "1.0.0",
            old is null ? "" : PassRates(old),
            PassRates(own)
        )
        {
            Target = "all 6, in 30 s",
            IsMet = own.Seconds <= 30 && own.Rows().TrueForAll(row => row["pass_rate"] != ""),
        };
        foreach (
            var input in first.Value is null ? [] : (Input[])[inputs.Deferring, inputs.Repeated, inputs.OwnDesigns]
        )
        {
            yield return AgainstRelease(
                $"power, {input.Name}",
                ["power", input.File],
                3,
                ["hit_rate", "area", "draws", "cutoff_low", "cutoff_high", "pass_rate"]
            );
        }

        static string PassRates(Measurement run) =>
            $"{run.Rows().Count(row => row["pass_rate"] != "")} pass rates, {run.Seconds:0.0} s";
    }

    public IEnumerable<Result> Counts()
    {
        var datasets = Path.Combine(root, "datasets");
        var folder = program.NewFile();
        var plain = program.Once("run", datasets, "--out", program.NewFile());
        var counting = program.Once("run", datasets, "--out", folder, "--count-all");
        var isExact = !File.ReadAllText(Path.Combine(folder, "tables", "table3-primitives.csv")).Contains("at least");
        yield return Result.OfTimes(
            "run datasets --count-all",
            "a plain run",
            plain.Seconds,
            counting.Seconds,
            1 / 3.0
        ) with
        {
            Agrees = isExact,
        };
    }

    public IEnumerable<Result> StartUp()
    {
        if (first.Value is not null)
        {
            yield return AgainstRelease(
                "score, four rows",
                ["score", Path.Combine(root, "datasets", "paper", "three-items.csv")],
                2,
                ["score"]
            );
        }
    }

    public IEnumerable<Result> Threads()
    {
        var many = inputs.Simulate("5:2,4,5", 100_000);
        yield return TwoThreads("100,000 uniform subjects on 5:2,4,5", many);
        yield return TwoThreads("25,000 uniform subjects on 5", inputs.Simulate("5", 25_000));
        var peak = program.Once("score", many).Megabytes;
        yield return new Result("score, 100,000 subjects: peak memory", "", "", $"{peak:0} MB")
        {
            Target = "500 MB",
            IsMet = peak < 500,
        };
    }

    private Result AgainstRelease(string work, string[] command, double must, string[] columns)
    {
        var (old, own) = (first.Value!.Measure(command), program.Measure(command));
        return Result.OfTimes(work, "1.0.0", old.Seconds, own.Seconds, must) with
        {
            Agrees = Cells(old).SequenceEqual(Cells(own)),
        };

        IEnumerable<string> Cells(Measurement run) => run.Rows().SelectMany(_ => columns, (row, column) => row[column]);
    }

    /// <summary>The two take turns, so that a busy spell on the machine falls on both.</summary>
    private Result TwoThreads(string subjects, string file)
    {
        var pairs = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (One: program.Once("score", file, "--threads", "1"), Two: program.Once("score", file, "--threads", "2"))
            )
            .ToList();
        var (one, two) = pairs.OrderBy(pair => pair.One.Seconds / pair.Two.Seconds).ElementAt(1);
        return Result.OfTimes($"score on 2 threads, {subjects}", "1 thread", one.Seconds, two.Seconds, 1.6) with
        {
            Agrees = one.HasOutputOf(two),
        };
    }
}
