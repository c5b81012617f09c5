namespace BoundedChoice.Dev;

/// <summary>The default back end against the others, on one thread.</summary>
/// <param name="program">The program.</param>
/// <param name="inputs">The files.</param>
/// <param name="full">Whether z3-optimize takes every subject.</param>
internal sealed class BackendRows(ProgramRunner program, Inputs inputs, bool full)
{
    private const string Plain = "z3-optimize";
    private const string UniformWork = "score, 10,000 uniform subjects on 5:2,4,5";

    public IEnumerable<Result> SingleChoices()
    {
        yield return Against(Plain, UniformWork, ["score", inputs.Uniform], full ? null : 500, 250);
        var noisy = inputs.Simulate("5:2,4,5", 336, "--model", "rc", "--noise", "0.1");
        yield return Against(
            Plain,
            "enumerate, 336 rational subjects with noise 0.1",
            ["enumerate", noisy],
            full ? null : 16,
            30
        );
        var (name, file) = inputs.Repeated;
        yield return Against(Plain, $"score, {name}", ["score", file], null, 5);
        (name, file) = inputs.ManyAlternatives;
        yield return Against(Plain, $"score, {name}", ["score", file], null, 1);
        yield return Against("cp-sat", UniformWork, ["score", inputs.Uniform], full ? 1000 : 200, 50);
        if (ProgramRunner.IsInstalled("minizinc"))
            yield return Against("minizinc", UniformWork, ["score", inputs.Uniform], full ? 60 : 20, 1000);
        else
            Console.Error.WriteLine("minizinc is not installed, so its row is left out.");
    }

    public IEnumerable<Result> General()
    {
        yield return General(7, 50, mostSecondsEach: 0.1);
        yield return General(15, 120, mostSecondsEach: 2);
        yield return General(20, 200, mostSecondsEach: null);
    }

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

    private Result General(int items, int menus, double? mostSecondsEach)
    {
        const int Subjects = 10;
        string[] command =
        [
            "score",
            inputs.General(items, menus),
            "--missing",
            "keep",
            "--models",
            "general",
            "--threads",
            "1",
        ];
        var own = program.Measure(command);
        var plain = program.Measure([.. command, "--backend", Plain, "--timeout", "10"]);
        var finished = plain.Rows().Zip(own.Rows()).Where(pair => pair.First["score"] != "").ToList();
        var result = Result.OfTimes(
            $"score --models general, {Subjects} subjects on {items} items and {menus} menus",
            Plain,
            plain.Seconds,
            own.Seconds,
            null
        );
        var open = plain.Rows().Count - finished.Count;
        return result with
        {
            Baseline = result.Baseline + (open > 0 ? $" ({open} stopped at 10 s)" : ""),
            Target = mostSecondsEach is null ? "" : $"{mostSecondsEach} s a subject",
            IsMet = !(own.Seconds / Subjects > mostSecondsEach),
            Agrees = finished.TrueForAll(pair => pair.First["score"] == pair.Second["score"]),
        };
    }

    /// <summary>
    /// A slow baseline may take only the first subjects. Its time beyond start-up is then scaled to all of them.
    /// </summary>
    private Result Against(string backend, string work, string[] question, int? sample, double must)
    {
        var (command, file) = (question[0], question[1]);
        var own = program.Measure(command, file, "--threads", "1");
        var subjects = File.ReadLines(own.Output).Skip(1).Select(Inputs.SubjectOf).Distinct().ToList();
        var taken = subjects.Take(sample ?? subjects.Count).ToHashSet();
        string[] options = ["--threads", "1", "--backend", backend];
        var slow = program.Measure([command, sample is null ? file : inputs.Only(file, taken.Contains), .. options]);
        var startUp = sample is null
            ? 0
            : program.Measure([command, inputs.Only(file, subjects[0].Equals), .. options, "--models", "rc"]).Seconds;

        var result = Result.OfTimes(
            work,
            backend,
            startUp + (slow.Seconds - startUp) * subjects.Count / taken.Count,
            own.Seconds,
            must
        );
        var shared = File.ReadLines(own.Output).Skip(1).Where(row => taken.Contains(Inputs.SubjectOf(row)));
        return result with
        {
            Baseline = result.Baseline + (sample is null ? "" : $" (from {sample:N0})"),
            Agrees = Answers(shared, command).SequenceEqual(Answers(File.ReadLines(slow.Output).Skip(1), command)),
        };
    }
}
