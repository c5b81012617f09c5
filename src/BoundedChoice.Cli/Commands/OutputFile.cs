using BoundedChoice.Cli.Export;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// The file that --output names. A slip of the hand must cost neither a dataset nor a results folder.
/// </summary>
internal sealed class OutputFile(string path)
{
    private static readonly string[] BinaryExtensions = [".xlsx", ".xls", ".ods", ".dta", ".sav", ".rds", ".gz"];

    public bool IsJson => Extension == ".json";

    private string Extension => Path.GetExtension(path).ToLowerInvariant();

    public void RequireWritable()
    {
        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException("--output needs the name of a file, in a folder that exists.", null, path);
        if (BinaryExtensions.Contains(Extension))
            throw new InputException("--output writes text. End the name in .csv, .json or .txt.", null, path);
        if (Extension == ModelName.Extension && new FileInfo(path) is { Exists: true, Length: > 0 })
            throw Kept("holds a model");
        if (StoredFolder.Wrote(path))
            throw Kept("belongs to a results folder");
    }

    /// <param name="input">A file or a folder that the command reads.</param>
    public void RequireApartFrom(string input)
    {
        if (File.Exists(input) && EarlierOutput.AreAlike(path, input))
            throw IsInput();
        if (File.Exists(path) && Directory.Exists(input) && LiesIn(input))
            throw Kept("lies in a folder of inputs");
    }

    /// <param name="piped">Standard input, which the shell may have taken from this file.</param>
    public void RequireApartFrom(byte[] piped)
    {
        var isAsLong = piped.Length > 0 && new FileInfo(path) is { Exists: true } file && file.Length == piped.Length;
        if (isAsLong && piped.SequenceEqual(DatasetReader.NamingFile(path, () => InputFile.ReadAllBytes(path))))
            throw IsInput();
    }

    private bool LiesIn(string folder)
    {
        var relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    private InputException IsInput() => Kept("is the input or a copy of it");

    private InputException Kept(string reason) =>
        new($"this file {reason}, and is left as it is. Choose another --output.", null, path);
}
