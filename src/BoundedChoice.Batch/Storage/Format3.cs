namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Reads the frames of formats 2 and 3 in today's terms. Their rows hold both passes at once, and each analysis had
/// kinds of frame and marks of its own.
/// </summary>
internal static class Format3
{
    public const byte Rows = 2;
    public const byte Done = 4;
    public const string Areas = "areas";

    private const byte RandomChoosers = 3;
    private const byte Twins = 5;
    private const byte Violations = 6;

    /// <summary>One object with a member for each of three analyses, which each pass over the others'.</summary>
    private const byte Several = 7;

    /// <summary>The analyses that a kind of frame holds a piece of.</summary>
    public static string[] KeysOf(byte kind) =>
        kind switch
        {
            RandomChoosers => [Areas],
            Twins => ["noise"],
            Violations => ["violations"],
            Several => ["noise", "predictions", "larger menus"],
            _ => [],
        };

    public static byte[] AsPiece(byte kind, byte[] content) =>
        kind switch
        {
            RandomChoosers => [.. "["u8, .. content, .. "]"u8],
            Twins => [.. "{\"twins\":["u8, .. content, .. "]}"u8],
            _ => content,
        };

    public static string[] Completed(byte kind) =>
        kind switch
        {
            Done => [Areas],
            Violations => ["violations"],
            _ => [],
        };

    public static IEnumerable<string> Completed(DatasetFacts facts)
    {
        if (facts.HasTastes)
            yield return "noise";
        if (facts.HasPredictions)
            yield return "predictions";
    }
}
