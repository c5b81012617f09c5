namespace BoundedChoice.Dev;

/// <summary>Models that are written in the language: against the built-in ones, and against the clock.</summary>
internal sealed class LanguageRows(string root, ProgramRunner program, Inputs inputs)
{
    public IEnumerable<Result> Rows()
    {
        yield return AgainstBuiltIn("cla");
        yield return AgainstBuiltIn("rs-acyc");
        yield return Slowest(
            "100 noisy subjects on design 6",
            inputs.Simulate("6", 100, "--model", "rc", "--noise", "0.1"),
            ModelCatalog.LibraryNames,
            must: 10
        );

        var local = ModelCatalog.LibraryNames.Where(name =>
            !ModelCatalog.Parse(name).Description.Text!.Contains("forall menu", StringComparison.Ordinal)
        );
        yield return Slowest("5 noisy subjects on 15 items and 40 menus", inputs.FifteenItems, [.. local], must: null);
    }

    private Result AgainstBuiltIn(string name)
    {
        var own = program.Measure("score", inputs.Uniform, "--models", name);
        var written = program.Measure(
            "score",
            inputs.Uniform,
            "--models",
            Path.Combine(root, "encodings", "built-in", $"{name}.choice")
        );
        return Result.OfTimes(
            $"score by {name}.choice, 10,000 uniform subjects on 5:2,4,5",
            name,
            own.Seconds,
            written.Seconds,
            1 / 3.0
        ) with
        {
            Agrees = own.HasOutputOf(written),
        };
    }

    private Result Slowest(string subjects, string file, IReadOnlyList<string> names, int? must)
    {
        var runs = names
            .Select(name => (Name: name, Run: program.Once("score", file, "--models", name, "--timeout", "30")))
            .ToList();
        var (slowest, run) = runs.MaxBy(each => each.Run.Seconds);
        var open = runs.FindAll(each => each.Run.Rows().Exists(row => row["status"] != "optimal"))
            .ConvertAll(each => each.Name);
        var left = open is [] ? "" : $"; only bounds for {string.Join(", ", open)}";
        return new Result(
            $"score by each of {names.Count} library models, {subjects}",
            "",
            "",
            $"at most {run.Seconds:0.0} s ({slowest}){left}"
        )
        {
            Target = must is null ? "all scored" : $"{must} s each",
            IsMet = open is [] && !(run.Seconds > must),
        };
    }
}
