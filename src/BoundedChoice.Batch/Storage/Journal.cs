using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>One line of a journal, which has one of these parts.</summary>
internal sealed record JournalEntry
{
    /// <summary>The first line. Every release looks here for the format's version.</summary>
    [JsonPropertyName("recipe")]
    public RunSettings? Settings { get; init; }

    public PlannedDataset? Dataset { get; init; }

    /// <summary>With <see cref="Sha256"/>, a <see cref="Claim"/>.</summary>
    public string? File { get; init; }

    public string? Sha256 { get; init; }

    public bool Finished { get; init; }

    /// <summary>With the end mark, from format 3 on: how long each work log then was.</summary>
    public Dictionary<string, long>? Lengths { get; init; }

    /// <summary>In format 1 only.</summary>
    public Format1.Checkpoint? Checkpoint { get; init; }

    public static JournalEntry Of(Claim claim) => new() { File = claim.File, Sha256 = claim.Sha256 };
}

/// <summary>The program wrote these very bytes under this name, so it may replace them.</summary>
internal sealed record Claim(string File, string Sha256);

/// <summary>
/// What a results folder is meant to hold: a JSON object a line, only ever appended to or replaced whole.
/// </summary>
internal sealed class Journal
{
    private readonly string path;
    private readonly List<JournalEntry> entries = [];

    // A kill or a full disk can tear the last line, which then has no line end and does not count.
    private long wholeLength;

    public Journal(string path)
    {
        this.path = path;
        ReadOnlySpan<byte> rest = File.Exists(path) ? File.ReadAllBytes(path) : [];
        while (rest.IndexOf((byte)'\n') is >= 0 and var end)
        {
            entries.Add(Parse(rest[..end]));
            wholeLength += end + 1;
            rest = rest[(end + 1)..];
        }

        IsTorn = !rest.IsEmpty;

        // A journal is made whole in one move, so no crash leaves one without its first line.
        if (File.Exists(path) && Settings is null)
            throw Damaged(line: 1);
    }

    public bool IsTorn { get; }

    public IReadOnlyList<JournalEntry> Entries => entries;

    public RunSettings? Settings => entries.FirstOrDefault()?.Settings;

    public IEnumerable<Claim> Claims =>
        entries
            .Where(entry => entry is { File: not null, Sha256: not null })
            .Select(entry => new Claim(entry.File!, entry.Sha256!));

    /// <summary>Claims may follow the mark, from a report that was written again.</summary>
    public bool IsFinished => entries.FindLast(entry => entry.File is null) is { Finished: true };

    public void Append(JournalEntry entry)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        if (file.Length != wholeLength)
            file.SetLength(wholeLength);
        file.Position = wholeLength;
        file.WriteWithinLimits(Lines([entry]));
        wholeLength = file.Position;
        entries.Add(entry);
    }

    public void MarkFinished(Dictionary<string, long> lengths)
    {
        if (!IsFinished || lengths.Any(log => LengthOf(log.Key) != log.Value))
            Append(new JournalEntry { Finished = true, Lengths = lengths });
    }

    /// <summary>How long a work log was when the folder was last finished; 0 if that is not known.</summary>
    public long LengthOf(string work) =>
        entries.FindLast(entry => entry.Finished)?.Lengths?.GetValueOrDefault(work) ?? 0;

    public InputException Damaged(int line) =>
        new(
            "this journal of a results folder is damaged. The tables beside it are left as they are. Restore it from a "
                + $"copy, or move all of {Path.GetDirectoryName(Path.GetDirectoryName(path))} away and give the "
                + "'run' command again.",
            line,
            path
        );

    public void Replace(IReadOnlyList<JournalEntry> replacement)
    {
        var lines = Lines(replacement);
        Disk.Replace(path, lines);
        entries.Clear();
        entries.AddRange(replacement);
        wholeLength = lines.Length;
    }

    private static byte[] Lines(IEnumerable<JournalEntry> entries) =>
        Utf8.Text.GetBytes(
            string.Concat(
                entries.Select(entry => JsonSerializer.Serialize(entry, StorageJson.Default.JournalEntry) + "\n")
            )
        );

    private JournalEntry Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            var entry = JsonSerializer.Deserialize(line, StorageJson.Default.JournalEntry) ?? throw new JsonException();
            if (entry.Settings is { FormatVersion: > RunSettings.CurrentFormat })
            {
                throw new InputException(
                    "a later version of BoundedChoice wrote this folder. Use that version, or choose another --out.",
                    null,
                    path
                );
            }

            if (entry.Dataset is { } dataset && !dataset.Work.All(char.IsAsciiLetterOrDigit))
                throw new JsonException();
            return entry;
        }
        catch (JsonException)
        {
            throw Damaged(entries.Count + 1);
        }
    }
}
