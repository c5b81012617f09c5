namespace BoundedChoice.Data;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    private const int LongestWord = 100;

    /// <summary>Null if no word is near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> words)
    {
        var lower = typed.ToLowerInvariant();
        var candidates = words.Where(word => word.Length is > 0 and <= LongestWord).ToList();
        if (
            lower.Length > LongestWord
            || candidates.MinBy(word => Distance(lower, word.ToLowerInvariant())) is not { } best
        )
        {
            return null;
        }
        if (Distance(lower, best.ToLowerInvariant()) <= Math.Max(1, lower.TrimStart('-').Length / 3))
            return best;
        return lower.TrimStart('-').Length >= 3
            ? candidates.Find(word => word.StartsWith(lower, StringComparison.OrdinalIgnoreCase))
            : null;
    }

    public static bool AreOneApart(string left, string right) =>
        Math.Abs(left.Length - right.Length) <= 1
        && left.Length <= LongestWord
        && Distance(left.ToUpperInvariant(), right.ToUpperInvariant()) == 1;

    /// <summary>
    /// The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
            cost[i, 0] = i;
        for (var j = 0; j <= right.Length; j++)
            cost[0, j] = j;
        for (var i = 1; i <= left.Length; i++)
        {
            for (var j = 1; j <= right.Length; j++)
            {
                var changed = cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(changed, 1 + Math.Min(cost[i - 1, j], cost[i, j - 1]));
                var isSwap = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                if (isSwap)
                    cost[i, j] = Math.Min(cost[i, j], 1 + cost[i - 2, j - 2]);
            }
        }
        return cost[left.Length, right.Length];
    }
}
