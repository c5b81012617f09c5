namespace BoundedChoice.Batch.Options;

/// <summary>Part <c>Number</c> of <c>Count</c>, from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text)
    {
        var numbers = Array.ConvertAll(text.Split('/'), part => int.TryParse(part, out var number) ? number : 0);
        return numbers is [>= 1 and var index, <= 100_000 and var count] && index <= count
            ? new Shard(index, count)
            : throw new FormatException("I/N with I from 1 to N, such as 2/8");
    }

    public override string ToString() => $"{Number}/{Count}";
}

/// <summary>Everything that one run is told, checked before it starts.</summary>
internal sealed class BatchOptions(string[] paths, Settings settings)
{
    public const string SettingsFile = "boundedchoice.json";

    public static readonly Flag<string> OutFlag = Flag.Text("out", "DIR", "The folder to write to.");
    public static readonly Flag<Shard> ShardFlag = new(
        "shard",
        "I/N",
        "Do part I of N, to be joined by merge.",
        Shard.Parse
    );
    public static readonly Flag<bool> OverwriteFlag = Flag.Switch(
        "overwrite",
        "Replace results that were made with other options or inputs."
    );

    public static readonly Flag<VerifyLevel> VerifyFlag = SolverOptions.VerifyFlag with { Default = "sample" };

    public string[] Paths => paths;

    /// <summary>It changes no table, so a folder does not record it among its options.</summary>
    public VerifyLevel Verify { get; } = settings.Get(VerifyFlag);

    public string Output { get; } = settings.Get(OutFlag);

    /// <summary>The table of attributes may lie among the data.</summary>
    public string? Attributes { get; } = settings.PathOf(ModelOptions.Attributes);

    public Shard Shard { get; } = settings.FindValue(ShardFlag) ?? Shard.Whole;

    public bool Overwrite { get; } = settings.IsOn(OverwriteFlag);

    /// <summary>Without the flag, a folder keeps the method that it recorded.</summary>
    public bool NamesIntervals { get; } = settings.Text(PowerOptions.IntervalsFlag with { Default = null }) is not null;

    public bool NamesExamples { get; } = settings.IsGiven(AnalysisOptions.ExamplesFlag);

    public SolverOptions Solver { get; } = SolverOptions.From(settings);

    public AnalysisOptions Analysis { get; } = new(settings);
}
