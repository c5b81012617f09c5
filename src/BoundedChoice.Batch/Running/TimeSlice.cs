namespace BoundedChoice.Batch.Running;

/// <summary>
/// How long a problem may take before it is put off, so that one hard subject does not hold up the others. A problem
/// that is put off starts again in the next round. The clock decides only when a result is found, never what it is.
/// </summary>
/// <param name="first">The time allowed in the first round.</param>
/// <param name="timeout">The user's own limit.</param>
internal sealed class TimeSlice(TimeSpan first, TimeSpan? timeout)
{
    private const double MostSeconds = 60;

    // Each problem that is put off adds a little, so that a study in which all are slow wastes few tries.
    private const double GrowthInProblem = 1.1;
    private const double GrowthInRound = 3;

    private readonly Lock gate = new();
    private double seconds = first.TotalSeconds;

    public int Round { get; private set; } = 1;

    /// <summary>
    /// Null once problems are no longer put off. A try that takes much of the user's limit would pay it twice.
    /// </summary>
    public TimeSpan? Allowed =>
        seconds > MostSeconds || 3 * seconds > timeout?.TotalSeconds ? null : TimeSpan.FromSeconds(seconds);

    public void NotePutOff()
    {
        lock (gate)
            seconds *= GrowthInProblem;
    }

    public void NextRound()
    {
        Round++;
        seconds *= GrowthInRound;
    }
}
