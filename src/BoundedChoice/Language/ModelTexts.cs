using BoundedChoice.Reading;

namespace BoundedChoice.Language;

/// <summary>
/// Where written models come from: a user's files, the library that the program carries, or what a results folder kept
/// of either. Each is read once, so a file that is edited meanwhile cannot change a run halfway.
/// </summary>
internal sealed class ModelTexts
{
    private const string LibraryPrefix = "library/";

    private readonly ConcurrentDictionary<string, ModelSource> read = [];

    public static string[] Library { get; } =
    [
        .. typeof(ModelTexts)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(LibraryPrefix, StringComparison.Ordinal))
            .Select(name => name[LibraryPrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>By <see cref="ModelName.Key"/>, the texts that a results folder holds.</summary>
    public Func<string, string?> Kept { get; init; } = _ => null;

    /// <summary>Where a relative path starts.</summary>
    public string Folder { get; init; } = "";

    /// <summary>A built-in model as it would be written; null if the language cannot say it.</summary>
    public static string? OfBuiltIn(string name) => Carried($"built-in/{name}");

    public ModelSource Of(ModelName name) => read.GetOrAdd(name.Origin, _ => Read(name));

    private static string? Carried(string resource)
    {
        if (typeof(ModelTexts).Assembly.GetManifestResourceStream(resource) is not { } stream)
            return null;

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private ModelSource Read(ModelName name)
    {
        if ((Kept(name.Key) ?? (name.IsFile ? null : Carried(LibraryPrefix + name.Origin))) is { } text)
            return ModelSource.Of(name.Origin, text);

        var path = Path.Combine(Folder, name.Origin);
        return DatasetReader.NamingFile(path, () =>
        {
            // A character has at most four bytes, so this is enough to see that a file is too long.
            using var stream = InputFile.Open(path);
            var bytes = new byte[4 * ModelSource.MostCharacters + 8];
            using var reader = new TextFile(
                bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)],
                null
            ).Open();
            return ModelSource.Of(path, reader.ReadToEnd());
        });
    }
}
