namespace BoundedChoice.Batch.Options;

/// <summary>
/// The options of a batch that can change its tables. They are recorded, and never mixed in one folder.
/// </summary>
internal sealed class AnalysisOptions
{
    private const long UsualExamples = 10;

    private static readonly Flag<long> LimitFlag = ModelOptions.Limit with { Default = "10000" };
    public static readonly Flag<long> ExamplesFlag = Flag.Integer(
        "examples",
        "N",
        "How many primitives to write where there are more than the limit. "
            + $"By default {UsualExamples}, or with --limit as many as that.",
        0
    );

    public static readonly Flag<bool> CountAll = Flag.Switch(
        "count-all",
        "Also count the compatible primitives, dominated or not."
    );
    public static readonly Flag<long> CountAllLimitFlag = Flag.Integer(
        "count-all-limit",
        "N",
        "Where that count stops. By default it is exact.",
        0
    );
    private static readonly Flag<bool> NoPrimitives = Flag.Switch(
        "no-primitives",
        "Count the primitives, but leave primitives.csv empty."
    );
    public static readonly Flag<bool> NoLists = Flag.Switch(
        "no-lists",
        "Leave out the lists of primitives and their counts. A later run can add them."
    );
    private static readonly Flag<bool> NoPower = Flag.Switch(
        "no-power",
        "Score no random subjects, and leave power.csv empty."
    );

    public static readonly Flag<bool> NoNoise = Flag.Switch(
        "no-noise",
        "Test no model against noise, and leave types.csv and noise.csv out."
    );

    public static readonly Flag<bool> NoPredict = Flag.Switch(
        "no-predict",
        "Make no held-out predictions, and leave predict.csv out."
    );

    public static readonly Flag[] Flags =
    [
        ModelOptions.Models,
        ModelOptions.Reading,
        ModelOptions.Attributes,
        SolverOptions.BackendFlag,
        SolverOptions.TimeoutFlag,
        LimitFlag,
        ExamplesFlag,
        ModelOptions.AcrossOrders,
        CountAll,
        CountAllLimitFlag,
        NoLists,
        NoPrimitives,
        NoPower,
        NoNoise,
        NoPredict,
        .. PowerOptions.Flags,
        .. InputOptions.Flags,
    ];

    /// <param name="settings">The options.</param>
    /// <param name="isRecorded">Whether they come from a results folder.</param>
    public AnalysisOptions(Settings settings, bool isRecorded = false)
    {
        Semantics = settings.Get(ModelOptions.Reading);
        // A folder records the default as the paper's six names, and those six, if they were asked for, as "paper".
        var areSixNames =
            settings.Text(ModelOptions.Models) is { } names
            && ModelOptions.Models.Spell(names) == ModelChoice.PaperNames;
        Choice = isRecorded && areSixNames ? new ModelChoice(null, Semantics) : ModelChoice.From(settings);
        Models = Choice.For(default);
        Selection = ModelOptions.SelectionIn(settings);
        Limit = settings.Get(LimitFlag);
        CountAllLimit = settings.IsOn(CountAll) ? settings.FindValue(CountAllLimitFlag) ?? long.MaxValue : null;
        FindsLists = !settings.IsOn(NoLists);
        ListsPrimitives = !settings.IsOn(NoPrimitives);
        MeasuresPower = !settings.IsOn(NoPower);
        TestsNoise = !settings.IsOn(NoNoise);
        Predicts = !settings.IsOn(NoPredict);
        Power = PowerOptions.From(settings);
        Input = InputOptions.From(settings);
        foreach (var flag in Flags)
        {
            if (settings.Text(flag) is { } text && flag.Spell(text) is { } spelt)
                Recorded[flag.Name] = spelt;
        }
        foreach (var (option, text) in Choice.Texts)
            Recorded[option] = text;

        var isThinned = !isRecorded && settings.Text(ModelOptions.Limit) is null;
        Examples = settings.FindValue(ExamplesFlag) ?? (isThinned ? UsualExamples : long.MaxValue);
        if (Examples != long.MaxValue)
            Recorded[ExamplesFlag.Name] = $"{Examples}";
        if (areSixNames && !isRecorded && settings.IsGiven(ModelOptions.Models))
            Recorded[ModelOptions.Models.Name] = ModelChoice.Paper;
    }

    public Semantics Semantics { get; }

    public ModelChoice Choice { get; }

    /// <summary>Those for single choices, unless these are the options <see cref="For"/> a dataset.</summary>
    public ChoiceModel[] Models { get; private set; }

    public Selection Selection { get; }

    public long Limit { get; }

    /// <summary>How many primitives are written of a list that passes the limit.</summary>
    public long Examples { get; }

    /// <summary>Null unless the compatible primitives are counted.</summary>
    public long? CountAllLimit { get; }

    public bool FindsLists { get; }

    /// <summary>Whether the lists that are found are written, and not only counted.</summary>
    public bool ListsPrimitives { get; }

    public bool MeasuresPower { get; }

    public bool TestsNoise { get; }

    public bool Predicts { get; }

    public PowerOptions Power { get; }

    public InputOptions Input { get; }

    /// <summary>
    /// Each option in one spelling, with the defaults written out so that a later default cannot change them.
    /// </summary>
    public SortedDictionary<string, string> Recorded { get; } = new(StringComparer.Ordinal);

    public AnalysisOptions For(DataShape shape)
    {
        var own = (AnalysisOptions)MemberwiseClone();
        own.Models = Choice.For(shape);
        return own;
    }

    /// <summary>What found the answers, given the solver that was loaded.</summary>
    public string Credit(string library) => Text.Credit.Search(Recorded[SolverOptions.BackendFlag.Name], library);

    /// <summary>With the model's semantics, where it has one of its own.</summary>
    public string NameOf(ChoiceModel model) => ModelCatalog.NameOf(model, Semantics);
}
