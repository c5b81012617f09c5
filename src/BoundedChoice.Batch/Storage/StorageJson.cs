using System.Text.Json.Serialization;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Storage;

/// <summary>The names of these types' members, and of their enums' values, are part of the folder's format.</summary>
[JsonSerializable(typeof(JournalEntry))]
[JsonSerializable(typeof(DatasetFacts))]
[JsonSerializable(typeof(RandomPart))]
[JsonSerializable(typeof(TwinSet))]
[JsonSerializable(typeof(Evidence))]
[JsonSerializable(typeof(ViolationRows))]
[JsonSerializable(typeof(StoredSubject))]
[JsonSerializable(typeof(StoredResult))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    UseStringEnumConverter = true
)]
internal sealed partial class StorageJson : JsonSerializerContext;
