using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using Microsoft.Extensions.Configuration;

namespace BoundedChoice.Cli.Batch;

/// <summary>The options of a batch: an experiment folder's settings file, and over it the flags.</summary>
internal static class BatchSettings
{
    public const string FileName = "boundedchoice.json";

    public static Flag[] Flags { get; } =
    [Flag.Out, Flag.Shard, Flag.Overwrite, Flag.Threads, Flag.Format, Flag.Quiet, .. Flag.Recorded];

    public static Settings Load(ConfigurationManager configuration, string[] paths, Settings flags, Terminal terminal)
    {
        var files = paths
            .Select(path => Path.Combine(path, FileName))
            .Where(File.Exists)
            .DistinctBy(Path.GetFullPath)
            .ToList();
        if (files.DistinctBy(File.ReadAllText).Count() > 1)
        {
            throw new InputException(
                $"{string.Join(" and ", files)} differ, but one run has one set of options. Run the folders apart."
            );
        }

        var given = new Dictionary<string, string?>();
        if (files is [var file, ..])
        {
            Add(configuration, file);
            foreach (var section in configuration.GetSection(FileName).GetChildren())
                given[FlagFor(section.Key, file).Name] = Value(section);
            terminal.Note($"{file}: settings {string.Join(", ", given.Keys)}");
        }
        foreach (var (name, value) in flags.Given)
            given[name] = value;
        return new Settings(given);
    }

    /// <summary>
    /// The options that shape the tables, each in one spelling, with the defaults written out so that a later default
    /// cannot change them.
    /// </summary>
    public static SortedDictionary<string, string> Recorded(Settings settings, string backend)
    {
        var options = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var flag in Flag.Recorded)
        {
            var value =
                flag == Flag.Backend ? backend
                : flag == Flag.Models ? string.Join(',', settings.Names(flag)).ToLowerInvariant()
                : flag.Value is null
                    ? settings.Switch(flag) ? "true"
                        : null
                : flag.Value.Contains('|') ? settings[flag]?.ToLowerInvariant()
                : settings[flag];
            if (value is not null)
                options[flag.Name] = value;
        }
        return options;
    }

    private static void Add(ConfigurationManager configuration, string file)
    {
        try
        {
            var read = new ConfigurationBuilder().AddJsonStream(new MemoryStream(File.ReadAllBytes(file))).Build();
            configuration.AddInMemoryCollection(
                read.AsEnumerable().Select(entry => KeyValuePair.Create($"{FileName}:{entry.Key}", entry.Value))
            );
        }
        catch (Exception error) when (error is System.Text.Json.JsonException or FormatException)
        {
            throw new InputException(
                "this is not a JSON object with each option once. Write it as {\"semantics\": \"complete\"}.",
                (int?)(error as System.Text.Json.JsonException)?.LineNumber + 1,
                file
            );
        }
    }

    private static Flag FlagFor(string key, string file) =>
        Flags
            .Except([Flag.Out, Flag.Shard, Flag.Overwrite])
            .FirstOrDefault(flag => Simplify(flag.Name).Equals(Simplify(key), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"'{key}' is not a setting. Use the names of the options of 'run', other than out, shard and overwrite.",
            null,
            file
        );

    private static string Simplify(string name) => string.Concat(name.Where(char.IsLetter));

    /// <summary>A JSON list is a list with commas.</summary>
    private static string? Value(IConfigurationSection section) =>
        section.GetChildren().ToList() is { Count: > 0 } items
            ? string.Join(',', items.Select(item => item.Value))
            : section.Value;
}
