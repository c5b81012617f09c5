using System.Text.Json;
using System.Text.Json.Serialization;
using BoundedChoice.Data;

namespace BoundedChoice.Cli.Batch;

/// <summary>How a folder was made. Results made in different ways are never mixed.</summary>
internal sealed record Recipe(int FormatVersion, SortedDictionary<string, string> Options, int Shard, int Shards)
{
    /// <summary>
    /// Raise this with any change to the tables' columns or to the state folder, and migrate the older folders.
    /// </summary>
    public const int CurrentFormat = 1;

    /// <summary>The first option that differs, in words; null if none does.</summary>
    public string? Difference(Recipe other) =>
        Options
            .Keys.Union(other.Options.Keys)
            .Where(name => Options.GetValueOrDefault(name) != other.Options.GetValueOrDefault(name))
            .Select(name =>
                $"--{name} {Options.GetValueOrDefault(name) ?? "unset"}, not "
                + $"{other.Options.GetValueOrDefault(name) ?? "unset"}"
            )
            .FirstOrDefault();
}

/// <summary>One dataset as a run read it. <c>Block</c> says which part of its subjects a shard took.</summary>
internal sealed record DatasetRecord(
    string Name,
    string Sha256,
    string? Description,
    int Subjects,
    long Dropped,
    int Errors,
    int Block,
    string Program,
    string Solver
);

/// <summary>The length of a table and the CRC-32C of its bytes so far.</summary>
internal readonly record struct Mark(long Length, uint Checksum);

/// <summary>
/// A point to resume from: this many subjects of the dataset were written when the tables stood at these marks.
/// </summary>
internal sealed record Checkpoint(DatasetRecord Dataset, int SubjectsDone, bool IsDone, Mark[] Marks);

/// <summary>One line of a journal. <c>File</c> and <c>Sha256</c> claim a file that is about to be written.</summary>
internal sealed record JournalEntry(
    Recipe? Recipe = null,
    Checkpoint? Checkpoint = null,
    string? File = null,
    string? Sha256 = null,
    bool? Finished = null
);

/// <summary>The memory of a results folder: a JSON object a line, only ever appended to or replaced whole.</summary>
internal sealed class Journal
{
    private readonly string path;

    public Journal(string path)
    {
        this.path = path;

        // A kill or a full disk can tear the last line, which then has no line end.
        foreach (var line in File.Exists(path) ? File.ReadAllText(path).Split('\n')[..^1] : [])
        {
            try
            {
                Entries.Add(
                    JsonSerializer.Deserialize(line, JournalJson.Default.JournalEntry) ?? throw new JsonException()
                );
            }
            catch (JsonException)
            {
                throw new InputException(
                    "the record of this results folder is damaged. Choose another --out, or delete the folder.",
                    Entries.Count + 1,
                    path
                );
            }
            if (Entries[^1].Recipe is { FormatVersion: > Recipe.CurrentFormat })
            {
                throw new InputException(
                    "a later version of BoundedChoice wrote this folder. Use that version, or choose another --out.",
                    null,
                    path
                );
            }
        }
    }

    public List<JournalEntry> Entries { get; } = [];

    public Recipe? Recipe => Entries.FirstOrDefault()?.Recipe;

    public IEnumerable<Checkpoint> Checkpoints => Entries.Select(entry => entry.Checkpoint).OfType<Checkpoint>();

    public bool IsFinished => Entries is [.., { Finished: true }];

    public void Append(JournalEntry entry)
    {
        File.AppendAllText(path, Line(entry));
        Entries.Add(entry);
    }

    public void Replace(JournalEntry[] entries)
    {
        using (var draft = File.Create(path + ".new"))
        {
            draft.Write(Output.Terminal.Utf8.GetBytes(string.Concat(entries.Select(Line))));
            draft.Flush(flushToDisk: true);
        }
        File.Move(path + ".new", path, overwrite: true);
        Entries.Clear();
        Entries.AddRange(entries);
    }

    private static string Line(JournalEntry entry) =>
        JsonSerializer.Serialize(entry, JournalJson.Default.JournalEntry) + "\n";
}

[JsonSerializable(typeof(JournalEntry))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true
)]
internal sealed partial class JournalJson : JsonSerializerContext;
