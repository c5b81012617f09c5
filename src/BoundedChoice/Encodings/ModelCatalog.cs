using System.Collections.Concurrent;
using System.Globalization;
using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>The built-in models and axioms, by name.</summary>
public static class ModelCatalog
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

    /// <summary>The names of the six models that are analysed by default.</summary>
    public static IReadOnlyList<string> DefaultNames { get; } = ["rc", "rs-order", "rs-acyc", "rs-asym", "cla", "oc"];

    /// <summary>
    /// Reads a name such as <c>rs-acyc</c>, a variant such as <c>cla:floor=2</c>, a name with its own semantics such as
    /// <c>oc@complete</c>, or a conjunction such as <c>expansion+weak-warp</c>.
    /// </summary>
    /// <exception cref="InputException">The text names no model.</exception>
    public static ChoiceModel Parse(string text, Semantics semantics = Semantics.Definition)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Instances.GetOrAdd((text.Trim().ToLowerInvariant(), semantics), key => Create(key.Item1, key.Item2));
    }

    /// <summary>With the model's semantics, where that is not the usual one.</summary>
    internal static string NameOf(ChoiceModel model, Semantics usual) =>
        model.Semantics == usual || !model.HasPrimitives ? model.Name : $"{model.Name}@{NameOf(model.Semantics)}";

    internal static string NameOf(Semantics semantics) =>
        semantics switch
        {
            Semantics.Definition => "definition",
            Semantics.Essence => "essence",
            _ => "complete",
        };

    private static ChoiceModel Create(string text, Semantics semantics)
    {
        if (text.Contains('+'))
            return Conjoin(text, semantics);
        if (text.Split('@') is [var model, var reading])
        {
            return Enum.GetValues<Semantics>()
                .Where(each => NameOf(each) == reading)
                .Select(each => Parse(model, each))
                .FirstOrDefault()
                ?? throw new InputException(
                    $"'{reading}' in '{text}' is not a semantics. Use definition, essence or complete."
                );
        }

        var parts = text.Split(':');
        if (text != "rc" && PreferenceModel.Parse(text, semantics) is { } general)
            return general;
        var plain = Array.Find(Registered, entry => entry.Name == parts[0]).Create?.Invoke(semantics)
            ?? throw new InputException(
                $"there is no model '{parts[0]}'. "
                    + "The names are "
                    + $"{string.Join(", ", Registered.Select(entry => entry.Name).Union(PreferenceModel.Names))}."
            );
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

    private static Conjunction Conjoin(string text, Semantics semantics)
    {
        var members = Array.ConvertAll(text.Split('+'), member => Parse(member, semantics));
        if (Array.Find(members, member => member.ChoosesSets) is { } general)
        {
            throw new InputException(
                $"'{text}': {general.Name} cannot be joined with +, which is for models of one choice."
            );
        }
        return new Conjunction(text, semantics, members);
    }
}
