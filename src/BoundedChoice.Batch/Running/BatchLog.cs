using Microsoft.Extensions.Logging;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// All that a batch says. Debug is the running commentary that <c>--quiet</c> hides; information is a note that it does
/// not.
/// </summary>
internal static partial class BatchLog
{
    [LoggerMessage(LogLevel.Debug, "{File}: settings {Names}")]
    public static partial void SettingsRead(this ILogger log, string file, string names);

    [LoggerMessage(LogLevel.Information, "{Why}")]
    public static partial void BackendReplaced(this ILogger log, string why);

    [LoggerMessage(LogLevel.Debug, "Passed over: {Files}.")]
    public static partial void PassedOver(this ILogger log, string files);

    [LoggerMessage(LogLevel.Debug, "Resuming: {Done} of {Count} datasets are already done.")]
    public static partial void Resuming(this ILogger log, int done, int count);

    [LoggerMessage(LogLevel.Information, "the inputs have changed, so the results of {Datasets} are made again.")]
    public static partial void InputsChanged(this ILogger log, string datasets);

    [LoggerMessage(LogLevel.Warning, "{Fault} Its earlier results are kept, though it may have changed since.")]
    public static partial void KeptUnchecked(this ILogger log, string fault);

    [LoggerMessage(
        LogLevel.Information,
        "what followed the last checkpoint of a table, any line of yours included, is saved in {File}."
    )]
    public static partial void SetAside(this ILogger log, string file);

    [LoggerMessage(LogLevel.Debug, "{Dataset}: {Description}")]
    public static partial void DatasetRead(this ILogger log, string dataset, string description);

    [LoggerMessage(LogLevel.Warning, "{Path}: {Doubt}")]
    public static partial void ReadingInDoubt(this ILogger log, string path, string doubt);

    [LoggerMessage(LogLevel.Information, "this version reads {Dataset} otherwise, so its results are made again.")]
    public static partial void ReadOtherwise(this ILogger log, string dataset);

    [LoggerMessage(LogLevel.Debug, "{Advice}")]
    public static partial void Unconverted(this ILogger log, string advice);

    [LoggerMessage(LogLevel.Error, "{Fault}")]
    public static partial void DatasetFault(this ILogger log, string fault);

    [LoggerMessage(LogLevel.Debug, "The summary shows the first {Shown} of {Count} datasets.")]
    public static partial void SummaryCut(this ILogger log, int shown, int count);

    [LoggerMessage(
        LogLevel.Information,
        "{Count} of the results stopped at a limit, and have the status 'limit'. "
            + "See --limit, --examples and --count-all-limit."
    )]
    public static partial void StoppedAtLimit(this ILogger log, int count);

    [LoggerMessage(LogLevel.Warning, "{Sentence}")]
    public static partial void Unknowns(this ILogger log, string sentence);

    [LoggerMessage(LogLevel.Warning, "{Count} of the files could not be analysed. See {File}.")]
    public static partial void FilesFailed(this ILogger log, int count, string file);

    [LoggerMessage(LogLevel.Debug, "Done. Open {File}.")]
    public static partial void Done(this ILogger log, string file);

    [LoggerMessage(LogLevel.Debug, "Shard {Shard} is done. Join the shards with 'merge'.")]
    public static partial void ShardDone(this ILogger log, Options.Shard shard);

    [LoggerMessage(
        LogLevel.Warning,
        "{Dataset} has no noise test, as its stored work lacks twins. 'run' on its input adds them."
    )]
    public static partial void NoiseUntested(this ILogger log, string dataset);

    [LoggerMessage(
        LogLevel.Warning,
        "judging by the first subjects, the tables will take about {Megabytes} MB. "
            + "--no-primitives only counts the primitives, and --limit N lists fewer."
    )]
    public static partial void TablesWillBeLarge(this ILogger log, long megabytes);

    [LoggerMessage(LogLevel.Information, "a provisional report of what is finished is in {File}.")]
    public static partial void Provisional(this ILogger log, string file);

    [LoggerMessage(
        LogLevel.Information,
        "an earlier version began this folder, so lists that pass the limit are still written up to it. "
            + "With --overwrite the run starts again, and writes a few examples of each."
    )]
    public static partial void ListsInFull(this ILogger log);

    [LoggerMessage(
        LogLevel.Debug,
        "{Dataset}: {Count} of its searches are slow, and are put off until the rest is done."
    )]
    public static partial void PutOff(this ILogger log, string dataset, long count);

    [LoggerMessage(
        LogLevel.Warning,
        "{Dataset} is not in violations.csv, as its stored work lacks them. 'run' on its input adds them."
    )]
    public static partial void ViolationsMissing(this ILogger log, string dataset);

    [LoggerMessage(
        LogLevel.Warning,
        "not written, since a file of yours has the name: {Names}. Move yours away, and give the command again."
    )]
    public static partial void Yielded(this ILogger log, string names);

    [LoggerMessage(LogLevel.Debug, "{Sentence}")]
    public static partial void Verified(this ILogger log, string sentence);

    [LoggerMessage(LogLevel.Information, "this version solves otherwise, so the results of {Dataset} are made again.")]
    public static partial void SolvedOtherwise(this ILogger log, string dataset);

    [LoggerMessage(
        LogLevel.Warning,
        "the results of {Dataset} come from solvers that have been corrected since. 'run' makes them again."
    )]
    public static partial void SolvedEarlier(this ILogger log, string dataset);

    [LoggerMessage(LogLevel.Warning, "the stored work on {Dataset} is damaged, so what it lost is done again.")]
    public static partial void Mending(this ILogger log, string dataset);

    [LoggerMessage(
        LogLevel.Warning,
        "versions with different readers made these shards, and the older one did not record the choices that it "
            + "read. To have them compared, give its shards' 'run' commands again before merging."
    )]
    public static partial void ReadingsUncompared(this ILogger log);

    [LoggerMessage(
        LogLevel.Warning,
        "{Dataset} is not in predict.csv, as its stored work lacks predictions. 'run' on its input adds them."
    )]
    public static partial void PredictionsMissing(this ILogger log, string dataset);
}
