using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// What is needed to cite a result and to repeat it. It holds no time or local path, so equal runs give equal bytes.
/// </summary>
internal static class Manifest
{
    public const string FileName = "manifest.json";

    public static string ProgramVersion => typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    public static string Text(
        FolderPlan plan,
        AnalysisOptions options,
        IReadOnlyList<DatasetFacts> facts,
        string confirmation
    )
    {
        var recorded = plan.Settings.Options.Select(option => KeyValuePair.Create(option.Key, (JsonNode?)option.Value));
        var manifest = new JsonObject
        {
            ["formatVersion"] = plan.Settings.FormatVersion,
            ["program"] = "boundedchoice",
            ["programVersion"] = string.Join(", ", facts.Select(dataset => dataset.Program).Distinct()),
            ["solverVersion"] = string.Join(", ", facts.Select(dataset => options.Credit(dataset.Solver)).Distinct()),
            ["options"] = new JsonObject(recorded),
            ["seed"] = options.Power.Sampling.Seed,
            ["shard"] = plan.Settings.Part.ToString(),
            ["inputs"] = new JsonArray([
                .. plan.Datasets.Zip(facts, (dataset, own) => Describe(dataset, own, options)),
            ]),
            ["verification"] = confirmation,
        };
        var style = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        return manifest.ToJsonString(style) + "\n";
    }

    private static JsonObject Describe(PlannedDataset dataset, DatasetFacts facts, AnalysisOptions options) =>
        new()
        {
            ["dataset"] = dataset.Name,
            ["sha256"] = dataset.Sha256,
            ["readAs"] = facts.Description,
            ["subjects"] = facts.Subjects,
            ["errors"] = facts.Errors.Length,
            ["warnings"] = new JsonArray([.. facts.Warnings.Select(warning => (JsonNode)warning)]),
            ["leftOut"] = facts.Outline?.LeftOut ?? 0,
            ["models"] = string.Join(',', options.Choice.For(facts.Shape).Select(options.NameOf)),
            ["scoresConfirmedByZ3"] = facts.Verification?.ConfirmedScores ?? 0,
        };
}
