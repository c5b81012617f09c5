using System.Text.Json.Serialization;
using BoundedChoice.Analysis.Areas;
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
    }
}

[JsonSerializable(typeof(LargerMenuPiece))]
internal sealed partial class LargerMenuJson : JsonSerializerContext;
