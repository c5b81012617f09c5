using System.Text.Json.Serialization.Metadata;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses;

/// <summary>What must be at hand before an analysis can begin. Each includes those before it.</summary>
internal enum Needs
{
    Choices,

    /// <summary>The models, and a back end for them.</summary>
    Models,

    /// <summary>
    /// Everyone's rational score to find its pieces, and their scores under the models to read those.
    /// </summary>
    Scores,

    /// <summary>What each model reveals of each subject, to read its pieces.</summary>
    Revealed,
}

/// <summary>
/// Something that is found about a whole dataset. A single command and a run call it alike. It keeps no state and knows
/// nothing of the terminal, and it stops when its pool is cancelled.
/// </summary>
/// <param name="name">Part of a results folder's format, and the label of its progress.</param>
/// <param name="needs">What must be at hand.</param>
internal abstract class DatasetAnalysis(string name, Needs needs)
{
    public string Name => name;

    public Needs Needs => needs;

    /// <summary>
    /// The table of its rows, and that table's name in a results folder; null if it only serves the report.
    /// </summary>
    public virtual (Table Table, string File)? Output => null;

    public virtual bool IsWanted(AnalysisOptions options) => true;

    /// <summary>Whether a results folder has its table, which may then be empty.</summary>
    public virtual bool HasFile(AnalysisOptions options) => Output is not null && IsWanted(options);

    /// <summary>What its pieces are stored under. Those of different budgets stay apart.</summary>
    public string KeyFor(AnalysisOptions options, DatasetFacts facts) => KeyOf(StoredName(facts), options);

    /// <summary>
    /// What a log holds of it. If a corrected method has made nothing yet, that is what the earlier one made.
    /// </summary>
    public StoredPieces In(WorkLog log, AnalysisOptions options) =>
        log.Pieces(KeyFor(options, log.Facts!)) is var own && (own.IsComplete || own.Pieces.Count > 0)
            ? own
            : log.Pieces(KeyOf(name, options));

    /// <summary>
    /// Throws an <see cref="InputException"/> for a dataset that it cannot take, before any work is done.
    /// </summary>
    public virtual void Check(DesignIndex dataset, Sampler sampler) { }

    /// <summary>Finds what the known pieces lack, and records it as it goes.</summary>
    public abstract void Find(AnalysisInput input, StoredPieces known, Action<byte[]> record);

    public abstract bool HasResult(DatasetResults results);

    /// <summary>Adds the rows of a dataset, which has its result.</summary>
    public virtual void AddRows(RowBuffer rows, DatasetResults results) { }

    /// <summary>What the user should be warned of in a dataset's rows.</summary>
    public virtual IEnumerable<string> Warnings(DatasetResults results) => [];

    /// <summary>Why some of one group's simulated scores are not known.</summary>
    public virtual IEnumerable<StopReason> Stops(DatasetResults group) => [];

    /// <summary>What the budget left out for one group. Each is the start of a sentence.</summary>
    public virtual IEnumerable<string> LeftOut(DatasetResults group) => [];

    /// <summary>
    /// A method that is corrected for some datasets takes a new name there, so that a run does its work again.
    /// </summary>
    protected virtual string StoredName(DatasetFacts facts) => name;

    private string KeyOf(string stored, AnalysisOptions options) =>
        needs == Needs.Choices || options.Power.Sampling.Budget == Budget.Usual
            ? stored
            : $"{stored} {PowerOptions.NameOf(options.Power.Sampling.Budget)}";
}

/// <inheritdoc/>
/// <typeparam name="TPiece">What is stored. Pieces come in any order and from any shard, and add up.</typeparam>
/// <typeparam name="TResult">What tables and the report read.</typeparam>
internal abstract class DatasetAnalysis<TPiece, TResult>(string name, Needs needs, JsonTypeInfo<TPiece> json)
    : DatasetAnalysis(name, needs)
    where TResult : class
{
    public sealed override void Find(AnalysisInput input, StoredPieces known, Action<byte[]> record) =>
        Find(input, Parse(known), piece => record(JsonSerializer.SerializeToUtf8Bytes(piece, json)));

    public List<TPiece> Parse(StoredPieces stored) =>
        [.. stored.Pieces.Select(piece => JsonSerializer.Deserialize(piece, json)!)];

    /// <summary>The result for a dataset or one of its groups; null if the pieces do not suffice.</summary>
    public abstract TResult? ResultOf(List<TPiece> pieces, bool isComplete, DatasetResults results);

    public sealed override bool HasResult(DatasetResults results) =>
        results.Groups.TrueForAll(group => group.Of(this) is not null);

    protected abstract void Find(AnalysisInput input, List<TPiece> known, Action<TPiece> record);
}
