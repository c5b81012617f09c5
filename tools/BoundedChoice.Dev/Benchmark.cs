namespace BoundedChoice.Dev;

/// <summary>Measures the speed ratios of docs/performance.md in one run, and checks that the methods agree.</summary>
internal sealed class Benchmark(ProgramRunner program, bool full)
{
    private const string Usage = "usage: bench [--full] [--repeated FILE] [--large FILE]";
    private const string Plain = "z3-optimize";

    private bool sound = true;

    public static int Run(string root, string[] arguments)
    {
        var rest = arguments.Where(argument => argument != "--full").Chunk(2).ToList();
        if (!rest.TrueForAll(pair => pair is ["--repeated" or "--large", var file] && File.Exists(file)))
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }
        using var program = new ProgramRunner(root);
        var benchmark = new Benchmark(program, arguments.Contains("--full"));
        benchmark.Run(rest.Find(pair => pair[0] == "--repeated")?[1], rest.Find(pair => pair[0] == "--large")?[1]);
        return benchmark.sound ? 0 : 1;
    }

    private static string SubjectOf(string row) => row[..row.IndexOf(',')];

    /// <summary>
    /// The methods may list primitives in different orders, so rows are compared as sets, without their index.
    /// </summary>
    private static IEnumerable<string> Answers(IEnumerable<string> rows, string command) =>
        rows.Select(row =>
                command == "enumerate" && row.Split(',', 6) is var cells
                    ? string.Join(',', [.. cells[..4], cells[5]])
                    : row
            )
            .Order(StringComparer.Ordinal);

    private void Run(string? repeated, string? large)
    {
        Console.WriteLine(
            "| Work | Against | Baseline | Default | Ratio | Must | Answers |\n| --- | --- | ---: | ---: | ---: "
                + "| ---: | --- |"
        );
        var uniform = Simulate("5:2,4,5", 10_000);
        Against(Plain, "score, 10,000 uniform subjects on 5:2,4,5", "score", uniform, full ? null : 500, 50);
        Against(
            Plain,
            "enumerate, 336 rational subjects with noise 0.1",
            "enumerate",
            Simulate("5:2,4,5", 336, "--model", "rc", "--noise", "0.1"),
            full ? null : 16,
            30
        );
        Against(
            Plain,
            $"score, repeated menus ({Path.GetFileName(repeated) ?? "synthetic"})",
            "score",
            repeated ?? Simulate("5", 141, "--model", "rc", "--noise", "0.4", "--repeats", "6"),
            null,
            5
        );
        foreach (var (name, file) in large is null ? SyntheticLarge() : Groups(large))
            Against(Plain, $"score, many alternatives ({name})", "score", file, null, 1);
        Against("cp-sat", "score, 10,000 uniform subjects on 5:2,4,5", "score", uniform, full ? 1000 : 200, 50);
        if (ProgramRunner.IsInstalled("minizinc"))
            Against("minizinc", "score, 10,000 uniform subjects on 5:2,4,5", "score", uniform, full ? 60 : 20, 1000);
        else
            Console.Error.WriteLine("minizinc is not installed, so its row is left out.");

        // The two take turns, so that a busy spell on the machine falls on both.
        var hard = Simulate("5", 25_000);
        var pairs = Enumerable
            .Range(0, 3)
            .Select(_ => (program.Once("score", hard, "--threads", "1"), program.Once("score", hard, "--threads", "2")))
            .ToList();
        var (one, two) = pairs.OrderBy(pair => pair.Item1.Seconds / pair.Item2.Seconds).ElementAt(1);
        Row(
            "score, 25,000 uniform subjects on 5, 2 threads",
            "1 thread",
            $"{one.Seconds:0.00} s",
            one.Seconds,
            two.Seconds,
            1.6,
            File.ReadLines(one.Output).SequenceEqual(File.ReadLines(two.Output))
        );

        var (few, many) = (program.Measure("score", uniform), program.Measure("score", Simulate("5:2,4,5", 100_000)));
        Row(
            $"score, 100,000 subjects ({many.Megabytes:0} MB; must be under 500)",
            "10 × 10,000",
            $"{10 * few.Seconds:0.00} s",
            10 * few.Seconds,
            many.Seconds,
            1,
            File.ReadLines(many.Output).Take(60_001).SequenceEqual(File.ReadLines(few.Output))
        );
        sound &= many.Megabytes < 500;
    }

    private string Simulate(string design, int subjects, params string[] options) =>
        program.Once(["simulate", "--design", design, "--subjects", $"{subjects}", .. options]).Output;

    /// <summary>
    /// A slow baseline may take only the first subjects. Its time beyond start-up is then scaled to all of them.
    /// </summary>
    private void Against(string backend, string work, string command, string file, int? sample, double must)
    {
        var fast = program.Measure(command, file, "--threads", "1");
        var subjects = File.ReadLines(fast.Output).Skip(1).Select(SubjectOf).Distinct().ToList();
        var taken = subjects.Take(sample ?? subjects.Count).ToHashSet();
        var slow = program.Measure(
            command,
            sample is null ? file : Only(file, taken.Contains),
            "--threads",
            "1",
            "--backend",
            backend
        );
        var startUp = sample is null
            ? 0
            : program
                .Measure(
                    command,
                    Only(file, subjects[0].Equals),
                    "--threads",
                    "1",
                    "--backend",
                    backend,
                    "--models",
                    "rc"
                )
                .Seconds;
        var seconds = startUp + (slow.Seconds - startUp) * subjects.Count / taken.Count;
        var agree = Answers(File.ReadLines(fast.Output).Skip(1).Where(row => taken.Contains(SubjectOf(row))), command)
            .SequenceEqual(Answers(File.ReadLines(slow.Output).Skip(1), command));
        Row(
            work,
            backend,
            $"{seconds:N2} s{(sample is null ? "" : $" (from {sample:N0})")}",
            seconds,
            fast.Seconds,
            must,
            agree
        );
    }

    private void Row(
        string work,
        string against,
        string shown,
        double baseline,
        double seconds,
        double must,
        bool agree
    )
    {
        var ratio = baseline / seconds;
        Console.WriteLine(
            $"| {work} | {against} | {shown} | {seconds:0.00} s | {ratio.ToString(ratio < 10 ? "0.00" : "N0")} | "
                + $"{must:#,0.#}{(ratio < must ? " (missed)" : "")} | {(agree ? "same" : "DIFFERENT")} |"
        );
        sound &= agree && ratio >= must;
    }

    private string Only(string file, Func<string, bool> keep) =>
        Save(File.ReadLines(file).Where((row, line) => line == 0 || keep(SubjectOf(row))));

    private string Save(IEnumerable<string> rows)
    {
        var file = program.NewFile();
        File.WriteAllLines(file, rows);
        return file;
    }

    /// <summary>Subjects whose ids agree up to a dash, such as n8-s0 and n8-s1, are measured together.</summary>
    private IEnumerable<(string Name, string File)> Groups(string file) =>
        File.ReadLines(file)
            .Skip(1)
            .Select(row => SubjectOf(row).Split('-')[0])
            .Distinct()
            .Select(group =>
                ($"{Path.GetFileName(file)}, {group}", Only(file, subject => subject.Split('-')[0] == group))
            );

    private IEnumerable<(string Name, string File)> SyntheticLarge()
    {
        var random = new Random(1);
        foreach (
            var (items, menus, subjects) in ((int, int, int)[])[(8, 40, 6), (12, 80, 4), (17, 25, 6), (20, 200, 2)]
        )
        {
            var design = Enumerable
                .Range(0, menus)
                .Select(_ => Enumerable.Range(1, items).OrderBy(_ => random.Next()).Take(random.Next(2, 6)).ToList())
                .Select(menu => $"\"{string.Join(',', menu)}\",{menu[0]}");
            yield return (
                $"synthetic, {items} items, {menus} menus",
                Simulate(Save(design.Prepend("menu,choice")), subjects, "--model", "rc", "--noise", "0.25")
            );
        }
    }
}
