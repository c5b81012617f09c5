namespace BoundedChoice.Analysis;

/// <summary>
/// A seeded permutation test of whether groups differ in the mean of a measure. The statistic is the sum of squares
/// between groups. Someone who is in several groups has those labels swapped among themselves; everyone else's are
/// shuffled together.
/// </summary>
internal sealed class GroupComparison
{
    private const double Budget = 4e6;

    // The least p-value has to stay far below 5% divided by the number of tests.
    private const int LeastPermutations = 1999;
    private const int MostPermutations = 9999;

    private readonly int[] groupOf;
    private readonly int[] sizes;
    private readonly List<int[]> blocks;
    private readonly long seed;

    public GroupComparison(IReadOnlyList<SubjectResult> subjects, long seed)
    {
        this.seed = seed;
        var names = subjects
            .Select(subject => subject.Group)
            .Distinct()
            .Index()
            .ToDictionary(name => name.Item ?? "", name => name.Index);
        groupOf = [.. subjects.Select(subject => names[subject.Group ?? ""])];
        sizes = new int[names.Count];
        foreach (var group in groupOf)
            sizes[group]++;

        var people = Enumerable
            .Range(0, subjects.Count)
            .GroupBy(place => subjects[place].Id)
            .Select(person => person.ToArray())
            .ToList();
        Paired = people.Count(person => person.Length > 1);
        blocks =
        [
            .. people.Where(person => person.Length > 1),
            [.. people.Where(person => person.Length == 1).Select(person => person[0])],
        ];
        Permutations = (int)Math.Clamp(Budget / Math.Max(1, subjects.Count), LeastPermutations, MostPermutations);
    }

    /// <summary>How many people are in more than one group.</summary>
    public int Paired { get; }

    public int Permutations { get; }

    /// <summary>
    /// For each measure, given as a value for each subject. The observed split counts as one permutation, so none is 0.
    /// </summary>
    public double[] PValues(IReadOnlyList<double[]> measures)
    {
        var labels = (int[])groupOf.Clone();
        var observed = measures.Select(measure => Spread(measure, labels)).ToList();
        var asExtreme = new int[measures.Count];
        var random = SplitMix.Named(seed, "groups");
        for (var permutation = 0; permutation < Permutations; permutation++)
        {
            foreach (var block in blocks)
                Shuffle(labels, block, random);
            for (var measure = 0; measure < measures.Count; measure++)
            {
                if (Spread(measures[measure], labels) >= observed[measure] * (1 - 1e-12))
                    asExtreme[measure]++;
            }
        }
        return Array.ConvertAll(asExtreme, count => (count + 1.0) / (Permutations + 1));
    }

    private static void Shuffle(int[] labels, int[] places, SplitMix random)
    {
        for (var last = places.Length - 1; last > 0; last--)
        {
            var other = places[random.Below(last + 1)];
            (labels[places[last]], labels[other]) = (labels[other], labels[places[last]]);
        }
    }

    /// <summary>Σ sum² / size, which differs from the sum of squares between groups by a constant.</summary>
    private double Spread(double[] measure, int[] labels)
    {
        var sums = new double[sizes.Length];
        for (var subject = 0; subject < measure.Length; subject++)
            sums[labels[subject]] += measure[subject];
        var spread = 0.0;
        for (var group = 0; group < sums.Length; group++)
            spread += sums[group] * sums[group] / sizes[group];
        return spread;
    }
}
