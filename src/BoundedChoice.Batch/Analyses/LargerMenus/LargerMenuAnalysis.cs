using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Analyses.LargerMenus;

internal sealed record LargerMenuPiece(LargerMenuScores[]? LargerMenus);

/// <summary>Scores without the one-item menus, where those could favour a model.</summary>
internal sealed class LargerMenuAnalysis()
    : DatasetAnalysis<LargerMenuPiece, Dictionary<int, LargerMenuScores>>(
        "larger menus",
        Needs.Models,
        new LargerMenuJson(StorageJson.Style).LargerMenuPiece
    )
{
    public static LargerMenuAnalysis Instance { get; } = new();

    public override Dictionary<int, LargerMenuScores> ResultOf(
        List<LargerMenuPiece> pieces,
        bool isComplete,
        DatasetResults results
    ) => pieces.SelectMany(piece => piece.LargerMenus ?? []).ToDictionary(own => own.Subject);

    public override IEnumerable<string> LeftOut(DatasetResults group) =>
        group.LargerMenus.Values.Any(own => own.Random.Contains(null))
            ? ["Some subjects have no random choosers on their menus of two or more"]
            : [];

    /// <summary>Of the shards, one scores them for all.</summary>
    protected override void Find(AnalysisInput input, List<LargerMenuPiece> known, Action<LargerMenuPiece> record)
    {
        if (input.Block == 0 && !known.Exists(piece => piece.LargerMenus is [_, ..]))
            record(new(LargerMenuScores.Of(input.Sampler, input.Dataset.Subjects)));
    }
}

internal static class LargerMenuResults
{
    extension(DatasetResults results)
    {
        /// <summary>By the subject's number. Empty where one-item menus cannot favour a model.</summary>
        public Dictionary<int, LargerMenuScores> LargerMenus => results.Of(LargerMenuAnalysis.Instance) ?? [];

        /// <summary>
        /// The models with a subject's least score, without the one-item menus where those could favour some. Null if
        /// an unknown score may be among the least.
        /// </summary>
        public List<int>? BestModelsOf(SubjectResult subject, List<int> comparable)
        {
            if (results.LargerMenus.Count == 0)
                return BestFit.Of(subject, comparable);
            if (results.LargerMenus.GetValueOrDefault(subject.Number)?.Scores is not { } scores)
                return [];
            var least = comparable.Min(model => scores[model]);
            return comparable.Exists(model => scores[model] is null)
                ? null
                : comparable.FindAll(model => scores[model] == least);
        }
    }
}

[JsonSerializable(typeof(LargerMenuPiece))]
internal sealed partial class LargerMenuJson : JsonSerializerContext;
