using BoundedChoice.Analysis.Predictions;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses.Predictions;

internal sealed record PredictionPiece(Prediction[]? Predictions);

/// <summary>
/// How well each model predicts held-out choices. The result is by the subject's number, and then by model.
/// </summary>
internal sealed class PredictionAnalysis()
    : DatasetAnalysis<PredictionPiece, Dictionary<int, Accuracy[]>>(
        "predictions",
        Needs.Models,
        new PredictionJson(StorageJson.Style).PredictionPiece
    )
{
    public static PredictionAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Accuracy, "predict.csv");

    public override bool IsWanted(AnalysisOptions options) => options.Predicts;

    public override Dictionary<int, Accuracy[]>? ResultOf(
        List<PredictionPiece> pieces,
        bool isComplete,
        DatasetResults results
    ) =>
        isComplete
            ? pieces.SelectMany(piece => piece.Predictions ?? []).ToDictionary(own => own.Subject, own => own.Models)
            : null;

    public override void AddRows(RowBuffer rows, DatasetResults results)
    {
        foreach (var subject in results.Study.Subjects)
        {
            foreach (var (model, own) in results.Options.Models.Zip(results.Predictions![subject.Number]))
                rows.Text(subject.Id).AddAccuracy(model, own, subject.Group);
        }
    }

    public override IEnumerable<string> LeftOut(DatasetResults group) =>
        group.Predictions is { } all
        && group
            .Study.Subjects.SelectMany(subject => all[subject.Number])
            .Any(own => own.IsSampled || own.Stop == StopReason.Limit)
            ? ["Only a sample of the choices was predicted"]
            : [];

    protected override void Find(AnalysisInput input, List<PredictionPiece> known, Action<PredictionPiece> record)
    {
        var own = DatasetFacts.ProblemsOf(input.Dataset.Subjects.Count, 1, input.Block, input.Shard.Count);
        var done = known.SelectMany(piece => piece.Predictions ?? []).Select(prediction => prediction.Subject);
        if (Enumerable.Range((int)own.Start, (int)own.Length).Except(done).ToList() is [_, ..] left)
            record(new(new HeldOutMenus(input.Sampler, input.Dataset).Predict(left, input.Progress)));
    }
}

internal static class PredictionResults
{
    extension(DatasetResults results)
    {
        public Dictionary<int, Accuracy[]>? Predictions => results.Of(PredictionAnalysis.Instance);
    }
}

[JsonSerializable(typeof(PredictionPiece))]
[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
internal sealed partial class PredictionJson : JsonSerializerContext;
