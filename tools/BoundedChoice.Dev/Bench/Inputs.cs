namespace BoundedChoice.Dev;

/// <summary>
/// The benchmark's files: those of a data folder where it has them, and otherwise synthetic ones of their shape.
/// </summary>
internal sealed class Inputs(ProgramRunner program, string data, int seed)
{
    private readonly Random random = new(seed);

    public string? RepeatedFile { get; init; }

    public string? LargeFile { get; init; }

    public string Uniform => field ??= Simulate("5:2,4,5", 10_000);

    public Input Repeated =>
        Named(RepeatedFile)
        ?? Given("data/mccausland-lotteries.csv")
        ?? StandIn("repeated menus", Rational("5", 141, 0.4, "--repeats", "6"));

    public Input TwelveItems =>
        Given("benchmarks/twelve-items.csv") ?? StandIn("12 items", Rational(Design(12, 80), 20, 0.05));

    public string FifteenItems => Rational(Design(15, 40), 5, 0.1);

    public Input OwnDesigns =>
        Given("benchmarks/own-designs.csv")
        ?? StandIn(
            "30 designs",
            Join(Enumerable.Range(0, 30).Select(number => ($"d{number}", Rational(Design(5, 22), 1, 0.1))))
        );

    public Input Deferring =>
        Given("data/costa-gomes-goods.csv")
        ?? StandIn("dropped deferrals", Simulate("5", 200, "--model", "rc=4,dominant", "--noise", "0.03"));

    public Input ManyAlternatives =>
        Named(LargeFile)
        ?? Given("conformance/inputs/many-alternatives.csv")
        ?? StandIn(
            "many items",
            Join([
                ("n8", Rational(Design(8, 40), 6, 0.25)),
                ("n12", Rational(Design(12, 80), 4, 0.25)),
                ("n17", Rational(Design(17, 25), 6, 0.25)),
                ("n20", Rational(Design(20, 200), 2, 0.25)),
            ])
        );

    public Input Hard =>
        Given("benchmarks/hard.csv")
        ?? StandIn(
            $"seed {seed}",
            Join([
                ("all7-60", Rational("7", 1, 0.6)),
                ("all7-100", Rational("7", 1, 1)),
                ("n10-60", Rational(Design(10, 100), 1, 0.6)),
                ("n10-100", Rational(Design(10, 100), 1, 1)),
                ("n15-50", Rational(Design(15, 150), 1, 0.5)),
                ("n20-40", Rational(Design(20, 200), 1, 0.4)),
                ("n20-100", Rational(Design(20, 200), 1, 1)),
                ("pairs20-100", Rational("20:2", 1, 1)),
                ("long20-25", Rational(Design(20, 400), 1, 0.25)),
                ("n30-20", Rational(Design(30, 300), 1, 0.2)),
            ])
        );

    public Input SmallStudy =>
        field ??= Given("data/caliari-lotteries-wide.csv") ?? StandIn("4 items", Rational("4", 145, 0.3));

    /// <summary>Studies of many shapes, each made only when its turn comes.</summary>
    public IEnumerable<Input> Studies()
    {
        yield return Deferring;
        yield return Repeated;
        yield return Given("data/folke-pairs.csv") ?? StandIn("16 items", Rational("16:2", 28, 0.2, "--repeats", "2"));
        yield return Given("data/folke-triples.csv")
            ?? StandIn("72 items", Rational(Design(72, 48), 24, 0.2, "--repeats", "3"));
        yield return Given("data/bavard-pairs.csv")
            ?? StandIn("10 items", Rational("10:2", 150, 0.3, "--repeats", "4"));
        yield return Given("data/bwstools-issues.csv") ?? StandIn("13 items", Rational(Design(13, 13), 350, 0.2));
        yield return Given("data/louie-triples.csv") ?? StandIn("30 items", Rational(Design(30, 250), 40, 0.1));
        yield return Given("benchmarks/fourteen-in-pairs.csv") ?? StandIn("14 items", Rational("14:2", 40, 0.1));
        yield return Given("benchmarks/twenty-items.csv") ?? StandIn("20 items", Rational(Design(20, 100), 40, 0.05));
        yield return Given("benchmarks/hundred-items.csv")
            ?? StandIn("100 items", Rational(Design(100, 150), 10, 0.05));
        yield return Given("benchmarks/own-menus.csv")
            ?? StandIn(
                "200 designs",
                Join(Enumerable.Range(0, 200).Select(number => ($"d{number}", Rational(Design(10, 30), 1, 0.1))))
            );
        yield return Given("benchmarks/missed-trials.csv")
            ?? StandIn("missed trials", Thinned(Rational(Design(8, 60), 100, 0.1), 0.97));
        if (Given("data/aguiar-frames.csv") is { } frames)
        {
            yield return frames with
            {
                Options = ["--by", "frame"],
            };
        }
        if (Given("data/ranch-population.csv") is { } domains)
        {
            yield return domains with
            {
                Options = ["--by", "domain"],
            };
        }
        yield return StandIn("5,000 people with about one choice", Thinned(Rational("5", 5000, 0.1), 1 / 26.0));
        yield return StandIn("one animal with 5,700 choices", Rational("6", 1, 0.3, "--repeats", "100"));
        yield return StandIn("3,000 people on 5 items", Rational("5", 3000, 0.15));
    }

