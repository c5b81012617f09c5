namespace BoundedChoice.Analysis.Statistics;

/// <summary>Answers of yes or no, where null is unknown.</summary>
internal static class Verdicts
{
    /// <summary>The share of yes; null if any is unknown, or there are none.</summary>
    public static double? Share(IEnumerable<bool?> verdicts)
    {
        var all = verdicts.ToList();
        if (all.Count == 0 || all.Contains(null))
            return null;
        return all.Count(verdict => verdict == true) / (double)all.Count;
    }
}
