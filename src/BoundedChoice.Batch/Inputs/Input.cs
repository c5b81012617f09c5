using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Inputs;

/// <summary>One dataset of a batch: a file, or the .param files of a folder.</summary>
/// <param name="Name">Its path below the folder that was given, with / between the parts.</param>
/// <param name="Sha256">The hash of its content, or <see cref="PlannedDataset.Unread"/>.</param>
/// <param name="Fault">Why it could not be hashed.</param>
internal sealed record Input(string Name, string Path, string Sha256, InputException? Fault = null)
{
    /// <summary>Whether some of it could not be read, so that nobody knows if it has changed.</summary>
    public bool IsInDoubt =>
        Fault is not null && new FileInfo(Path) is not { Exists: true, Length: > InputFile.MostBytes };

    public static Input At(string name, string path, CancellationToken interrupt)
    {
        try
        {
            return Directory.Exists(path)
                ? Folder(name, path, interrupt)
                : new Input(name, path, DatasetReader.NamingFile(path, () => Hash(path, interrupt)));
        }
        catch (InputException fault)
        {
            return new Input(name, path, PlannedDataset.Unread, fault);
        }
        catch (UnauthorizedAccessException)
        {
            return new Input(
                name,
                path,
                PlannedDataset.Unread,
                new InputException("the folder cannot be read. Check its permissions.", null, path)
            );
        }
    }

    /// <summary>The hash of a line "hash  name" for each file.</summary>
    private static Input Folder(string name, string path, CancellationToken interrupt)
    {
        var files = Array.ConvertAll(DatasetReader.ParameterFiles(path), file =>
            At(System.IO.Path.GetFileName(file), file, interrupt)
        );
        var hash = Disk.Sha256OfText(string.Concat(files.Select(file => $"{file.Sha256}  {file.Name}\n")));
        return new Input(name, path, hash, Array.Find(files, file => file.IsInDoubt)?.Fault);
    }

    private static string Hash(string path, CancellationToken interrupt)
    {
        using var file = InputFile.Open(path);
        return file.CanSeek
            ? Disk.Sha256(file, interrupt)
            : throw new InputException(
                "this is a pipe, and a run must be able to read its input again. Save it as a file."
            );
    }
}
