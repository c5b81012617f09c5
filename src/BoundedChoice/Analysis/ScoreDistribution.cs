using System.Numerics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The scores of uniform random subjects on one design under one model.</summary>
public sealed class ScoreDistribution
{
    internal ScoreDistribution(bool isExact) => IsExact = isExact;

    /// <summary>True if every possible subject is counted, false if a sample is.</summary>
    public bool IsExact { get; }

    /// <summary>The number of subjects counted.</summary>
    public BigInteger Total { get; private set; }

    /// <summary>The share of subjects with score 0; null if a search that was cut short leaves it open.</summary>
    public double? Area =>
        Total.IsZero || Counts.Keys.Any(key => IsUnknown(key.Status) && key.Lower == 0) ? null : Share(CountAt(0));

    /// <summary>By how the search ended, and by the score or else its lower bound.</summary>
    internal SortedDictionary<(SearchStatus Status, int Lower), BigInteger> Counts { get; } = [];

    internal int HighestScore =>
        Counts.Keys.Where(key => key.Status == SearchStatus.Complete).Select(key => key.Lower).DefaultIfEmpty().Max();

    /// <summary>
    /// Bronars: the least score whose cumulative share reaches 2.5%; null if the unknown scores could move it.
    /// </summary>
    internal int? Cutoff =>
        CutoffIf(unknownAreLow: true) is var low && low == CutoffIf(unknownAreLow: false) ? low : null;

    /// <summary>The number of subjects proved to have this score.</summary>
    public BigInteger CountAt(int score) => Counts.GetValueOrDefault((SearchStatus.Complete, score));

    internal bool Has(SearchStatus status) => Counts.Keys.Any(key => key.Status == status);

    internal void Add(SearchStatus status, int lower, BigInteger count)
    {
        Counts[(status, lower)] = Counts.GetValueOrDefault((status, lower)) + count;
        Total += count;
    }

    internal double Share(BigInteger count)
    {
        var excess = (int)Math.Max(0, Total.GetBitLength() - 1000);
        return (double)(count >> excess) / (double)(Total >> excess);
    }

    private static bool IsUnknown(SearchStatus status) => status is SearchStatus.Timeout or SearchStatus.Limit;

    private int? CutoffIf(bool unknownAreLow)
    {
        var cumulative = BigInteger.Zero;
        foreach (var ((status, lower), count) in Counts.OrderBy(entry => entry.Key.Lower))
        {
            if (status == SearchStatus.Complete || (unknownAreLow && IsUnknown(status)))
                cumulative += count;
            if (40 * cumulative >= Total)
                return lower;
        }
        return null;
    }
}
