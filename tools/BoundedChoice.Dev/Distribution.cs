using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;

namespace BoundedChoice.Dev;

/// <summary>Builds the archives that need no .NET, one for each platform, and their checksums.</summary>
internal sealed class Distribution(string root, string output)
{
    private const string Launcher = "Open BoundedChoice";
    private const UnixFileMode Readable = (UnixFileMode)0b110_100_100;
    private const UnixFileMode Runnable = (UnixFileMode)0b111_101_101;

    private static readonly string[] Platforms = ["linux-x64", "linux-arm64", "win-x64", "osx-x64", "osx-arm64"];
    private static readonly string Version = typeof(Engine).Assembly.GetName().Version!.ToString(3);

    private readonly string build = Path.Combine(root, "artifacts", "dist");

    private string ProfileFile => Path.Combine(build, "run.mibc");

    public static int Run(string root, string[] arguments)
    {
        if (arguments is not [var folder, .. var wanted] || wanted.Except(Platforms).Any())
        {
            Console.Error.WriteLine(
                $"usage: dist DIR [PLATFORM...], where the platforms are {string.Join(", ", Platforms)}"
            );
            return 2;
        }
        var distribution = new Distribution(root, Directory.CreateDirectory(folder).FullName);
        Console.Error.WriteLine("Profiling a run of the example datasets...");
        Directory.CreateDirectory(distribution.build);
        if (!CompilerProfile.Make(distribution.ProfileFile))
            return 1;
        foreach (var platform in wanted.Length > 0 ? wanted : Platforms)
        {
            Console.Error.WriteLine($"Building for {platform}...");
            if (!distribution.Build(platform))
                return 1;
        }
        distribution.WriteChecksums();
        Console.Error.WriteLine($"The archives are in {folder}.");
        return 0;
    }

    /// <summary>The modes are given outright, since an archive may be made on Windows.</summary>
    private static void WriteTar(string folder, string archive)
    {
        using var packed = new GZipStream(File.Create(archive), CompressionLevel.Optimal);
        using var tar = new TarWriter(packed, TarEntryFormat.Ustar);
        foreach (
            var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        )
        {
            using var content = File.OpenRead(file);
            var name = Path.GetRelativePath(Path.GetDirectoryName(folder)!, file).Replace('\\', '/');
            var mode = Path.GetFileName(file)
                is "boundedchoice"
                    or "createdump"
                    or $"{Launcher}.sh"
                    or $"{Launcher}.command"
                ? Runnable
                : Readable;
            tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = content, Mode = mode });
        }
    }

    /// <summary>What a double click starts.</summary>
    private static void WriteLauncher(string platform, string folder)
    {
        const string Script = "#!/bin/sh\nexec \"$(dirname \"$0\")/boundedchoice\" open \"$@\"\n";
        var (extension, text) = platform.Split('-')[0] switch
        {
            "win" => ("cmd", "@echo off\r\n\"%~dp0boundedchoice.exe\" open %* || pause\r\n"),
            "osx" => ("command", Script),
            _ => ("sh", Script),
        };
        File.WriteAllText(Path.Combine(folder, $"{Launcher}.{extension}"), text);
    }

    private bool Build(string platform)
    {
        var name = $"boundedchoice-{Version}-{platform}";
        var folder = Path.Combine(build, name);
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        if (!Publish(platform, folder))
            return false;

        var isWindows = platform.StartsWith("win", StringComparison.Ordinal);
        var extension = isWindows ? ".exe" : "";
        File.Move(
            Path.Combine(folder, $"BoundedChoice.Cli{extension}"),
            Path.Combine(folder, $"boundedchoice{extension}")
        );
        WriteLauncher(platform, folder);
        CopyManual(folder);
        Licences.Write(root, Path.Combine(build, "obj", "BoundedChoice.Cli", "project.assets.json"), folder);

        var archive = Path.Combine(output, isWindows ? $"{name}.zip" : $"{name}.tar.gz");
        File.Delete(archive);
        if (isWindows)
            ZipFile.CreateFromDirectory(folder, archive, CompressionLevel.Optimal, includeBaseDirectory: true);
        else
            WriteTar(folder, archive);
        Directory.Delete(folder, recursive: true);
        return true;
    }

    private bool Publish(string platform, string folder)
    {
        // On an x64 processor without AVX2, the runtime sets the precompiled code aside and compiles its own.
        var target = platform.EndsWith("x64", StringComparison.Ordinal) ? "--instruction-set:x86-64-v3" : "";
        string[] arguments =
        [
            "publish",
            Path.Combine(root, "src", "BoundedChoice.Cli"),
            $"--runtime={platform}",
            $"--output={folder}",
            $"--artifacts-path={build}",
            "--self-contained",
            "--verbosity=quiet",
            "--disable-build-servers",
            "-p:PublishReadyToRun=true",
            // Compiled as one with the framework, generic code over our own types need not be compiled at each start.
            "-p:PublishReadyToRunComposite=true",
            $"-p:CompilerProfile={ProfileFile}",
            $"-p:PublishReadyToRunCrossgen2ExtraArgs={target}",
            "-p:RunAnalyzers=false",
            "-p:EnforceCodeStyleInBuild=false",
            "-p:DebugType=none",
            "-p:GenerateDocumentationFile=false",
        ];
        using var process = Process.Start("dotnet", arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }

    private void CopyManual(string folder)
    {
        string[] parts = ["docs", "datasets", "encodings"];
        string[] files = ["README.md", "LICENSE", "CHANGELOG.md", "CITATION.cff"];
        var inParts = parts.SelectMany(part =>
            Directory.EnumerateFiles(Path.Combine(root, part), "*", SearchOption.AllDirectories)
        );
        foreach (var file in files.Concat(inParts.Select(file => Path.GetRelativePath(root, file))))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, file))!);
            File.Copy(Path.Combine(root, file), Path.Combine(folder, file));
        }
    }

    /// <summary>In the form that sha256sum --check reads.</summary>
    private void WriteChecksums()
    {
        var lines = Directory
            .EnumerateFiles(output, $"boundedchoice-{Version}-*")
            .Order(StringComparer.Ordinal)
            .Select(file =>
                $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}  {Path.GetFileName(file)}\n"
            );
        File.WriteAllText(Path.Combine(output, "SHA256SUMS"), string.Concat(lines));
    }
}
