namespace BoundedChoice.Batch.Storage;

/// <summary>The names of these types' members, and of their enums' values, are part of the folder's format.</summary>
[JsonSerializable(typeof(JournalEntry))]
[JsonSerializable(typeof(DatasetFacts))]
[JsonSerializable(typeof(AreaPart[]))]
[JsonSerializable(typeof(StoredSubject))]
[JsonSerializable(typeof(StoredResult))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    UseStringEnumConverter = true
)]
internal sealed partial class StorageJson : JsonSerializerContext
{
    /// <summary>The same style, for the contexts of the analyses.</summary>
    public static JsonSerializerOptions Style => new(Default.Options) { TypeInfoResolver = null };
}
