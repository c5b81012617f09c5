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
        Total.IsZero || Counts.Keys.Any(key => key.IsUnknown && key.Lower == 0) ? null : Share(CountAt(0));

    internal SortedDictionary<ScoreClass, BigInteger> Counts { get; } = [];

    internal int HighestScore =>
        Counts.Keys.Where(key => key.Status == SearchStatus.Complete).Select(key => key.Lower).DefaultIfEmpty().Max();

    /// <summary>
    /// Bronars: the least score whose cumulative share reaches 2.5%; null if the unknown scores could move it.
    /// </summary>
    internal int? Cutoff =>
        CutoffIf(unknownAreLow: true) is var low && low == CutoffIf(unknownAreLow: false) ? low : null;

    /// <summary>Null unless every score is known.</summary>
    internal double? Mean =>
        Total.IsZero || Counts.Keys.Any(key => key.Status != SearchStatus.Complete)
            ? null
            : Counts.Sum(entry => entry.Key.Lower * Share(entry.Value));

    /// <summary>Why some of the scores are not known.</summary>
    internal StopReason Stop => Counts.Keys.Select(key => key.Stop).Foremost();

    /// <summary>The number of subjects proved to have this score.</summary>
    public BigInteger CountAt(int score) => Counts.GetValueOrDefault(ScoreClass.Of(Score.Exactly(score)));

    /// <summary>Whether a score is below the cut-off; null where that is not known.</summary>
    internal bool? Passes(Score score) => Cutoff is { } cutoff ? score.IsBelow(cutoff) : null;

    internal void Add(ScoreClass scores, BigInteger count)
    {
        Counts[scores] = Counts.GetValueOrDefault(scores) + count;
        Total += count;
    }

    internal void Add(ScoreDistribution part)
    {
        foreach (var (scores, count) in part.Counts)
            Add(scores, count);
    }

    internal double Share(BigInteger count)
    {
        var excess = (int)Math.Max(0, Total.GetBitLength() - 1000);
        return (double)(count >> excess) / (double)(Total >> excess);
    }

    private int? CutoffIf(bool unknownAreLow)
    {
        var cumulative = BigInteger.Zero;
        foreach (var (scores, count) in Counts.OrderBy(entry => entry.Key.Lower))
        {
            if (scores.Status == SearchStatus.Complete || (unknownAreLow && scores.IsUnknown))
                cumulative += count;
            if (40 * cumulative >= Total)
                return scores.Lower;
        }
        return null;
    }
}

/// <summary>Scores that a distribution counts together: they ended alike, at one score or one lower bound.</summary>
internal readonly record struct ScoreClass(SearchStatus Status, int Lower, StopReason Stop) : IComparable<ScoreClass>
{
    public bool IsUnknown => Stop != StopReason.None;

    public static ScoreClass Of(Score score) => new(score.Status, score.Lower, score.Stop);

    public int CompareTo(ScoreClass other)
    {
        if (Status != other.Status)
            return Status - other.Status;
        return Lower != other.Lower ? Lower - other.Lower : Stop - other.Stop;
    }
}
