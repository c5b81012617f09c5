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
                if (design.Repeats.Length == 0) known[representative.Key] = -1;
                else if (known.TryAdd(representative.Key, designs.Count)) designs.Add(representative);
                numbers[subject] = known[design.Key] = known[representative.Key];
            }
        }
    }

    public IReadOnlyList<Design> Designs => designs;

    /// <summary>The number of a subject's design; -1 for a subject with no real choice.</summary>
    public int this[int subject] => numbers[subject];
}
