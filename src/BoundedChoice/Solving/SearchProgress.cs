using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

/// <summary>What a worker is busy with, for another thread to tell the user.</summary>
/// <param name="subject">The subject's id; null for a random one.</param>
/// <param name="doing">The task, as in "scoring".</param>
internal sealed class SearchProgress(string? subject, ChoiceModel model, string doing)
{
    // This is made for millions of searches, so it reads the cheapest clock.
    private readonly long start = Environment.TickCount64;

    public TimeSpan Elapsed => TimeSpan.FromMilliseconds(Environment.TickCount64 - start);

    public ScoreSearch? Search { get; init; }

    public long Listed { get; set; }

    public bool HasTimeLimit { get; set; }

    public override string ToString()
    {
        var who = subject is null ? "a random subject" : $"subject {subject}";
        var reached = Search switch
        {
            { Upper: ScoreSearch.NoWitness } => $", at least {Search.Lower}",
            not null => $", between {Search.Lower} and {Search.Upper}",
            null => Listed > 0 ? $", {Listed:N0} so far" : "",
        };
        return $"{who}, {model.Name}: {doing} for {Elapsed.TotalSeconds:0} s{reached}";
    }
}
