using System.Collections.Concurrent;
using System.Globalization;
using BoundedChoice.Data;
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
            return new Conjunction(text, semantics, [.. text.Split('+').Select(member => Parse(member, semantics))]);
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
        var plain = Array.Find(Registered, entry => entry.Name == parts[0]).Create?.Invoke(semantics)
            ?? throw new InputException(
                $"there is no model '{parts[0]}'. "
                    + $"The names are {string.Join(", ", Registered.Select(entry => entry.Name))}."
            );
        if (parts.Length == 1)
            return plain;
        if (plain is not LimitedConsideration consideration)
            throw new InputException($"'{text}': only cla and oc have variants.");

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
