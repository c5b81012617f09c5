namespace BoundedChoice.Solving;

/// <summary>Why a search ended before it had its whole answer. Whatever it had not proved is unknown.</summary>
public enum StopReason
{
    /// <summary>It did not: the answer is whole.</summary>
    None,

    /// <summary>The time allowed ran out.</summary>
    Timeout,

    /// <summary>The work was cancelled, as by Ctrl-C.</summary>
    Interrupt,

    /// <summary>The problem is too large to encode.</summary>
    TooLarge,

    /// <summary>It did as much as was asked or as memory allows, such as listing so many primitives.</summary>
    Limit,
}

/// <summary>What a search found, or else why it did not. The value means something only if it is known.</summary>
internal readonly record struct Answer<T>(T Value, StopReason Stop = StopReason.None)
{
    public bool IsKnown => Stop == StopReason.None;
}

/// <summary>A search reached its deadline.</summary>
internal sealed class SearchStoppedException(StopReason reason)
    : Exception("The search was stopped before it had an answer.")
{
    public StopReason Reason => reason;
}

internal static class Stops
{
    /// <summary>The coarser word that tables and <see cref="SearchStatus"/> have for a reason.</summary>
    public static SearchStatus Status(this StopReason reason) =>
        reason switch
        {
            StopReason.None => SearchStatus.Complete,
            StopReason.Timeout or StopReason.Interrupt => SearchStatus.Timeout,
            _ => SearchStatus.Limit,
        };

    /// <summary>The reason that a status alone implies.</summary>
    public static StopReason Of(SearchStatus status, StopReason ifLimit) =>
        status switch
        {
            SearchStatus.Timeout => StopReason.Timeout,
            SearchStatus.Limit => ifLimit,
            _ => StopReason.None,
        };

    /// <summary>Of the reasons behind one unknown figure, the one to tell: the first that the enum lists.</summary>
    public static StopReason Foremost(this IEnumerable<StopReason> reasons) =>
        reasons.Where(reason => reason != StopReason.None).DefaultIfEmpty().Min();

    /// <summary>The end of a sentence that begins "Unknown, because".</summary>
    public static string Because(this StopReason reason) =>
        reason switch
        {
            StopReason.Timeout => "time ran out",
            StopReason.Interrupt => "the search did not finish",
            StopReason.TooLarge => "the problem is too large to encode",
            StopReason.Limit => "the search reached its limit",
            _ => throw new ArgumentOutOfRangeException(nameof(reason)),
        };

    /// <summary>Runs a search. This is the one place where a stop turns from an exception into a value.</summary>
    public static StopReason Attempt(Action search)
    {
        try
        {
            search();
            return StopReason.None;
        }
        catch (SearchStoppedException stopped)
        {
            return stopped.Reason;
        }
        catch (Encodings.FormulaTooLargeException)
        {
            return StopReason.TooLarge;
        }
    }

    /// <summary>Runs work that may end at its limit. Any other stop is passed on.</summary>
    public static void WithinLimit(Action work)
    {
        if (Attempt(work) is not (StopReason.None or StopReason.Limit) and var stop)
            throw new SearchStoppedException(stop);
    }
}
