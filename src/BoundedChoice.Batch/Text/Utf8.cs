namespace BoundedChoice.Batch.Text;

internal static class Utf8
{
    /// <summary>The encoding of everything that the program writes: with no byte-order mark.</summary>
    public static Encoding Text { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
}
