using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Options;

/// <summary>
/// The options of a batch that can change its tables. They are recorded, and never mixed in one folder.
/// </summary>
internal sealed class AnalysisOptions
{
    private static readonly Flag<long> LimitFlag = ModelOptions.Limit with { Default = "10000" };
    private static readonly Flag<bool> CountAll = Flag.Switch(
        "count-all",
        "Also count the compatible primitives, dominated or not."
    );
    private static readonly Flag<long> CountAllLimitFlag = Flag.Integer(
        "count-all-limit",
        "N",
        "Where that count stops.",
        0
    ) with
    {
        Default = "1000000",
    };
    private static readonly Flag<bool> NoPrimitives = Flag.Switch(
        "no-primitives",
        "Count the primitives, but leave primitives.csv empty."
    );
    private static readonly Flag<bool> NoPower = Flag.Switch(
        "no-power",
        "Score no random subjects, and leave power.csv empty."
    );

    public static readonly Flag<bool> NoNoise = Flag.Switch("no-noise", "Make no noise test, and leave noise.csv out.");

    public static readonly Flag[] Flags =
    [
        ModelOptions.Models,
        ModelOptions.Reading,
        SolverOptions.BackendFlag,
        SolverOptions.TimeoutFlag,
        LimitFlag,
        ModelOptions.AcrossOrders,
        CountAll,
        CountAllLimitFlag,
        NoPrimitives,
        NoPower,
        NoNoise,
        .. PowerOptions.Flags,
        .. InputOptions.Flags,
    ];

    public AnalysisOptions(Settings settings)
    {
        Semantics = settings.Get(ModelOptions.Reading);
        Models = ModelOptions.ModelsIn(settings);
        Selection = ModelOptions.SelectionIn(settings);
        Limit = settings.Get(LimitFlag);
        CountAllLimit = settings.IsOn(CountAll) ? settings.Get(CountAllLimitFlag) : null;
        ListsPrimitives = !settings.IsOn(NoPrimitives);
        MeasuresPower = !settings.IsOn(NoPower);
        TestsNoise = !settings.IsOn(NoNoise);
        Power = PowerOptions.From(settings);
        Input = InputOptions.From(settings);
        foreach (var flag in Flags)
        {
            if (settings.Text(flag) is { } text && flag.Spell(text) is { } spelt)
                Recorded[flag.Name] = spelt;
        }
    }

    public Semantics Semantics { get; }

    public ChoiceModel[] Models { get; }

    public Selection Selection { get; }

    public long Limit { get; }

    /// <summary>Null unless the compatible primitives are counted.</summary>
    public long? CountAllLimit { get; }

    public bool ListsPrimitives { get; }

    public bool MeasuresPower { get; }

    public bool TestsNoise { get; }

    public PowerOptions Power { get; }

    public InputOptions Input { get; }

    /// <summary>
    /// Each option in one spelling, with the defaults written out so that a later default cannot change them.
    /// </summary>
    public SortedDictionary<string, string> Recorded { get; } = new(StringComparer.Ordinal);
}
