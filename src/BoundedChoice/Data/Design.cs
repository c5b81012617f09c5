using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;

namespace BoundedChoice.Data;

/// <summary>The menus that an experiment shows, without the choices. A menu may be shown more than once.</summary>
public sealed class Design
{
    private Design(ImmutableArray<string> alternatives, Domain domain, int[] repeats)
    {
        Alternatives = alternatives;
        Domain = domain;
        Repeats = repeats;
    }

    /// <summary>The labels of the alternatives.</summary>
    public ImmutableArray<string> Alternatives { get; }

    /// <summary>The distinct menus.</summary>
    public Domain Domain { get; }

    /// <summary>How often each menu of the domain is shown.</summary>
    internal int[] Repeats { get; }

    /// <summary>The number of ways to answer.</summary>
    internal BigInteger PossibleSubjects =>
        Domain
            .Menus.Index()
            .GroupBy(menu => menu.Item.Count, menu => Repeats[menu.Index])
            .Aggregate(BigInteger.One, (product, size) => product * BigInteger.Pow(size.Key, size.Sum()));

    /// <summary>Equal for designs with the same numbered menus and repeats, whatever their labels.</summary>
    internal string Key =>
        field ??=
            $"{Domain.Items}:"
            + string.Join(' ', Domain.Menus.Select((menu, index) => $"{menu.Bits:x}*{Repeats[index]}"));

    /// <summary>
    /// Reads <c>4</c> (every menu of two or more out of 4 alternatives) or <c>5:2,4,5</c> (menus of those sizes only).
    /// </summary>
    /// <exception cref="InputException">The text is not of that form, or the design is past a limit.</exception>
    public static Design Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parts = text.Split(':', 2);
        var items = Number(parts[0], 2, Subject.MostAlternatives, "the number of alternatives");
        var sizes =
            parts.Length == 1
                ? Enumerable.Range(2, items - 1)
                : parts[1].Split(',').Select(size => Number(size, 2, items, "a menu size")).Distinct();
        var menus = sizes.SelectMany(size => Subsets(items, size)).Take(Subject.MostObservations + 1).ToArray();
        if (menus.Length > Subject.MostObservations)
        {
            throw new InputException(
                $"design '{text}' has more than {Subject.MostObservations} menus, the limit for a subject. "
                    + $"Name fewer sizes, as in {items}:2."
            );
        }

        var labels = Enumerable
            .Range(0, items)
            .Select(item => items <= 26 ? $"{(char)('a' + item)}" : $"x{item + 1:00}");
        return new Design([.. labels], new Domain(items, menus), [.. menus.Select(_ => 1)]);

        int Number(string word, int least, int most, string what) =>
            int.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
                ? value
                : throw new InputException(
                    $"design '{text}': {what} must be a whole number from {least} to {most}. "
                        + "Write a design as 4 or 5:2,4,5."
                );
    }

    /// <summary>The design that a subject answered.</summary>
    public static Design Of(Subject subject)
    {
        ArgumentNullException.ThrowIfNull(subject);
        var profile = Profile.Of(subject);
        var repeats = new int[profile.Domain.Menus.Length];
        foreach (var (menu, _, count) in profile.Choices())
            repeats[menu] += count;
        return new Design(subject.Alternatives, profile.Domain, repeats);
    }

    /// <summary>
    /// The same design, renumbered so that designs which differ only by a relabelling have one <see cref="Key"/>.
    /// </summary>
    internal Design Representative()
    {
        var maps = Symmetry.Of(Domain).Maps;
        var (best, repeats) = (maps[0], RepeatsUnder(maps[0]));
        if (Repeats.Any(count => count != Repeats[0]))
        {
            foreach (var map in maps)
            {
                if (RepeatsUnder(map) is var other && other.SequenceCompareTo(repeats) > 0)
                    (best, repeats) = (map, other);
            }
        }
        return new Design([.. best.Items.Select(item => Alternatives[item])], best.Source, repeats);

        int[] RepeatsUnder(Relabelling map) => Array.ConvertAll(map.Menus, menu => Repeats[menu]);
    }

    internal Design Repeated(int times) => new(Alternatives, Domain, Array.ConvertAll(Repeats, count => count * times));

    /// <summary>Each showing of each menu, in order.</summary>
    internal IEnumerable<ItemSet> Showings() =>
        Domain.Menus.SelectMany((menu, index) => Enumerable.Repeat(menu, Repeats[index]));

    private static IEnumerable<ItemSet> Subsets(int items, int size) =>
        size == 0
            ? [default]
            : Enumerable
                .Range(size - 1, items - size + 1)
                .SelectMany(top => Subsets(top, size - 1), (top, rest) => rest | ItemSet.Of(top));
}
