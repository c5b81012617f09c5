using BoundedChoice.Data;

namespace BoundedChoice.Analysis;

/// <summary>The distinct designs of a dataset, up to relabelling, numbered in order of first appearance.</summary>
internal sealed class DesignIndex
{
    private readonly List<Design> designs = [];
    private readonly Dictionary<string, int> known = [];
    private readonly int[] numbers;

    public DesignIndex(IReadOnlyList<Subject> subjects)
    {
        numbers = new int[subjects.Count];
        for (var subject = 0; subject < numbers.Length; subject++)
        {
            numbers[subject] = NumberOf(Design.Of(subjects[subject]));
        }
    }

    /// <summary>By number, a representative.</summary>
    public IReadOnlyList<Design> Designs => designs;

    /// <summary>The number of a subject's design; -1 for a subject with no real choice.</summary>
    public int this[int subject] => numbers[subject];

    /// <summary>
    /// A plan for each design. The designs share one budget in proportion to their subjects, which is how their errors
    /// weigh on the mean.
    /// </summary>
    /// <param name="sampling">What the user asked for.</param>
    /// <param name="backendCost">How many times dearer the back end is than the default.</param>
    public List<AreaPlan> Plans(Sampling sampling, int backendCost)
    {
        var subjects = numbers.Where(number => number >= 0).CountBy(number => number).ToDictionary();
        var total = (double)subjects.Values.Sum();
        return [.. designs.Select((design, number) => sampling.Plan(design, subjects[number] / total / backendCost))];
    }

    private int NumberOf(Design design)
    {
        if (design.Repeats.Length == 0)
            return -1;
        if (known.TryGetValue(design.Key, out var number))
            return number;
        var representative = design.Representative();
        if (known.TryAdd(representative.Key, designs.Count))
            designs.Add(representative);
        return known[design.Key] = known[representative.Key];
    }
}
