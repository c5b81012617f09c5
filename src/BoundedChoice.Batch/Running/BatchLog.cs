namespace BoundedChoice.Batch.Running;

/// <summary>What a batch says to its user.</summary>
/// <param name="optional">Takes the lines that <c>--quiet</c> hides.</param>
internal sealed class BatchLog(Action<string> optional, Action<string> important)
{
    public void Tell(string commentary) => optional(commentary);

    public void Note(string note) => optional($"note: {note}");

    public void Warn(string warning) => important($"warning: {warning}");

    public void Fail(string error) => important($"error: {error}");
}
