using System.Diagnostics;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Keeps two runs out of one folder. Where the file system ignores locks, as Lustre may, a writer also makes a claim
/// file, which can be made only once, and touches it for as long as it lives.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);

    /// <summary>The clocks of a cluster's machines may differ a little.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(2);

    private readonly FileStream? guard;
    private readonly string claim;
    private Timer? heart;

    private FolderLock(string path, bool writes)
    {
        claim = $"{path}.claim";
        if (writes)
            guard = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        else if (File.Exists(path))
            guard = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read);
    }

    /// <summary>Null if another run has the folder.</summary>
    public static FolderLock? Take(string path, bool writes)
    {
        FolderLock? taken = null;
        try
        {
            taken = new FolderLock(path, writes);
            if (!taken.IsClaimed())
            {
                if (writes && IsIgnored(path))
                    taken.Claim();
                return taken;
            }
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another run holds the lock, or made its claim first.
        }
        taken?.Dispose();
        return null;
    }

    public void Dispose()
    {
        if (heart is not null)
        {
            heart.Dispose();
            File.Delete(claim);
        }
        guard?.Dispose();
    }

    private static bool IsIgnored(string path)
    {
        try
        {
            using var again = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static bool IsRunning(int process)
    {
        try
        {
            using var found = Process.GetProcessById(process);
            return !found.HasExited;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    /// <summary>
    /// A killed run leaves its claim. On its own machine that shows at once, and elsewhere by the silence.
    /// </summary>
    private bool IsClaimed()
    {
        if (!File.Exists(claim) || DateTime.UtcNow - File.GetLastWriteTimeUtc(claim) > Silence)
            return false;
        return File.ReadAllText(claim).Split(' ') is not [var machine, var process]
            || machine != Environment.MachineName
            || !int.TryParse(process, out var id)
            || IsRunning(id);
    }

    private void Claim()
    {
        if (File.Exists(claim) && !IsClaimed())
            File.Delete(claim);
        using (var file = new FileStream(claim, FileMode.CreateNew, FileAccess.Write, FileShare.Read))
            file.Write(Utf8.Text.GetBytes($"{Environment.MachineName} {Environment.ProcessId}"));
        heart = new Timer(_ => Touch(), null, Heartbeat, Heartbeat);
    }

    private void Touch()
    {
        try
        {
            File.SetLastWriteTimeUtc(claim, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The run has just ended, or the next beat will do.
        }
    }
}
