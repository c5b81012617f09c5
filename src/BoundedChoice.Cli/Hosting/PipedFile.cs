namespace BoundedChoice.Cli.Hosting;

/// <summary>Standard input as a temporary file, for a batch, which reads its inputs more than once.</summary>
internal sealed class PipedFile : IDisposable
{
    private readonly DirectoryInfo folder;

    public PipedFile(byte[] bytes)
    {
        folder = Directory.CreateTempSubdirectory("boundedchoice-");
        Path = System.IO.Path.Combine(folder.FullName, "stdin.csv");
        File.WriteAllBytes(Path, bytes);
    }

    public string Path { get; }

    public void Dispose() => folder.Delete(recursive: true);
}
