namespace BoundedChoice.Cli.Output;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Done, but something timed out, a file of a batch failed, or back ends disagreed.</summary>
    public const int Incomplete = 1;
    public const int BadInput = 2;
    public const int InternalError = 70;
    public const int Interrupted = 130;
}
