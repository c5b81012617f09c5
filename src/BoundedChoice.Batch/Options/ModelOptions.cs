namespace BoundedChoice.Batch.Options;

/// <summary>Which models to use, and which of their primitives.</summary>
internal static class ModelOptions
{
    public static readonly Flag<string[]> Models = Flag.Names(
        "models",
        "A,B",
        "Names (see 'models'), variants (cla:floor=2), .choice files, or the lists paper, general and library. "
            + "Data with deferrals or sets get general."
    ) with
    {
        Default = ModelChoice.PaperNames,
        Spell = ModelChoice.Spell,
    };

    public static readonly Flag<Semantics> Reading = Flag.OneOf(
        "semantics",
        "Which reading of the models applies.",
        ("definition", Semantics.Definition),
        ("essence", Semantics.Essence),
        ("complete", Semantics.Complete)
    ) with
    {
        Default = "definition",
    };

    /// <summary>A results folder records the table, and not its path.</summary>
    public static readonly Flag<string> Attributes = Flag.Text(
        "attributes",
        "FILE",
        "For models that are given prices or the like: a table with a row for each item."
    ) with
    {
        Spell = _ => null,
    };

    public static readonly Flag<bool> All = Flag.Switch("all", "Every compatible primitive, dominated or not.");
    public static readonly Flag<bool> AcrossOrders = Flag.Switch(
        "across-orders",
        "Compare attention whatever the preference."
    );
    public static readonly Flag<long> Limit = Flag.Integer(
        "limit",
        "N",
        "The most primitives for one subject and model.",
        0
    );

    public static Selection SelectionIn(Settings settings) =>
        (settings.IsOn(All), settings.IsOn(AcrossOrders)) switch
        {
            (true, true) => throw new InputException(
                "--all lists dominated primitives too, so --across-orders cannot apply. Give one of them."
            ),
            (true, _) => Selection.All,
            (_, true) => Selection.UndominatedAcrossOrders,
            _ => Selection.Undominated,
        };
}
