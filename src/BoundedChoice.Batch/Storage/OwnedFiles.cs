using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// The files that a user sees. One is replaced or deleted only if the journal shows that the program wrote those very
/// bytes.
/// </summary>
internal sealed class OwnedFiles(StoredFolder folder, CancellationToken interrupt)
{
    private readonly HashSet<string> written = [];
    private readonly List<string> yielded = [];
    private HashSet<Claim> claims = [.. folder.Journal.Claims];

    /// <summary>A warning of what was not written because a file of the user's has the name; null if all was.</summary>
    public string? Yielded =>
        yielded is []
            ? null
            : $"not written, since a file of yours has the name: {Words.Some(yielded, 5)}. "
                + "Move yours away, and give the command again.";

    public static InputException NotOurs(string path) =>
        new(
            "this file was not written by BoundedChoice, or was changed since, and is left as it is. "
                + "Move it away, or choose another --out.",
            null,
            path
        );

    /// <summary>What is under this name now; null if there is no file.</summary>
    public Claim? Find(string name) => Hash(name, interrupt);

    public bool IsOurs(Claim file) => claims.Contains(file);

    /// <summary>The files that are as the program left them, but for those passed over.</summary>
    public List<Claim> Intact(IEnumerable<string> passedOver)
    {
        var names = claims.Select(claim => claim.File).Where(IsInside).Except(passedOver);
        return [.. names.Select(Find).OfType<Claim>().Where(IsOurs)];
    }

    /// <summary>Throws unless a file could be written under each name with nothing lost.</summary>
    public void RequireOurs(IEnumerable<string> names)
    {
        var foreign = new List<string>();
        foreach (var name in names)
        {
            RequireRoom(name);
            if (Find(name) is { } file && !IsOurs(file) && !MayStay(name))
                foreign.Add(name);
        }
        if (foreign.Count == 0)
            return;
        var first = NotOurs(PathOf(foreign[0]));
        throw foreign.Count == 1
            ? first
            : new InputException($"{first.Cause} The same goes for {Words.Some(foreign[1..], 30)}.", null, first.File);
    }

    /// <summary>
    /// Throws if a folder has the name, a file has its folder's name, or a program keeps it from being replaced.
    /// </summary>
    public void RequireRoom(string name)
    {
        var path = PathOf(name);
        var parent = Path.GetDirectoryName(path)!;
        if (Directory.Exists(path))
            throw NotOurs(path);
        if (File.Exists(parent))
            throw NotOurs(parent);
        if (OperatingSystem.IsWindows() && File.Exists(path))
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
    }

    /// <summary>
    /// Starts the journal afresh, with claims on the files that are about to go, and then deletes them.
    /// </summary>
    public void Discard(IEnumerable<JournalEntry> beginning, IReadOnlyList<Claim> outgoing)
    {
        folder.Journal.Replace([.. beginning, .. outgoing.Select(JournalEntry.Of)]);
        claims = [.. outgoing];
        foreach (var file in outgoing)
            File.Delete(PathOf(file.File));
    }

    public void Add(Claim claim)
    {
        if (claims.Add(claim))
            folder.Journal.Append(JournalEntry.Of(claim));
    }

    public void Write(string name, string text) => Write(name, Utf8.Text.GetBytes(text));

    /// <summary>
    /// Drafts the file, claims it, and only then moves it into place, so that a crash leaves the old one or the new.
    /// </summary>
    public void Write(string name, ReadOnlySpan<byte> bytes)
    {
        written.Add(name);
        var claim = new Claim(name, Disk.Sha256(bytes));
        // A report is still written after an interrupt.
        var present = Hash(name, CancellationToken.None);
        if (present is not null && !IsOurs(present))
        {
            if (!MayStay(name))
                throw NotOurs(PathOf(name));
            yielded.Add(name);
            return;
        }
        if (present == claim)
            return;

        var draft = folder.InState("draft");
        using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, 0))
            file.WriteWithinLimits(bytes);
        Add(claim);
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.Move(draft, PathOf(name), overwrite: true);
    }

    /// <summary>Deletes what an earlier report had and the one just written has not.</summary>
    public void DeleteUnwritten(IEnumerable<string> kept)
    {
        foreach (var file in Intact(passedOver: written.Concat(kept)))
            File.Delete(PathOf(file.File));
    }

    /// <summary>A journal may have come from anywhere, so its names are not trusted to stay in the folder.</summary>
    private static bool IsInside(string name) =>
        !Path.IsPathRooted(name) && !name.Contains("..", StringComparison.Ordinal);

    private Claim? Hash(string name, CancellationToken stop) =>
        File.Exists(PathOf(name)) ? new Claim(name, Disk.Sha256OfFile(PathOf(name), stop)) : null;

    private bool MayStay(string name) => Format1.FreeNames.Contain(name) && !claims.Any(claim => claim.File == name);

    private string PathOf(string name) => Path.Combine(folder.Path, name);
}
