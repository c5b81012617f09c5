using System.Diagnostics;

namespace BoundedChoice.Dev;

/// <summary>Builds earlier releases from the checkout's history. Each gives null, with a note, if that fails.</summary>
internal static class Releases
{
    /// <summary>The build that needs the .NET runtime.</summary>
    public static ProgramRunner? Portable(string root, string commit) =>
        Build(root, commit, ["app/BoundedChoice.Cli.dll"], folder =>
            Succeeds(
                "dotnet",
                "publish",
                Path.Combine(folder, "src", "BoundedChoice.Cli"),
                $"--output={Path.Combine(folder, "artifacts", "app")}",
                "--verbosity=quiet",
                "--disable-build-servers"
            )
        );

    /// <summary>The build that its own run.sh makes, which is the native one where that is possible.</summary>
    public static ProgramRunner? Usual(string root, string commit) =>
        Build(root, commit, ["native/BoundedChoice.Cli", "app/BoundedChoice.Cli.dll"], folder =>
            Succeeds("bash", Path.Combine(folder, "run.sh"), "--version")
        );

    private static ProgramRunner? Build(string root, string commit, string[] programs, Func<string, bool> build)
    {
        var folder = Path.Combine(root, "artifacts", "releases", commit);
        if (Built() is null && CheckOut(root, commit, folder))
            build(folder);
        if (Built() is { } program)
            return new ProgramRunner(program);
        Console.Error.WriteLine($"Commit {commit} could not be built from the git history, so its rows are left out.");
        return null;

        string? Built() => programs.Select(name => Path.Combine(folder, "artifacts", name)).FirstOrDefault(File.Exists);
    }

    private static bool CheckOut(string root, string commit, string folder) =>
        ProgramRunner.IsInstalled("git")
        && (Directory.Exists(folder) || Succeeds("git", "clone", "--quiet", "--no-checkout", root, folder))
        && Succeeds("git", "-C", folder, "checkout", "--quiet", commit);

    private static bool Succeeds(string command, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(command, arguments) { RedirectStandardOutput = true })!;
        Console.Error.Write(process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
