using BoundedChoice.Analysis.Violations;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Violations;

/// <param name="Rows">A row for each subject, as text.</param>
/// <param name="Uncounted">The subjects whose cycles were not all counted.</param>
internal sealed record ViolationRows(string Rows, int Uncounted);

/// <summary>How often each subject breaks the classical conditions of consistency.</summary>
internal sealed class ViolationAnalysis()
    : DatasetAnalysis<ViolationRows, ViolationRows>(
        "violations",
        Needs.Choices,
        new ViolationJson(StorageJson.Style).ViolationRows
    )
{
    public static ViolationAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Violations, "violations.csv");

    public override ViolationRows? ResultOf(List<ViolationRows> pieces, bool isComplete, DatasetResults results) =>
        pieces.FirstOrDefault();

    public override void AddRows(RowBuffer rows, DatasetResults results) =>
        rows.Verbatim(Utf8.Text.GetBytes(results.Of(this)!.Rows));

    public override IEnumerable<string> Warnings(DatasetResults results)
    {
        if (results.Of(this)!.Uncounted is > 0 and var subjects)
        {
            yield return $"Some counts of cycles are empty for {Words.Count(subjects, "subject")}, whose cycles run through more "
                + $"than {CycleSums.MostItems} alternatives. The time to count them doubles with each.";
        }
    }

    /// <summary>Of the shards, one counts them for all.</summary>
    protected override void Find(AnalysisInput input, List<ViolationRows> known, Action<ViolationRows> record)
    {
        if (input.Block != 0 || known.Count > 0)
            return;
        var (subjects, pool) = (input.Dataset.Subjects, input.Sampler.Pool);
        var counted = pool.Map(
            subjects.Count,
            (_, place) =>
            {
                var row = new RowBuffer(input.GuardsFormulas);
                var counts = subjects[place].IsTooLarge ? null : new ViolationCounts(subjects[place], pool.Stopping);
                Add(row, subjects[place], counts);
                return new ViolationRows(Utf8.Text.GetString(row.Bytes), counts is { IsComplete: false } ? 1 : 0);
            },
            input.Progress
        );
        record(new(string.Concat(counted.Select(own => own.Rows)), counted.Sum(own => own.Uncounted)));
    }

    private static void Add(RowBuffer rows, Subject subject, ViolationCounts? counts)
    {
        rows.Text(subject.Id).Count(counts?.Cycles).Count(counts?.StrictCycles);
        rows.Count(counts?.BinaryCycles).Count(counts?.StrictBinaryCycles);
        rows.Number(counts?.WarpPairs).Number(counts?.ContractionPairs).Number(counts?.WeakTransitivity);
        rows.Number(counts?.ModerateTransitivity).Number(counts?.StrongTransitivity).Number(counts?.Regularity);
        rows.End(subject.Group);
    }
}

[JsonSerializable(typeof(ViolationRows))]
internal sealed partial class ViolationJson : JsonSerializerContext;
