using BoundedChoice.Data;

namespace BoundedChoice.Analysis;

/// <summary>The distinct designs of a dataset, up to relabelling, numbered in order of first appearance.</summary>
internal sealed class DesignIndex
{
    private readonly List<Design> designs = [];
    private readonly int[] numbers;

    public DesignIndex(IReadOnlyList<Subject> subjects)
    {
        var known = new Dictionary<string, int>();
        numbers = new int[subjects.Count];
        for (var subject = 0; subject < numbers.Length; subject++)
        {
            var design = Design.Of(subjects[subject]);
            if (!known.TryGetValue(design.Key, out numbers[subject]))
            {
                var representative = design.Representative();
                if (design.Repeats.Length == 0)
                    known[representative.Key] = -1;
                else if (known.TryAdd(representative.Key, designs.Count))
                    designs.Add(representative);
                numbers[subject] = known[design.Key] = known[representative.Key];
            }
        }
    }

    /// <summary>The number of a subject's design; -1 for a subject with no real choice.</summary>
    public int this[int subject] => numbers[subject];

    /// <summary>
    /// A plan for each design. The designs share one budget in proportion to their subjects, which is how their errors
    /// weigh on the mean.
    /// </summary>
    /// <param name="plan">Makes a plan from a design and the fraction of the budget that it gets.</param>
    /// <param name="backendCost">How many times dearer the back end is than the default.</param>
    public List<AreaPlan> Plans(Func<Design, double, AreaPlan> plan, int backendCost)
    {
        var subjects = numbers.Where(number => number >= 0).CountBy(number => number).ToDictionary();
        var total = (double)subjects.Values.Sum();
        return [.. designs.Select((design, number) => plan(design, subjects[number] / total / backendCost))];
    }
}
