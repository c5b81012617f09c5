using System.Runtime.Intrinsics;

namespace BoundedChoice.Analysis.Types;

/// <summary>
/// Each component's chance of each cell, as some simulated people show it, and the mixtures of those. A component lies
/// in one stratum, so each stratum has a mixture of its own.
/// </summary>
internal sealed class CellChances
{
    private const int EmSteps = 300;

    /// <summary>So much of each component is all of them together, so that no one subject can decide a fit.</summary>
    private const double ShareOfAll = 0.02;

    // Within a band, a component's frequencies are drawn towards those of its kind, as if by so many more people. Given
    // the rational score, the level of noise says little more of a rational person, and much of a follower.
    private const double BorrowedByRational = 40;
    private const double BorrowedByFollowers = 4;
    private const double BorrowedByKind = 2;

    // By cell and component. The vectors have a fixed width, so that sums round alike on every machine.
    private readonly Vector256<float>[][] chances;

    /// <param name="people">By component and cell, how many were drawn.</param>
    public CellChances(Cells cells, List<Component> components, List<int[]> people)
    {
        var counts = components
            .Zip(people)
            .ToDictionary(each => each.First, each => Array.ConvertAll(each.Second, count => (double)count));

        var all = Sum(counts.Values);
        var inBands = WithinBands(cells, all, Array.ConvertAll(all, _ => 1.0), 1e-3);
        var ofKinds = counts
            .GroupBy(entry => entry.Key.Kind, entry => entry.Value)
            .ToDictionary(kind => kind.Key, kind => WithinBands(cells, Sum(kind), inBands, BorrowedByKind));

        chances = Array.ConvertAll(all, _ => NewWeights(components.Count));
        var inStratum = Enumerable.Range(0, all.Length).ToLookup(cells.StratumOf);
        foreach (var (place, component) in components.Index())
        {
            var own = counts[component];
            var borrowed = component.Strength == 0 ? BorrowedByRational : BorrowedByFollowers;
            var within = WithinBands(cells, own, ofKinds[component.Kind], borrowed);
            var (bands, total) = (BandTotals(cells, own), Math.Max(1, own.Sum()));
            var everyone = inStratum[component.Stratum].Sum(cell => all[cell] + 1);
            foreach (var cell in inStratum[component.Stratum])
            {
                var chance = within[cell] * bands[cell] / total;
                Floats(chances[cell])[place] = (float)(
                    (1 - ShareOfAll) * chance + ShareOfAll * (all[cell] + 1) / everyone
                );
            }
        }
    }

    /// <summary>By cell, its chance under these weights of the components.</summary>
    public double[] Mix(float[] weights)
    {
        var packed = Pack(weights);
        return Array.ConvertAll(chances, row => (double)Dot(row, packed));
    }

    /// <summary>By component, the chance that someone in this cell is from it.</summary>
    public float[] Posterior(float[] weights, int cell)
    {
        var total = Dot(chances[cell], Pack(weights));
        return [.. weights.Select((weight, component) => weight * Floats(chances[cell])[component] / total)];
    }

    /// <summary>The weights after a fixed number of EM steps. One that starts at 0 stays there.</summary>
    /// <param name="subjects">By cell.</param>
    /// <param name="start">By component.</param>
    /// <param name="held">If given, 1 for each component of a set whose total weight stays as it starts.</param>
    public (float[] Weights, double LogLikelihood) Fit(int[] subjects, float[] start, float[]? held = null)
    {
        var weights = Pack(start);
        int[] cells = [.. Enumerable.Range(0, subjects.Length).Where(cell => subjects[cell] > 0)];
        float total = subjects.Sum();
        Improve(
            weights,
            Array.ConvertAll(cells, cell => chances[cell]),
            Array.ConvertAll(cells, cell => subjects[cell] / total),
            held is null ? null : Pack(held)
        );
        var likelihood = cells.Sum(cell => subjects[cell] * Math.Log(Dot(chances[cell], weights)));
        return (Floats(weights)[..start.Length].ToArray(), likelihood);
    }

    [MethodImpl(Hot.Loop)]
    private static void Improve(
        Vector256<float>[] weights,
        Vector256<float>[][] rows,
        float[] shares,
        Vector256<float>[]? held
    )
    {
        // Weights that dwindled further would make the arithmetic very slow.
        var least = Array.ConvertAll(weights, start => start * 1e-12f);
        var scales = new float[rows.Length];
        var share = held is null ? 0 : Dot(held, weights);
        for (var step = 0; step < EmSteps; step++)
        {
            for (var row = 0; row < rows.Length; row++)
                scales[row] = shares[row] / Dot(rows[row], weights);
            for (var part = 0; part < weights.Length; part++)
            {
                var gain = Vector256<float>.Zero;
                for (var row = 0; row < rows.Length; row++)
                    gain += rows[row][part] * scales[row];
                weights[part] = Vector256.MaxNative(least[part], weights[part] * gain);
            }
            if (held is not null)
                Rescale(weights, held, share);
        }
    }

    private static void Rescale(Vector256<float>[] weights, Vector256<float>[] held, float share)
    {
        var inside = Dot(held, weights);
        var (ofHeld, ofOthers) = (share / inside, (1 - share) / (1 - inside));
        for (var part = 0; part < weights.Length; part++)
            weights[part] *= held[part] * ofHeld + (Vector256<float>.One - held[part]) * ofOthers;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(Vector256<float>[] left, Vector256<float>[] right)
    {
        var sum = Vector256<float>.Zero;
        for (var part = 0; part < left.Length; part++)
            sum += left[part] * right[part];
        var half = sum.GetLower() + sum.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }

    private static Vector256<float>[] NewWeights(int count) => new Vector256<float>[(count + 7) / 8];

    private static Span<float> Floats(Vector256<float>[] vectors) =>
        MemoryMarshal.Cast<Vector256<float>, float>(vectors.AsSpan());

    private static Vector256<float>[] Pack(float[] weights)
    {
        var packed = NewWeights(weights.Length);
        weights.CopyTo(Floats(packed));
        return packed;
    }

    private static double[] Sum(IEnumerable<double[]> counts) =>
        counts.Aggregate((sum, more) => [.. sum.Zip(more, (one, other) => one + other)]);

    /// <summary>By cell, the total of its band.</summary>
    private static double[] BandTotals(Cells cells, double[] counts)
    {
        var totals = new double[counts.Length];
        for (var cell = 0; cell < counts.Length; cell++)
            totals[cells.BandOf(cell)] += counts[cell];
        return [.. counts.Select((_, cell) => totals[cells.BandOf(cell)])];
    }

    /// <summary>By cell, its share of its band, with so many people added in proportion to a prior.</summary>
    private static double[] WithinBands(Cells cells, double[] counts, double[] prior, double added)
    {
        double[] filled = [.. counts.Zip(prior, (count, share) => count + added * share)];
        return [.. filled.Zip(BandTotals(cells, filled), (count, total) => count / total)];
    }
}
