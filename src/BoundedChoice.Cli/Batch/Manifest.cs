using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// manifest.json: what is needed to cite a result and to repeat it. It holds no time or local path, so equal runs give
/// equal bytes.
/// </summary>
internal static class Manifest
{
    public static string ProgramVersion => typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    public static string Text(Recipe recipe, long seed, IReadOnlyList<DatasetRecord> datasets) =>
        new JsonObject
        {
            ["formatVersion"] = recipe.FormatVersion,
            ["program"] = "boundedchoice",
            ["programVersion"] = string.Join(", ", datasets.Select(dataset => dataset.Program).Distinct()),
            ["solverVersion"] = string.Join(", ", datasets.Select(dataset => dataset.Solver).Distinct()),
            ["options"] = new JsonObject(
                recipe.Options.Select(option => KeyValuePair.Create(option.Key, (JsonNode?)option.Value))
            ),
            ["seed"] = seed,
            ["shard"] = $"{recipe.Shard}/{recipe.Shards}",
            ["inputs"] = new JsonArray([
                .. datasets.Select(dataset => new JsonObject
                {
                    ["dataset"] = dataset.Name,
                    ["sha256"] = dataset.Sha256,
                    ["readAs"] = dataset.Description,
                    ["subjects"] = dataset.Subjects,
                    ["errors"] = dataset.Errors,
                }),
            ]),
        }.ToJsonString(
            new JsonSerializerOptions
            {
                WriteIndented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        ) + "\n";
}
