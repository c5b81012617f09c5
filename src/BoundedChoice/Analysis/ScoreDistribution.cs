using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>The scores of uniform random subjects on one design under one model.</summary>
public sealed class ScoreDistribution
{
    /// <summary>With fewer draws, even the lowest is more than the share that defines the cut-off.</summary>
    internal const int LeastDrawsForCutoff = 40;

    internal ScoreDistribution(bool isExact) => IsExact = isExact;

    /// <summary>True if every possible subject is counted, false if a sample is.</summary>
    public bool IsExact { get; }

    /// <summary>The number of subjects counted.</summary>
    public BigInteger Total { get; private set; }

    /// <summary>The share of subjects with score 0; null if a search that was cut short leaves it open.</summary>
    public double? Area =>
        Total.IsZero || Counts.Keys.Any(key => key.IsUnknown && key.Lower == 0) ? null : Share(CountAt(0));

    internal SortedDictionary<ScoreClass, BigInteger> Counts { get; } = [];

    /// <summary>Whether its design is one of very many, each with few draws that no other shares.</summary>
    internal bool IsThinned { get; init; }

    internal int HighestScore =>
        Counts.Keys.Where(key => key.Status == SearchStatus.Complete).Select(key => key.Lower).DefaultIfEmpty().Max();

    /// <summary>
    /// Bronars: the least score whose cumulative share reaches 2.5%; null if the unknown scores could move it.
    /// </summary>
    internal int? Cutoff => LeastCutoff is var least && least == GreatestCutoff ? least : null;

    internal int? LeastCutoff =>
        IsForAreaAlone
            ? 0
            : Quantile(scores => scores.Status == SearchStatus.Complete || scores.IsUnknown ? scores.Lower : null);

    internal int? GreatestCutoff =>
        IsForAreaAlone
            ? null
            : Quantile(scores => scores.Status == SearchStatus.Complete ? scores.Lower : scores.Upper);

    /// <summary>Null unless every score is known.</summary>
    internal double? Mean =>
        Total.IsZero || Counts.Keys.Any(key => key.Status != SearchStatus.Complete)
            ? null
            : Counts.Sum(entry => entry.Key.Lower * Share(entry.Value));

    /// <summary>Why some of the scores are not known.</summary>
    internal StopReason Stop =>
        Counts.Keys.Select(key => key.Stop).Append(IsForAreaAlone ? StopReason.Limit : default).Foremost();

    private bool IsForAreaAlone => IsThinned && Total < LeastDrawsForCutoff;

    /// <summary>The number of subjects proved to have this score.</summary>
    public BigInteger CountAt(int score) => Counts.GetValueOrDefault(ScoreClass.Of(Score.Exactly(score)));

    /// <summary>Whether a score is below the cut-off; null where that is not known.</summary>
    internal bool? Passes(Score score) => Passes(score, LeastCutoff, GreatestCutoff);

    internal static bool? Passes(Score score, int? leastCutoff, int? greatestCutoff)
    {
        if (leastCutoff is { } least && score.IsBelow(least) == true)
            return true;
        return greatestCutoff is { } greatest && score.IsBelow(greatest) == false ? false : null;
    }

    /// <summary>Whether so many of a total make up the share that defines the cut-off.</summary>
    internal static bool Reaches(BigInteger count, BigInteger total) => LeastDrawsForCutoff * count >= total;

    internal void Add(ScoreClass scores, BigInteger count)
    {
        Counts[scores] = Counts.GetValueOrDefault(scores) + count;
        Total += count;
    }

    internal double Share(BigInteger count)
    {
        var excess = (int)Math.Max(0, Total.GetBitLength() - 1000);
        return (double)(count >> excess) / (double)(Total >> excess);
    }

    private int? Quantile(Func<ScoreClass, int?> scoreOf)
    {
        var cumulative = BigInteger.Zero;
        foreach (
            var (scores, count) in Counts
                .Where(entry => scoreOf(entry.Key) is not null)
                .OrderBy(entry => scoreOf(entry.Key))
        )
        {
            cumulative += count;
            if (Reaches(cumulative, Total))
                return scoreOf(scores);
        }
        return null;
    }
}

/// <summary>
/// Scores that a distribution counts together: they ended alike, at one score or between the same bounds.
/// </summary>
internal readonly record struct ScoreClass(SearchStatus Status, int Lower, StopReason Stop, int? Upper = null)
    : IComparable<ScoreClass>
{
    public bool IsUnknown => Stop != StopReason.None;

    public static ScoreClass Of(Score score) =>
        new(score.Status, score.Lower, score.Stop, score.IsUnknown ? score.Upper : null);

    public int CompareTo(ScoreClass other)
    {
        if (Status != other.Status)
            return Status - other.Status;
        if (Lower != other.Lower)
            return Lower - other.Lower;
        return Stop != other.Stop ? Stop - other.Stop : Nullable.Compare(Upper, other.Upper);
    }
}
