using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Groups;

/// <summary>
/// A seeded permutation test of whether groups differ in the mean of a measure. The statistic is the sum of squares
/// between groups. Someone who is in several groups has those labels swapped among themselves; everyone else's are
/// shuffled together.
/// </summary>
internal sealed class GroupComparison
{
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
        Permutations = (int)
            Math.Clamp(Budget.PlannedPermutations / Math.Max(1, subjects.Count), LeastPermutations, MostPermutations);
    }

    /// <summary>How many people are in more than one group.</summary>
    public int Paired { get; }

    public int Permutations { get; }

    /// <summary>
    /// For each measure, given as a value for each subject. The observed split counts as one permutation, so none is 0.
    /// The correction is by each permutation's greatest share of variance explained (Westfall and Young 1993), which
    /// costs little where the measures are near copies.
    /// </summary>
    public PermutedP[] PValues(IReadOnlyList<double[]> measures)
    {
        var labels = (int[])groupOf.Clone();
        var standard = measures.Select(Standardised).ToList();
        var observed = standard.ConvertAll(measure => Spread(measure, labels) - 1e-12);
        var asExtreme = new int[measures.Count];
        var greatest = new double[Permutations];
        var random = SplitMix.Named(seed, "groups");
        for (var permutation = 0; permutation < Permutations; permutation++)
        {
            foreach (var block in blocks)
                Shuffle(labels, block, random);
            for (var measure = 0; measure < measures.Count; measure++)
            {
                var spread = Spread(standard[measure], labels);
                asExtreme[measure] += spread >= observed[measure] ? 1 : 0;
                greatest[permutation] = Math.Max(greatest[permutation], spread);
            }
        }

        return
        [
            .. observed.Zip(asExtreme, (own, count) =>
                new PermutedP(Share(count), Share(greatest.Count(spread => spread >= own)))
            ),
        ];

        double Share(int count) => (count + 1.0) / (Permutations + 1);
    }

    /// <summary>With mean 0 and a sum of squares of 1, unless it is constant.</summary>
    private static double[] Standardised(double[] measure)
    {
        var mean = measure.Average();
        var length = Math.Sqrt(measure.Sum(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(measure, value => length < 1e-9 ? 0 : (value - mean) / length);
    }

    private static void Shuffle(int[] labels, int[] places, SplitMix random)
    {
        for (var last = places.Length - 1; last > 0; last--)
        {
            var other = places[random.Below(last + 1)];
            (labels[places[last]], labels[other]) = (labels[other], labels[places[last]]);
        }
    }

    /// <summary>Σ sum² / size, which for a measure with mean 0 is the sum of squares between groups.</summary>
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

/// <summary>A p-value, and the same corrected for the other measures that were tested with it.</summary>
internal sealed record PermutedP(double Alone, double Corrected);
