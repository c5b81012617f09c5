namespace BoundedChoice.Dev;

/// <summary>The questions of a theorist.</summary>
internal sealed class TheoremRows(ProgramRunner program, Lazy<ProgramRunner?> release, string data)
{
    public IEnumerable<Result> Rows()
    {
        if (release.Value is { } earlier)
        {
            var (old, own) = (Pairs(earlier), Pairs(program));
            yield return Result.OfTimes(
                "equiv, the 15 pairs of six models on design 6",
                "1.2.0",
                old.Sum(run => run.Seconds),
                own.Sum(run => run.Seconds),
                2
            ) with
            {
                Agrees = old.Select(Verdict).SequenceEqual(own.Select(Verdict)),
            };
        }
        var folder = Path.Combine(data, "conformance", "theorems");
        if (Directory.Exists(folder))
            yield return Longest("equiv and area --fits, the theorems", Theorems(folder), 30);
        var models = program.Once("models").Rows().Select(row => row["model"]);
        yield return Longest(
            "characterise, each model on design 4",
            models.Select(model => program.Once("characterise", model, "--design", "4")),
            60
        );
    }

    private static string Verdict(Measurement run) => run.Rows().Single()["verdict"];

    private static List<Measurement> Pairs(ProgramRunner runner) =>
        [
            .. ModelCatalog.DefaultNames.SelectMany(
                (_, place) => ModelCatalog.DefaultNames.Skip(place + 1),
                (left, right) => runner.Once("equiv", left, right, "--design", "6", "--timeout", "120")
            ),
        ];

    private static Result Longest(string work, IEnumerable<Measurement> runs, int most)
    {
        var seconds = runs.Select(run => run.Seconds).ToList();
        return new Result(work, "", "", $"longest of {seconds.Count}: {Result.Seconds(seconds.Max())}")
        {
            Target = $"{most} s each",
            IsMet = seconds.Max() <= most,
        };
    }

    private IEnumerable<Measurement> Theorems(string folder)
    {
        foreach (var row in Measurement.RowsOf(Path.Combine(folder, "expected.csv")))
        {
            yield return program.Once(
                "equiv",
                Side(row["left"]),
                Side(row["right"]),
                "--design",
                row["design"],
                "--answers",
                row["answers"] is "" ? "single" : row["answers"]
            );
        }
        foreach (var row in Measurement.RowsOf(Path.Combine(folder, "fits.csv")))
            yield return program.Once("area", "--fits", "--models", row["model"], "--design", row["design"]);

        string Side(string names) =>
            string.Join(
                '+',
                names
                    .Split('+')
                    .Select(name =>
                        name.EndsWith(".choice", StringComparison.Ordinal) ? Path.Combine(folder, name) : name
                    )
            );
    }
}
