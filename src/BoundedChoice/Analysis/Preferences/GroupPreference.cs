using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Preferences;

/// <summary>How many of those who saw two items are revealed to prefer each.</summary>
/// <param name="First">The number of the item whose label comes first.</param>
/// <param name="Second">That of the other.</param>
/// <param name="Subjects">Those who saw both.</param>
/// <param name="PreferFirst">Those who are known to prefer the first.</param>
/// <param name="PreferSecond">Those who are known to prefer the second.</param>
/// <param name="Stop">Why that is not known of some.</param>
internal sealed record PairMargin(
    int First,
    int Second,
    int Subjects,
    int PreferFirst,
    int PreferSecond,
    StopReason Stop
)
{
    /// <summary>The difference as a share of the subjects, with the 95% interval of Bonett and Price (2012).</summary>
    public Estimate? Margin
    {
        get
        {
            if (Stop != StopReason.None)
                return null;
            var (first, second) = ((PreferFirst + 1.0) / (Subjects + 2), (PreferSecond + 1.0) / (Subjects + 2));
            var centre = first - second;
            var error = 1.959963984540054 * Math.Sqrt((first + second - centre * centre) / (Subjects + 2));
            return new(
                (PreferFirst - PreferSecond) / (double)Subjects,
                Math.Max(-1, centre - error),
                Math.Min(1, centre + error)
            );
        }
    }
}

/// <summary>
/// What some subjects as a whole prefer under one model. Only its preference counts, and no other relation.
/// </summary>
internal sealed class GroupPreference
{
    public GroupPreference(IReadOnlyList<SubjectResult> all, int model)
    {
        var subjects = all.Where(subject => !subject.IsTooLarge).ToList();
        Items = [.. subjects.SelectMany(subject => subject.Alternatives).Distinct().Order(Labels.Order)];
        var numbers = Items.Index().ToDictionary(item => item.Item, item => item.Index);
        People = subjects.ConvertAll(subject =>
            Of(subject.Models[model], [.. subject.Alternatives.Select(label => numbers[label])])
        );
    }

    /// <summary>The labels, in order.</summary>
    public string[] Items { get; }

    public List<Person> People { get; }

    /// <summary>Why someone's preference is not known.</summary>
    public StopReason Stop => People.Select(person => person.Stop).Foremost();

    /// <summary>The pairs that someone saw, in order.</summary>
    public List<PairMargin> Pairs => field ??= FindPairs();

    /// <summary>
    /// An item's margin over the others that a subject saw, as a mean over those who saw it. As for a pair, the interval
    /// adds one person at each extreme, so that it has a width where all agree.
    /// </summary>
    public Estimate? MeanMargin(int item)
    {
        List<double> margins =
        [
            .. from person in People
            where person.Saw.Length > 1 && person.Saw.Contains(item)
            let lead = person.Prefers.Count(pair => pair.Better == item)
                - person.Prefers.Count(pair => pair.Worse == item)
            select lead / (person.Saw.Length - 1.0),
        ];
        if (margins.Count < 2 || Estimate.OfMean([-1, 1, .. margins]) is not { } wider)
            return null;
        return new(margins.Average(), Math.Max(-1, wider.Low), Math.Min(1, wider.High));
    }

    private static Person Of(ModelResult result, int[] saw)
    {
        var facts = result.Revealed is { IsKnown: true } known ? known.Value : [];
        var prefers = facts
            .Where(fact => fact.Kind == FactKind.Prefers)
            .Select(fact => (saw[fact.First], saw[fact.Second]));
        return new Person(saw, [.. prefers], result.Revealed?.Stop ?? StopReason.None);
    }

    private List<PairMargin> FindPairs()
    {
        var wins = People.SelectMany(person => person.Prefers).CountBy(pair => pair).ToDictionary();
        var seen =
            from alike in People.GroupBy(person => (string.Join(' ', person.Saw), person.Stop))
            let count = alike.Count()
            from first in alike.First().Saw
            from second in alike.First().Saw
            where first < second
            group (Count: count, alike.Key.Stop) by (First: first, Second: second);
        return
        [
            .. from pair in seen
            orderby pair.Key
            select new PairMargin(
                pair.Key.First,
                pair.Key.Second,
                pair.Sum(some => some.Count),
                wins.GetValueOrDefault(pair.Key),
                wins.GetValueOrDefault((pair.Key.Second, pair.Key.First)),
                pair.Select(some => some.Stop).Foremost()
            ),
        ];
    }

    /// <summary>The numbers of the items that a subject saw, and what they are revealed to prefer.</summary>
    internal sealed record Person(int[] Saw, (int Better, int Worse)[] Prefers, StopReason Stop);
}
