using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Keeps two runs out of one folder. A file system may ignore locks, or grant one on each machine, as Lustre with
/// localflock and NFS with local_lock do. So a writer also makes a claim file, which can be made only once, and touches
/// it for as long as it lives.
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
                if (writes)
                    taken.Claim();
                return taken;
            }
        }
        catch (IOException error) when (IsContention(error))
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

    /// <summary>The file is locked or exists already, in the numbers of Linux, macOS and Windows.</summary>
    private static bool IsContention(IOException error) =>
        OperatingSystem.IsWindows()
            ? (error.HResult & 0xFFFF) is 32 or 33 or 80
            : error.HResult == 17 || error.HResult == (OperatingSystem.IsMacOS() ? 35 : 11);

    /// <summary>Whether holding the lock shows that no other run on this machine does.</summary>
    private bool IsLockHeeded()
    {
        try
        {
            if (guard is not null)
                new FileStream(guard.Name, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();

            return false;
        }
        catch (IOException)
        {
            return true;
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
            || (IsRunning(id) && !IsLockHeeded());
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
