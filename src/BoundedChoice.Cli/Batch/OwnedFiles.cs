using BoundedChoice.Cli.Output;
using BoundedChoice.Data;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// The files that are written whole. One is replaced or deleted only if the journal shows that the program wrote those
/// very bytes.
/// </summary>
internal sealed class OwnedFiles(string folder, string draft, Journal journal)
{
    private readonly HashSet<(string Name, string Sha256)> claimed =
    [
        .. journal.Entries.Where(entry => entry.File is not null).Select(entry => (entry.File!, entry.Sha256!)),
    ];

    /// <summary>The claims that still describe a file.</summary>
    public IEnumerable<JournalEntry> Claims =>
        OnDisk().Select(claim => new JournalEntry(File: claim.Name, Sha256: claim.Sha256));

    public static InputException NotOurs(string path) =>
        new(
            "this file was not written by BoundedChoice, or was changed since, and is left as it is. "
                + "Move it away, or choose another --out.",
            null,
            path
        );

    public void RequireOurs(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            if (Path.Exists(PathOf(name)) && !claimed.Contains((name, Input.Hash(PathOf(name)))))
                throw NotOurs(PathOf(name));
        }
    }

    /// <summary>
    /// Drafts the file, claims it, and only then moves it into place, so that a crash leaves the old one or the new.
    /// </summary>
    public void Write(string name, Action<TextWriter> write)
    {
        RequireOurs([name]);
        using (var writer = new StreamWriter(draft, append: false, Terminal.Utf8) { NewLine = "\n" })
            write(writer);
        var hash = Input.Hash(draft);
        if (claimed.Add((name, hash)))
            journal.Append(new(File: name, Sha256: hash));
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.Move(draft, PathOf(name), overwrite: true);
    }

    /// <summary>An old report must not stand beside new tables.</summary>
    public void DeleteAll() => OnDisk().ForEach(claim => File.Delete(PathOf(claim.Name)));

    private List<(string Name, string Sha256)> OnDisk() =>
        [
            .. claimed.Where(claim =>
                !Path.IsPathRooted(claim.Name)
                && !claim.Name.Contains("..", StringComparison.Ordinal)
                && File.Exists(PathOf(claim.Name))
                && Input.Hash(PathOf(claim.Name)) == claim.Sha256
            ),
        ];

    private string PathOf(string name) => Path.Combine(folder, name);
}
