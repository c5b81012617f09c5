namespace BoundedChoice.Analysis.Types;

/// <summary>Imagined studies. A study is a number of people in each cell.</summary>
internal static class Studies
{
    /// <summary>So many subjects, drawn from cells with these weights.</summary>
    public static int[] Draw(double[] weights, int subjects, SplitMix random)
    {
        var ends = new double[weights.Length];
        var total = 0.0;
        for (var cell = 0; cell < ends.Length; cell++)
            ends[cell] = total += weights[cell];

        var counts = new int[weights.Length];
        for (var subject = 0; subject < subjects; subject++)
        {
            var found = ends.AsSpan().BinarySearch((1 - random.Fraction()) * total);
            counts[found < 0 ? ~found : found]++;
        }
        return counts;
    }

    /// <summary>As many people again, drawn from these with replacement.</summary>
    public static int[] Resample(int[] study, SplitMix random) =>
        Draw(Array.ConvertAll(study, count => (double)count), study.Sum(), random);
}
