using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>The models and axioms that have encodings of their own, by name.</summary>
internal static class BuiltInModels
{
    private static readonly (string Name, Func<Semantics, ChoiceModel> Create)[] Registered =
    [
        ("rc", semantics => new RationalChoice(semantics)),
        ("rs-order", semantics => new Shortlisting(RationaleClass.Order, semantics)),
        ("rs-acyc", semantics => new Shortlisting(RationaleClass.Acyclic, semantics)),
        ("rs-asym", semantics => new Shortlisting(RationaleClass.Asymmetric, semantics)),
        ("cla", semantics => new LimitedConsideration(FilterKind.Attention, semantics)),
        ("oc", semantics => new LimitedConsideration(FilterKind.Competition, semantics)),
        ("swaps", semantics => new Swaps(semantics)),
        ("warp", _ => new Warp()),
        ("expansion", _ => new Expansion()),
        ("weak-warp", _ => new WeakWarp()),
    ];

    private static readonly ConcurrentDictionary<(string, Semantics), ChoiceModel> Instances = new();

    public static IEnumerable<string> Names => Registered.Select(entry => entry.Name).Union(PreferenceModel.Names);

    /// <param name="text">One of the names in lower case, with any variants.</param>
    /// <param name="semantics">The reading of its conditions.</param>
    public static ChoiceModel Get(string text, Semantics semantics) =>
        Instances.GetOrAdd((text, semantics), key => Create(key.Item1, key.Item2));

    private static ChoiceModel Create(string text, Semantics semantics)
    {
        var parts = text.Split(':');
        if (text != "rc" && PreferenceModel.Parse(text, semantics) is { } general)
            return general;
        var plain = Array.Find(Registered, entry => entry.Name == parts[0]).Create(semantics);
        if (parts.Length == 1)
            return plain;
        if (plain is not LimitedConsideration consideration)
            throw new InputException($"'{text}': {parts[0]} has no variants.");

        var variants = new Dictionary<string, int>();
        foreach (var part in parts.Skip(1))
        {
            if (
                part.Split('=') is not [("floor" or "wide") and var name, var number]
                || !int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
                || !variants.TryAdd(name, value)
            )
            {
                throw new InputException($"'{text}': write a variant as cla:floor=2, oc:wide=3 or cla:floor=2:wide=3.");
            }
        }
        return new LimitedConsideration(
            consideration.Filter,
            semantics,
            variants.GetValueOrDefault("floor"),
            variants.GetValueOrDefault("wide")
        );
    }
}
