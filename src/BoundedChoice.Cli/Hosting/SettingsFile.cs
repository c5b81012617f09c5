using Microsoft.Extensions.Configuration;

namespace BoundedChoice.Cli.Hosting;

/// <summary>An experiment folder's boundedchoice.json as configuration, keyed by the names of the options.</summary>
internal sealed class SettingsFile(string path, Flag[] allowed) : ConfigurationProvider, IConfigurationSource
{
    public string Path => path;

    public IEnumerable<string> Names => Data.Keys;

    /// <summary>Null if none of the folders has one.</summary>
    public static SettingsFile? In(string[] folders, Flag[] allowed)
    {
        var files = folders
            .Select(folder => System.IO.Path.Combine(folder, BatchOptions.SettingsFile))
            .Where(File.Exists)
            .DistinctBy(System.IO.Path.GetFullPath)
            .ToList();
        if (files.DistinctBy(File.ReadAllText).Count() > 1)
        {
            throw new InputException(
                $"{string.Join(" and ", files)} differ, but one run has one set of options. Run the folders apart."
            );
        }

        return files is [var file, ..] ? new SettingsFile(file, allowed) : null;
    }

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    public override void Load()
    {
        foreach (var section in Parse().GetChildren())
        {
            var flag = FlagFor(section.Key);
            Data[flag.Name] = Value(section, flag.IsRepeatable ? '\n' : ',');
        }
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetter));

    /// <summary>A JSON list is a list with commas, or an option that is given several times.</summary>
    private static string? Value(IConfigurationSection section, char separator)
    {
        var items = section.GetChildren().Select(item => item.Value).ToList();
        return items.Count > 0 ? string.Join(separator, items) : section.Value;
    }

    private IConfiguration Parse()
    {
        try
        {
            return new ConfigurationBuilder().AddJsonStream(new MemoryStream(InputFile.ReadAllBytes(path))).Build();
        }
        catch (Exception error) when (error is JsonException or FormatException)
        {
            var line = (int?)(error as JsonException)?.LineNumber + 1;
            throw new InputException(
                "this is not a JSON object with each option once. Write it as {\"semantics\": \"complete\"}.",
                line,
                path
            );
        }
    }

    private Flag FlagFor(string key) =>
        Array.Find(allowed, flag => Letters(flag.Name).Equals(Letters(key), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"'{key}' is not a setting. Use the names of the options of 'run', other than out, shard and overwrite.",
            null,
            path
        );
}
