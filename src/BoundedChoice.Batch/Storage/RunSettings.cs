using BoundedChoice.Batch.Options;

namespace BoundedChoice.Batch.Storage;

/// <summary>How a folder was made. Results made in different ways are never mixed.</summary>
internal sealed record RunSettings(int FormatVersion, SortedDictionary<string, string> Options, int Shard, int Shards)
{
    /// <summary>
    /// Raise this with any change to the columns or the state of a released format, and migrate the older folders.
    /// </summary>
    public const int CurrentFormat = 4;

    /// <summary>These change what is made of the work, and none of the work that is there.</summary>
    private static readonly string[] Presentation =
    [
        PowerOptions.IntervalsFlag.Name,
        PowerOptions.Effort.Name,
        AnalysisOptions.NoLists.Name,
        AnalysisOptions.NoNoise.Name,
        AnalysisOptions.NoPredict.Name,
    ];

    /// <summary>
    /// Whether the work was begun before format 3. It then goes on writing long lists in full.
    /// </summary>
    public bool IsInherited
    {
        get => field || FormatVersion < 3;
        init;
    }

    [JsonIgnore]
    public Shard Part => new(Shard, Shards);

    [JsonIgnore]
    public bool IsWhole => Shards == 1;

    public AnalysisOptions Analysis(int threads = 1) =>
        new(
            new Settings(name =>
                name == SolverOptions.ThreadsFlag.Name ? $"{threads}" : Options.GetValueOrDefault(name)
            ),
            isRecorded: true
        );

    /// <summary>The first option that makes the work differ, in words; null if none does.</summary>
    public string? OptionDifference(RunSettings other, params string[] ignored)
    {
        string[] idle = Options.ContainsKey(AnalysisOptions.CountAll.Name)
            ? []
            : [AnalysisOptions.CountAllLimitFlag.Name];
        foreach (var name in Options.Keys.Union(other.Options.Keys).Except(Presentation).Except(idle).Except(ignored))
        {
            var own = Options.GetValueOrDefault(name);
            var others = other.Options.GetValueOrDefault(name);
            if (own == others || (IsPaper(name, own) && IsPaper(name, others)))
                continue;
            if (!name.StartsWith(ModelChoice.TextPrefix, StringComparison.Ordinal))
                return $"--{name} {own ?? "unset"}, not {others ?? "unset"}";

            // A text that only one has belongs to a model that only one names, and --models tells of that.
            if (own is not null && others is not null && !ModelChoice.MeanTheSame(name, own, others))
                return $"another text of {name[ModelChoice.TextPrefix.Length..]}";
        }
        return null;
    }

    public string? Difference(RunSettings other) =>
        OptionDifference(other) ?? (Part == other.Part ? null : $"--shard {Part}");

    /// <summary>The default differs from these only on some datasets, which the planner looks at one by one.</summary>
    private static bool IsPaper(string option, string? value) =>
        option == ModelOptions.Models.Name && value is ModelChoice.Paper or ModelChoice.PaperNames;
}

/// <summary>One dataset of a folder, and where its work is kept.</summary>
/// <param name="Name">Its name in the tables. Nothing in its work depends on it.</param>
/// <param name="Sha256">The hash of its content, or <see cref="Unread"/>.</param>
/// <param name="Block">Which part of its subjects a shard takes, from 0.</param>
/// <param name="Work">The name of its <see cref="WorkLog"/>.</param>
internal sealed record PlannedDataset(string Name, string Sha256, int Block, string Work)
{
    public const string Unread = "unreadable";
}
