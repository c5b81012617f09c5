using System.Security.Cryptography;

namespace BoundedChoice.Cli.Window;

/// <summary>A copy of the files that the user handed over, with a folder beside it for each run on them.</summary>
internal sealed class StudyFolder
{
    public const long MostBytes = 500 << 20;
    public const int MostFiles = 2000;

    private StudyFolder(string home, string name) => (Name, Folder) = (name, Path.Combine(home, name));

    public string Name { get; }

    public string Folder { get; }

    /// <summary>With / between folders.</summary>
    public List<string> Files =>
        [
            .. Directory
                .EnumerateFiles(Data, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Data, file).Replace('\\', '/'))
                .Order(Labels.Order),
        ];

    /// <summary>The one file, or else the folder of them all.</summary>
    public string Input => Files is [var only] ? PathOf(only) : Data;

    private string Data => Path.Combine(Folder, "data");

    public static StudyFolder Create(string home, string title)
    {
        var stem = string.Concat(
            Path.GetFileNameWithoutExtension(title)
                .Take(40)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')
        );
        var study = new StudyFolder(
            home,
            $"{DateTime.Now:yyyy-MM-dd}-{stem}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}"
        );
        Directory.CreateDirectory(study.Data);
        return study;
    }

    /// <summary>The newest first.</summary>
    public static IEnumerable<StudyFolder> All(string home) =>
        Directory.Exists(home)
            ? Directory
                .GetDirectories(home)
                .OrderByDescending(Directory.GetLastWriteTimeUtc)
                .Select(folder => new StudyFolder(home, Path.GetFileName(folder)))
                .Where(study => Directory.Exists(study.Data))
            : [];

    /// <summary>A path below a folder, from a text that could hold anything.</summary>
    public static string Below(string folder, string relative)
    {
        var parts = relative.Split('/');
        var isPlain = parts.All(part =>
            part.TrimEnd('.', ' ') is not ""
            && !part.Any(letter =>
                letter is '\\' || char.IsControl(letter) || Path.GetInvalidFileNameChars().Contains(letter)
            )
        );
        return isPlain
            ? Path.Combine([folder, .. parts])
            : throw new InputException($"'{Words.Harmless(relative)}' cannot be the name of a file here. Rename it.");
    }

    public string PathOf(string file) => Below(Data, file);

    /// <summary>A file appears whole or not at all, and one that is there is never replaced.</summary>
    public async Task Add(string name, Stream content)
    {
        var path = PathOf(name);
        if (Path.GetFileName(path).Equals(BatchOptions.SettingsFile, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{name} could name other files, so the window does not take it. Set its options in the page."
            );
        }
        var sizes = new DirectoryInfo(Data)
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Select(file => file.Length)
            .ToList();
        var arriving = Path.Combine(Folder, $"{Guid.NewGuid():N}.part");
        try
        {
            await Receive(content, arriving);
            if (sizes.Count >= MostFiles || sizes.Sum() + new FileInfo(arriving).Length > MostBytes)
                throw TooLarge();
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(arriving, path);
        }
        finally
        {
            File.Delete(arriving);
        }
    }

    public static InputException TooLarge() =>
        new($"the window takes up to {MostBytes >> 20} MB in {MostFiles:N0} files. For more, use the command 'run'.");

    private static async Task Receive(Stream content, string path)
    {
        await using var file = File.Create(path, bufferSize: 0);
        var buffer = new byte[1 << 16];
        while (await content.ReadAsync(buffer) is > 0 and var length)
            file.WriteWithinLimits(buffer.AsSpan(0, length));
    }
}