    public Input ManyFiles()
    {
        var folder = Directory.CreateDirectory(program.NewFile()).FullName;
        var rows = File.ReadLines(Rational("4", 3000, 0.1)).ToList();
        foreach (var (number, part) in rows.Skip(1).Chunk((rows.Count - 1) / 300).Index())
            File.WriteAllLines(Path.Combine(folder, $"{number:000}.csv"), part.Prepend(rows[0]));
        return new Input("300 files of 10 subjects", folder);
    }

    public static string SubjectOf(string row) => row[..row.IndexOf(',')];

    public string Simulate(string design, int subjects, params string[] options) =>
        program
            .Once(["simulate", "--design", design, "--subjects", $"{subjects}", "--seed", $"{seed}", .. options])
            .Output;

    /// <summary>
    /// Two subjects for each of five models, with a tenth of their answers uniform among all the parts of the menu.
    /// </summary>
    public string General(int items, int menus)
    {
        var design = Design(items, menus);
        string[] models = ["rc:ties", "outside:ties", "dominant:ties", "maximal:ties", "partial"];
        return Join(
            models.Select(model => (model, Simulate(design, 2, "--model", model, "--noise", "0.1", "--answers", "all")))
        );
    }

    public string Only(string file, Func<string, bool> keep) =>
        Save(File.ReadLines(file).Where((row, line) => line == 0 || keep(SubjectOf(row))));

    private static Input StandIn(string shape, string file) => new($"synthetic, {shape}", file);

    private static Input? Named(string? file) => file is null ? null : new Input(Path.GetFileName(file), file);

    private Input? Given(string name) => File.Exists(Path.Combine(data, name)) ? Named(Path.Combine(data, name)) : null;

    private string Rational(string design, int subjects, double noise, params string[] options) =>
        Simulate(design, subjects, ["--model", "rc", "--noise", $"{noise}", .. options]);

    /// <summary>A file in which each row is kept with some chance.</summary>
    private string Thinned(string file, double chance) =>
        Save(File.ReadLines(file).Where((_, line) => line == 0 || random.NextDouble() < chance));

    /// <summary>Distinct menus of two to five items.</summary>
    private string Design(int items, int menus)
    {
        var rows = new List<string>();
        while (rows.Count < menus)
        {
            var menu = Enumerable.Range(1, items).OrderBy(_ => random.Next()).Take(random.Next(2, 6)).Order().ToList();
            var row = $"\"{string.Join(',', menu)}\",{menu[0]}";
            if (!rows.Contains(row))
                rows.Add(row);
        }
        return Save(rows.Prepend("menu,choice"));
    }

    private string Join(IEnumerable<(string Prefix, string File)> parts) =>
        Save(
            parts
                .ToList()
                .SelectMany(part => File.ReadLines(part.File).Skip(1).Select(row => $"{part.Prefix}-{row}"))
                .Prepend("subject,menu,choice")
        );

    private string Save(IEnumerable<string> rows)
    {
        var file = program.NewFile();
        File.WriteAllLines(file, rows);
        return file;
    }
}

internal sealed record Input(string Name, string File)
{
    public string[] Options { get; init; } = [];
}
