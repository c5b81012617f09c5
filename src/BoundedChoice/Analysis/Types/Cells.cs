namespace BoundedChoice.Analysis.Types;

/// <summary>
/// Sorts records into cells that each hold enough simulated people. In each stratum the rational score is cut into
/// bands, and each band is split, as a decision tree is, wherever that tells the kinds of people apart. So the cells
/// suit a design of any size.
/// </summary>
internal sealed class Cells
{
    private const int LeastInBand = 60;
    private const int LeastInCell = 25;
    private const double BandGrowth = 1.3;

    private readonly List<Func<Record, int>> measures =
    [
        record => record.Rational,
        record => record.Questions,
        record => record.Reversals,
    ];
    private readonly List<(int Stratum, int Least, Node Tree)> bands = [];
    private readonly List<int> bandOfCell = [];
    private readonly int kinds;

    /// <param name="people">Those to learn from.</param>
    /// <param name="models">The places of the models whose scores are looked at.</param>
    public Cells(List<KnownPerson> people, List<int> models)
    {
        foreach (var (place, model) in models.Index())
        {
            measures.Add(record => record.Scores[model]);
            measures.Add(record => record.Rational - record.Scores[model]);
            foreach (var other in models.Take(place))
                measures.Add(record => record.Scores[other] - record.Scores[model]);
        }

        kinds = people.Max(person => person.Component.Kind) + 1;
        foreach (var stratum in people.GroupBy(person => person.Record.Stratum))
            AddBands(stratum.Key, [.. stratum.OrderBy(person => person.Record.Rational)]);
    }

    public int Count => bandOfCell.Count;

    public int BandOf(int cell) => bandOfCell[cell];

    public int StratumOf(int cell) => bands[BandOf(cell)].Stratum;

    public int Of(Record record)
    {
        var node = bands.FindLast(band => band.Stratum == record.Stratum && band.Least <= record.Rational).Tree;
        while (node.Split is { } split)
            node = split.Measure(record) <= split.Most ? node.Low! : node.High!;
        return node.Cell;
    }

    /// <summary>The log likelihood of the kinds of some people, at their own frequencies.</summary>
    private static double Purity(int[] counts)
    {
        double total = counts.Sum();
        return counts.Sum(count => count == 0 ? 0 : count * Math.Log(count / total));
    }

    private void AddBands(int stratum, List<KnownPerson> sorted)
    {
        for (var start = 0; start < sorted.Count; )
        {
            var least = sorted[start].Record.Rational;
            var greatest = Math.Max(
                least * BandGrowth,
                sorted[Math.Min(start + LeastInBand, sorted.Count) - 1].Record.Rational
            );
            var end = sorted.FindIndex(start, person => person.Record.Rational > greatest);
            if (end < 0 || sorted.Count - end < LeastInBand)
                end = sorted.Count;
            bands.Add((stratum, start == 0 ? 0 : least, Grow(sorted[start..end])));
            start = end;
        }
    }

    private Node Grow(List<KnownPerson> people)
    {
        // By chance alone, the gain of a split has this mean and variance. The best of many lies a few deviations above.
        var byChance = (people.DistinctBy(person => person.Component.Kind).Count() - 1) / 2.0;
        var best = measures.SelectMany(measure => Splits(people, measure)).MaxBy(split => split.Gain);
        if (best is null || best.Gain < byChance + 3 * Math.Sqrt(byChance) + 3)
        {
            bandOfCell.Add(bands.Count);
            return new Node(Count - 1);
        }

        var isLow = people.ToLookup(person => best.Measure(person.Record) <= best.Most);
        return new Node(-1, best, Grow([.. isLow[true]]), Grow([.. isLow[false]]));
    }

    private IEnumerable<Split> Splits(List<KnownPerson> people, Func<Record, int> measure)
    {
        var byValue = new Dictionary<int, int[]>();
        var (low, high) = (new int[kinds], new int[kinds]);
        foreach (var person in people)
        {
            if (!byValue.TryGetValue(measure(person.Record), out var counts))
                byValue[measure(person.Record)] = counts = new int[kinds];
            counts[person.Component.Kind]++;
            high[person.Component.Kind]++;
        }

        var before = Purity(high);
        foreach (var (value, counts) in byValue.OrderBy(entry => entry.Key))
        {
            for (var kind = 0; kind < kinds; kind++)
                (low[kind], high[kind]) = (low[kind] + counts[kind], high[kind] - counts[kind]);
            if (Math.Min(low.Sum(), high.Sum()) >= LeastInCell)
                yield return new Split(measure, value, Math.Round(Purity(low) + Purity(high) - before, 6));
        }
    }

    private sealed record Split(Func<Record, int> Measure, int Most, double Gain);

    private sealed record Node(int Cell, Split? Split = null, Node? Low = null, Node? High = null);
}
