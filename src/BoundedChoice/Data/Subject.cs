using System.Collections.Immutable;

namespace BoundedChoice.Data;

/// <summary>One choice from one menu.</summary>
/// <param name="Menu">The alternatives on offer.</param>
/// <param name="Choice">The alternative chosen, a member of the menu.</param>
public readonly record struct Observation(ItemSet Menu, int Choice);

/// <summary>One person's choices. Alternative i of a menu or a primitive is <c>Alternatives[i]</c>.</summary>
public sealed class Subject
{
    internal const int MostAlternatives = 64;
    internal const int MostObservations = 100_000;

    internal Subject(
        string id,
        ImmutableArray<string> alternatives,
        ImmutableArray<Observation> observations,
        int dropped = 0
    )
    {
        Id = id;
        Alternatives = alternatives;
        Observations = observations;
        Dropped = dropped;
    }

    /// <summary>The subject's name in its dataset.</summary>
    public string Id { get; }

    /// <summary>The labels of the union of the subject's menus, sorted.</summary>
    public ImmutableArray<string> Alternatives { get; }

    /// <summary>The choices, in the order given. A menu may repeat.</summary>
    public ImmutableArray<Observation> Observations { get; }

    /// <summary>How many rows were left out because they hold no choice.</summary>
    public int Dropped { get; }

    /// <summary>
    /// The treatment, session or domain that the choices belong to; null unless the file was read in groups.
    /// </summary>
    public string? Group { get; private init; }

    /// <summary>Builds a subject from labelled choices. Labels are compared exactly.</summary>
    /// <exception cref="InputException">A choice is not in its menu, or the subject is past a limit.</exception>
    public static Subject Create(string id, IEnumerable<(string[] Menu, string Choice)> choices)
    {
        ArgumentNullException.ThrowIfNull(id);
        var rows = choices.ToList();
        var labels = rows.SelectMany(row => row.Menu).Distinct().Order(Labels.Order).ToImmutableArray();
        if (labels.Length > MostAlternatives || rows.Count > MostObservations)
        {
            throw new InputException(
                $"subject {id} is past the limit of {MostAlternatives} alternatives and {MostObservations} "
                    + "observations."
            );
        }

        return new Subject(id, labels, [.. rows.Select(row => Observe(row.Menu, row.Choice))]);

        Observation Observe(string[] menu, string choice)
        {
            if (!menu.Contains(choice))
            {
                throw new InputException(
                    $"subject {id} chooses '{choice}', which is not in the menu {{{string.Join(",", menu)}}}."
                );
            }
            var items = menu.Aggregate(default(ItemSet), (set, label) => set | ItemSet.Of(labels.IndexOf(label)));
            return new Observation(items, labels.IndexOf(choice));
        }
    }

    /// <summary>
    /// The subject that these observations alone make: it has only the alternatives that they mention.
    /// </summary>
    internal Subject Restrict(IEnumerable<Observation> kept) =>
        Create(
            Id,
            kept.Select(observation =>
                (
                    Array.ConvertAll(observation.Menu.ToArray(), item => Alternatives[item]),
                    Alternatives[observation.Choice]
                )
            )
        );

    internal Subject InGroup(string? group) =>
        group is null ? this : new(Id, Alternatives, Observations, Dropped) { Group = group };
}
